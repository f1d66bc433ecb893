// w(z) = 2·exp(-z²) - w(-z) for y < 0, where exp(-z²) = exp(y² - x²)·(cos 2xy - i·sin 2xy).
//
// An absolute error in y² - x² or in 2xy is a relative one in w, so both are carried as a rounded
// head and its tail.
#pragma once

#include "kernels/lanes/scaling.hpp"
#include "kernels/regions/first_convergent.hpp"
#include "kernels/regions/gaussian.hpp"
#include "kernels/regions/phase.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Past this |y² - x²|, any double times exp(y² - x²) is zero or infinite.
inline constexpr double largest_exponent = 1500;

// b² - a², for a and b ≥ 0, capped at ±largest_exponent.
inline TwoTerms difference_of_squares(double b, double a) {
  const double high = max(a, b);
  const double low = min(a, b);
  const double sign = b < a ? -1 : 1;
  if (a == b) {
    return {0, 0};
  }
  if (high > largest_squarable<double> || (high - low) * (high + low) > largest_exponent) {
    return {sign * largest_exponent, 0};
  }
  const TwoTerms sum{high + low, (high - (high + low)) + low};
  const TwoTerms gap{high - low, (high - (high - low)) - low};
  const TwoTerms product = exact_product(sum.head, gap.head);
  const double head = product.head;
  const double tail = product.tail + (sum.head * gap.tail + sum.tail * gap.head);
  return {sign * head, sign * tail};
}

// Turns re + i·im from w(x + i|y|) into w(x + iy), for y < 0.
[[gnu::noinline]] inline void reflect(double x, double y, double& re, double& im) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  if (std::isinf(y)) {
    re = x == 0 ? HUGE_VAL : nan;
    im = x == 0 ? 0 : nan;
    return;
  }
  // -w(-z) is minus the conjugate of w(x + i|y|).
  re = -re;
  if (!std::isfinite(x)) {
    return;
  }
  const TwoTerms exponent = difference_of_squares(-y, abs(x));
  if (exponent.head < -largest_exponent / 2) {
    return;
  }
  const int k = static_cast<int>(exponent.head * std::numbers::log2e);
  const double modulus = 2 * std::exp(exponent.head - k * ln2_head - k * ln2_tail + exponent.tail);
  const Direction direction = phase(x, y);
  re += times_power_of_two(modulus * direction.cos, k);
  im -= times_power_of_two(modulus * direction.sin, k);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
