// Region I of the paper's Table 1: the first convergent, w ≈ i/(√π·z), out to infinity.
//
// With s = x² + y², the next terms of the asymptotic series give
//
//   V ≈ y/(√π·(s - 3/2))    Im w ≈ x/(√π·(s - 1/2))
//
// at no extra cost for V. The shifts cut the relative error from 3/(2s) to |2y² - 3/2|/s², so that
// for a small y this kernel reaches as far inward as the second convergent does.
//
// Like every kernel, it is built once from y, a scalar or a vector, and then maps x to the parts.
#pragma once

#include "kernels/lanes/reciprocal.hpp"
#include "kernels/regions/components.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// While |x| and y are at most this, s and 1/s are normal numbers.
template <class T> inline constexpr T largest_squarable = power_of_two<T>(exponent_bias<T> / 2 - 1);

// y², where the convergents hold. There a tiny y changes nothing, but a subnormal square would slow
// every operation that meets it a hundredfold.
template <class T, class Y> Y square_of_height(Y y) {
  const Y raised = max(y, Y(std::numeric_limits<T>::epsilon()));
  return raised * raised;
}

// The s from which the kernel holds.
template <class Tier, class Y> Y lorentzian_border(Y y) {
  return max(min(y * Y(Tier::wing_slope), Y(Tier::borders[0])), Y(Tier::borders[1]));
}

template <class Tier, Quantity quantity, class Y> class FirstConvergent {
  using T = typename Tier::Real;
  static constexpr T factor = std::numbers::inv_sqrtpi_v<T>;

public:
  explicit FirstConvergent(Y y)
      : y_(y), amplitude_(y * Y(factor)), shifted_y2_(square_of_height<T>(y) - Y(1.5)) {}

  template <class V> Components<quantity, V> operator()(V x) const {
    const V d = fma(x, x, V(shifted_y2_));
    const V u = reciprocal<Tier>(d);
    Components<quantity, V> w;
    w[real] = amplitude_.over(d);
    // The order of the products keeps each factor at least as large as the result.
    if constexpr (quantity == Quantity::faddeeva) {
      // 1/(s - 1/2) = u·(1 - u + u² - ...)
      w[imag] = x * u * fma(fma(u, V(factor), V(-factor)), u, V(factor));
    } else if constexpr (quantity == Quantity::gradient) {
      w[d_dx] = V(-2.0) * (x * u) * w[real];
      w[d_dy] = fnma(V(y_ + y_), w[real], V(factor)) * u;
    }
    return w;
  }

private:
  Y y_;
  Dividend<Tier, Y> amplitude_;
  Y shifted_y2_;
};

// One point with |z| from largest_squarable up, or with an infinity or a NaN.
template <class Tier, Quantity quantity, class T> Components<quantity, T> special_case(T x, T y) {
  Components<quantity, T> w;
  if (std::isnan(x) || std::isnan(y)) {
    for_each_component<quantity>(
        [&](Component component) { w[component] = std::numeric_limits<T>::quiet_NaN(); });
  } else if (!std::isinf(x) && !std::isinf(y)) {
    // w is homogeneous of degree -1 here, and its derivatives of degree -2. One or two steps make
    // z squarable, and leave it large enough for that.
    constexpr T step = power_of_two<T>(-(exponent_bias<T> / 4 + 2));
    const T shrink = max(abs(x), y) * step < largest_squarable<T> ? step : step * step;
    w = FirstConvergent<Tier, quantity, T>(y * shrink)(x * shrink);
    for_each_component<quantity>([&](Component component) {
      w[component] = w[component] * shrink * (component > imag ? shrink : 1);
    });
  }
  return w;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
