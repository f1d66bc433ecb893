// Plain data that callers hand to the Hartmann–Tran kernels. It is the same for every back end.
#pragma once

namespace simdvoigt {

// The wing's series ends at one of these powers of 1/U, from the outermost region inward.
inline constexpr int ht_wing_regions = 3;
inline constexpr int ht_wing_orders[ht_wing_regions] = {7, 15, 31};

// The terms of the far wing's series in 1/(point - center).
inline constexpr int ht_far_wing_terms = 10;

// A line in the kernels' terms. With x = per_unit·(point - center),
//   profile = re_weight·Re(πI) + im_weight·Im(πI) - pedestal - pedestal_slope·(point - center).
struct ScaledHtLine {
  double center;
  double unit, per_unit; // a power of two near the largest width, and its reciprocal
  double re_weight, im_weight;
  double pedestal, pedestal_slope;
  double far_wing; // the distance from the centre at which the far wing starts

  // The rest is in units of `unit`.
  double doppler; // d, the Gaussian's half-width at 1/e
  double gamma0, gamma2, delta2, narrowing, narrowing_shift;

  // The |U|² from which each wing region holds, where U = Γ₀ + N - ix. They never rise, and the
  // core lies within the last.
  double borders[ht_wing_regions];
  // Where Γ₀ is too small to hide the Gaussian's tail, that is a term of its own from the first of
  // these |U|² to the second. For other lines both are the core's border.
  double gaussian_start, gaussian_end;
  bool needs_fine_poles;
};

// Whether exp(Z₂²) is zero wherever exp(Z₁²) is not. It is static because back ends with different
// instruction sets include it.
static inline bool has_one_gaussian(const ScaledHtLine& line) {
  return line.doppler >= 64.37141 * (line.gamma2 + (line.delta2 < 0 ? -line.delta2 : line.delta2));
}

inline constexpr int ht_series_terms = 24;

// A line's far field: profile = Σ terms[n]·(radius/(point - center))ⁿ⁺¹, from that radius outward.
struct HtSeries {
  double radius;
  double terms[ht_series_terms];
};

} // namespace simdvoigt
