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

// Points that each have a line of unit area: profile[i] = scale[i]·V(x[i], y[i]).
struct ScaledPoints {
  double *x, *y, *scale;
};

// Up to this offset no ordinary line reaches its bare 1/distance² wing, so its profile is plain:
// just V, scaled.
inline constexpr double largest_plain_offset = 1e50;

} // namespace simdvoigt
