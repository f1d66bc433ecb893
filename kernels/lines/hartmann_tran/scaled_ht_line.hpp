// Plain data that callers hand to the Hartmann–Tran kernels. It is the same for every back end.
#pragma once

namespace simdvoigt {

// The wing's series ends at one of these powers of 1/U, from the farthest region inward.
inline constexpr int ht_wing_regions = 4;
inline constexpr int ht_wing_orders[ht_wing_regions] = {3, 7, 15, 31};

// A line in the kernels' terms. With x = per_unit·(point - center),
//   profile = re_weight·Re(πI) + im_weight·Im(πI) - pedestal - pedestal_slope·(point - center).
struct ScaledHtLine {
  double center;
  double unit, per_unit; // a power of two near the largest width, and its reciprocal
  double re_weight, im_weight;
  double pedestal, pedestal_slope;

  // The rest is in units of `unit`.
  double doppler; // d, the Gaussian's half-width at 1/e
  double gamma0, gamma2, delta2, narrowing, narrowing_shift;

  // The |U|² from which each wing region holds, where U = Γ₀ + N - ix. They never rise, and the
  // core lies within the last.
  double borders[ht_wing_regions];
  // The |U|² within which the Gaussian is a term of its own, or 0 if Γ₀ hides its tail.
  double gaussian_border;
  bool needs_fine_poles;
};

// The region whose series the kernel of wings alone takes.
inline constexpr int ht_smooth_wing_region = 1;

// The most terms of a far field.
inline constexpr int ht_most_far_field_terms = 24;

} // namespace simdvoigt
