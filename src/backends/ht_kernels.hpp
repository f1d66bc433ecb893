// What each back end offers for the Hartmann–Tran profile.
#pragma once

#include "kernels/lines/hartmann_tran/scaled_ht_line.hpp"

#include <cstddef>

namespace simdvoigt {

struct HtKernels {
  // Adds the profile less its pedestal to `out`, on a finite grid. Or else writes the profile
  // there, with no pedestal, and strength·Im I to `im` unless that is null.
  void (*evaluate)(const ScaledHtLine& line, const double* grid, std::size_t count, bool adds,
                   double* out, double* im);
  // Gives each line's series its terms. The radius is already there, from series_radius.
  void (*expand_lines)(const ScaledHtLine* lines, std::size_t count, HtSeries* series);
  // Adds the profile less its pedestal, at points that are not within the series' radius.
  void (*add_series)(const ScaledHtLine& line, const HtSeries& series, const double* grid,
                     std::size_t count, double* out);
  // Adds likewise within that radius, for a line that is_broad.
  void (*add_broad)(const ScaledHtLine& line, const double* grid, std::size_t count, double* out);
};

} // namespace simdvoigt
