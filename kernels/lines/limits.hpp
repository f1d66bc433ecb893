// The limits within which a line's fields are used as they stand. They are the same for every back
// end.
#pragma once

namespace simdvoigt {

inline constexpr double sqrt_ln2 = 0.8325546111576977563531646448952;

struct Interval {
  double low, high;
};

// exp(-x²) rounds to zero from x = 27.3, which is 32.8 half-widths.
inline constexpr double gaussian_halfwidths = 33;

// From this y on, V is the Lorentzian to 1e-14, so a smaller Doppler width changes nothing.
inline constexpr double largest_y = 0x1p24;

// With these bounds no product of a line's fields leaves the range of a double.
inline constexpr Interval ordinary_widths = {1e-90, 1e90};
inline constexpr double largest_ordinary_strength = 1e150;

// A lower threshold is always allowed, and this one overflows nothing.
inline constexpr double largest_threshold = 1e200;

// The near wing's convergent takes x to the tenth power.
inline constexpr double largest_near_x = 1e25;

// Positions, and distances in units of a line's width, are squared only below this.
inline constexpr double largest_distance = 1e100;

} // namespace simdvoigt
