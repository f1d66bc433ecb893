// The ends of a group's windows: the fringe on each side, where some lines have ended and others
// not.
//
// A fringe is cut into stretches, on each of which every line is one short polynomial. The lines
// are sorted by how deep into the fringe they reach. Going inward, each joins a running sum of
// polynomials as its window begins, and that sum serves the points up to the next end. So the time
// is linear in lines plus points, and nothing is ever subtracted: a strong line leaves no rounding
// error beyond its cutoff. Transposed, a running sum of the weights' moments goes outward instead.
#pragma once

#include "src/sum/multipole/fringe.hpp"
#include "src/sum/multipole/zones.hpp"
#include "src/sum/shape.hpp"

namespace simdvoigt {

class WindowEnds {
public:
  WindowEnds(Task& task, Shape& shape, const Group& group, const Bounds& bounds)
      : task_(task), grid_(task.grid), batch_(*task.batch), shape_(shape), group_(group),
        lines_(batch_.lines(group)), bounds_(bounds) {}

  // If both fringes are far enough from the lines, it adds them, and takes them out of the windows.
  void add_if_they_suit(GroupWindows& windows, const FarZones& ancestors);

  // Into how many parts to cut the group so that they are, with this least cutoff; or else 1.
  [[nodiscard]] double parts_that_would_suit(double cutoff) const;

  // Adds each line on its own over its part of a range, wherever that lies.
  void add_singly(Range range);

private:
  using Polynomial = double[Stretch::most_terms];
  struct Chunk;

  [[nodiscard]] bool suits(Range fringe, double side) const;
  void add_fringe(Range fringe, double side);
  [[nodiscard]] std::size_t end_of_stretch(std::size_t depth) const;
  void add_stretch(std::span<const End> ends, Range depths);
  void weigh_stretch(std::span<const End> ends, Range depths);
  void load(Chunk& chunk, std::span<const End> ends) const;
  std::size_t serve_between(std::span<const End> ends, std::size_t from, Polynomial* sums);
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
  const Group group_;
  const LineArrays lines_;
  const Bounds& bounds_;

  // What is being added.
  Fringe fringe_{};
  bool in_group_order_ = false; // or its reverse
  Stretch stretch_{};
};

} // namespace simdvoigt
