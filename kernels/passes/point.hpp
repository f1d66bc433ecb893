// One point, with the bits that it has in any batch. It has no set-up: a few branches pick the
// region, and that region's kernel runs on one lane.
#pragma once

#include "kernels/regions/borders.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// For an s from the inner edge up to the first convergent's border.
template <class Tier, Quantity quantity, int region = 1, class T>
Components<quantity, T> convergent_at_point(T x, T y, T s) {
  if constexpr (region + 1 < inner_region<Tier>) {
    if (s < Tier::borders[region]) {
      return convergent_at_point<Tier, quantity, region + 1>(x, y, s);
    }
  }
  return OuterKernel<Tier, quantity, T, region>(y).fraction(s).divided(x);
}

template <class Tier, Quantity quantity, class T>
Components<quantity, T> outer_point(T x, T y, T s) {
  if (s < Tier::borders[1] || s < lorentzian_border<Tier>(y)) {
    return convergent_at_point<Tier, quantity>(x, y, s);
  }
  return FirstConvergent<Tier, quantity, T>(y)(x);
}

// A y below the top of the strip, and the numbers that cannot be squared.
template <class Tier, Quantity quantity, class T>
[[gnu::noinline, gnu::flatten]] Components<quantity, T> rare_point(T x, T signed_y) {
  if (std::isless(signed_y, 0)) { // Before any comparison, which would raise a flag for the NaN.
    return special_case<Tier, quantity>(x, std::numeric_limits<T>::quiet_NaN());
  }
  const T y = abs(signed_y);
  const T s = fma(capped_abs<T>(x), capped_abs<T>(x), square_of_height<T>(capped_abs<T>(y)));
  if (s >= special_border<T>) {
    return special_case<Tier, quantity>(x, y);
  }
  if (s < inner_edge<Tier>(y)) {
    return DawsonStrip<Tier, quantity, T>(y)(x);
  }
  return outer_point<Tier, quantity>(x, y, s);
}

// A negative y gives NaN.
template <class Tier, Quantity quantity, class T>
[[gnu::noinline, gnu::flatten]] Components<quantity, T> evaluate_point(T x, T y) {
  // One comparison of the bits of y tests both ends, and turns away NaN and a negative y.
  constexpr auto lowest = std::bit_cast<BitsOf<T>>(Tier::strip.y_end);
  constexpr T largest = largest_squarable<T> / 2;
  constexpr auto limit = std::bit_cast<BitsOf<T>>(largest);
  if (!std::isless(abs(x), largest) || std::bit_cast<BitsOf<T>>(y) - lowest >= limit - lowest)
      [[unlikely]] {
    return rare_point<Tier, quantity>(x, y);
  }
  const T s = fma(x, x, square_of_height<T>(y));
  if (s < core_border<Tier>) {
    return core_at_point<Tier, quantity>(x, y);
  }
  return outer_point<Tier, quantity>(x, y, s);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
