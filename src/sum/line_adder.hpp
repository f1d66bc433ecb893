// Adds one line at a time to a part of the spectrum, with its cutoff and pedestal.
#pragma once

#include "src/backends/sum_kernels.hpp"
#include "src/sum/grid.hpp"
#include "src/sum/line.hpp"

namespace simdvoigt {

// The far wing's convergent takes |z| to the sixth power, so x stays below this.
inline constexpr double largest_wing_x = 1e50;

class LineAdder {
public:
  LineAdder(const Grid& grid, double* spectrum, const SumOptions& options);

  // Evaluates the line at each point of its window that lies in `part`.
  void add(const Line& line, Range part) const;

  // False only if the line adds nothing to a part, which is not empty.
  [[nodiscard]] bool reaches(const Line& line, Range part) const {
    return !is_ordinary(line) || grid_.reaches(line.center, reach(line), part);
  }

  // The rest is for ordinary lines.

  // The points at which the line is not zero.
  [[nodiscard]] Range window(const Line& line) const {
    return grid_.window(line.center, reach(line));
  }

  [[nodiscard]] ScaledLine with_pedestal(const Line& line) const;

  void add_anywhere(const ScaledLine& line, Range points) const {
    kernels_.profile(grid_.data() + points.begin, points.size(), line, true,
                     spectrum_ + points.begin);
  }

  void add_in_far_wing(const ScaledLine& line, Range points) const {
    backend_.add_wing_at_points(line, grid_.data() + points.begin, points.size(),
                                spectrum_ + points.begin);
  }

private:
  [[nodiscard]] double cutoff(const Line& line) const;
  [[nodiscard]] double reach(const Line& line) const;
  void add_extraordinary(const Line& line, Range part) const;

  const Grid& grid_;
  double* spectrum_;
  SumOptions options_;
  const SumKernels& backend_;
  const Kernels& kernels_;
};

} // namespace simdvoigt
