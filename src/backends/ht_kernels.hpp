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
  // Adds likewise, by one series and with no mask pass, so that the error is smooth. Each point is
  // at least line.far_wing from the centre.
  void (*add_wing)(const ScaledHtLine& line, const double* grid, std::size_t count, double* out);
  // Adds cₙ to sums[n] for n < terms, where profile = Σ cₙ·(length/(point - origin))ⁿ⁺¹ from
  // far_field_distance(line, origin). That distance is at most 1e9 lengths, and `terms` is from 1
  // to ht_most_far_field_terms. The pedestal is left out.
  void (*add_far_field)(const ScaledHtLine& line, double origin, double length, int terms,
                        double* sums);
};

} // namespace simdvoigt
