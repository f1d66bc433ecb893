// What each back end offers for the derivatives of one line. The arguments have been checked.
#pragma once

#include "kernels/lines/groups.hpp"
#include "kernels/lines/slopes.hpp"
#include "kernels/passes/scaled_line.hpp"

#include <cstddef>

namespace simdvoigt {

// Takes those of a cell's single lines that it returns.
using NearLinesKernel = LineSet (*)(const LineArrays& lines, double origin, const double* offsets,
                                    std::size_t count, double* values);

// At offset i, z = line.per_unit·(offsets[i] - line.center) + i·line.y. The offsets are finite and
// padded, and so are the values and the weights, whose padding is zero. |x| is below 1e110. A
// line's pedestal is not read. Unless `dispersive` is set, Im w and Im w″ are taken as zero.
struct DerivativeKernels {
  // values[i] += line.scale·Re Σ terms[k]·w⁽ᵏ⁾(z). A value's bits depend on its own offset alone.
  void (*add_terms)(const ScaledLine& line, const Terms& terms, bool dispersive,
                    const double* offsets, std::size_t count, double* values);
  // result[k] = line.scale·Σ weights[i]·w⁽ᵏ⁾(z)
  Terms (*weigh)(const ScaledLine& line, bool dispersive, const double* offsets, std::size_t count,
                 const double* weights);

  // The same for the lines of a cell. Only the standard tier has these.
  NearLinesKernel add_near, weigh_near;

  // The rest take arrays that are not padded, in any order. An output may be an input.

  // Writes the three parts of w′ and w″ times their factors, up to the first point that is not
  // finite or lies beyond largest_slope_x. Returns how many it wrote.
  std::size_t (*line_slopes)(const ScaledLine& line, const Slopes<double>& factors,
                             const double* grid, std::size_t count, const Slopes<double*>& out);
  // The same parts, with no factors, at up to most_varying_slopes points. Each |x| is below
  // largest_slope_x, and each y is from +0 to about largest_y.
  void (*varying_slopes)(const double* x, const double* y, std::size_t count,
                         const Slopes<double*>& out);
};

} // namespace simdvoigt
