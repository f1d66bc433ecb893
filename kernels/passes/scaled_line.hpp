// Plain data that callers hand to the kernels. It is the same for every back end.
#pragma once

namespace simdvoigt {

// A line in the kernel's terms: profile(g) = scale·V(per_unit·(g - center), y) - pedestal.
struct ScaledLine {
  double center, per_unit, y, scale;
  double unit; // 1/per_unit
  double wing; // strength·lorentz_hwhm/π, so that the farthest wing is wing/distance²
  double pedestal;
};

} // namespace simdvoigt
