// What each back end offers to sums of lines.
#pragma once

#include "kernels/lines/panels.hpp"
#include "kernels/passes/scaled_line.hpp"

namespace simdvoigt {

struct SumKernels {
  void (*add_wing_at_points)(const ScaledLine& line, const double* grid, std::size_t count,
                             double* out);
  void (*add_wings_at_nodes)(const ScaledLine* lines, std::size_t line_count,
                             const std::size_t* chosen, std::size_t count, const Panel* panels,
                             NodeValues* sums);
  // The |z|² from which those two hold at a given y.
  double (*far_wing_border)(double y);
};

} // namespace simdvoigt
