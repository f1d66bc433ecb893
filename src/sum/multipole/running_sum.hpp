// A group's lines on one stretch of a fringe, where each is a short polynomial.
//
// The lines are sorted by how deep into the fringe they reach. Going inward, each joins a running
// sum of polynomials as its window begins, and that sum gives the points up to the next end. So the
// time is linear in lines plus points, and nothing is ever subtracted: a strong line leaves no
// rounding error beyond its cutoff. Transposed, a running sum of the weights' moments goes outward.
#pragma once

#include "src/sum/multipole/fringe.hpp"
#include "src/sum/shape.hpp"

namespace simdvoigt {

class RunningSum {
public:
  RunningSum(Task& task, Shape& shape, const Group& group, const Fringe& fringe,
             bool in_group_order, const Stretch& stretch)
      : task_(task), grid_(task.grid), batch_(*task.batch), shape_(shape), group_(group),
        lines_(batch_.lines(group)), fringe_(fringe), in_group_order_(in_group_order),
        stretch_(stretch) {}

  // Each takes the stretch's depths, and the sorted ends of the lines that reach them.
  void add(std::span<const End> ends, Range depths);
  void weigh(std::span<const End> ends, Range depths);

private:
  using Polynomial = double[Stretch::most_terms];
  struct Chunk;

  void load(Chunk& chunk, std::span<const End> ends) const;
  std::size_t add_between(std::span<const End> ends, std::size_t from, Polynomial* sums);
  [[nodiscard]] bool takes_samples(std::size_t run) const;
  void add_runs(std::size_t first, std::span<const PolynomialRun> runs);
  // The stretch's t, from the host's own points.
  [[nodiscard]] Coordinate grid_coordinate() const {
    return {grid_.direction() * stretch_.middle, grid_.direction() * stretch_.per_unit};
  }
  void weigh_run(Range depths, double* moments);
  [[nodiscard]] std::optional<std::size_t> last_bin(End end, Range depths, double* means) const;

  Task& task_;
  const Grid& grid_;
  Batch& batch_;
  Shape& shape_;
  const Group& group_;
  const LineArrays lines_;
  const Fringe fringe_;
  const bool in_group_order_; // or its reverse
  const Stretch stretch_;
};

} // namespace simdvoigt
