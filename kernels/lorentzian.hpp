// Region I of the paper's Table 1: the first convergent, w ≈ i/(√π·z), out to infinity.
//
// Like every kernel, it is built once from y, which is a scalar or a vector, and then maps x and
// s = x² + y² to the wanted parts.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/parts.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// While |x| and y are at most this, s and 1/s are normal numbers.
template <class T> inline constexpr T largest_tame = power_of_two<T>(exponent_bias<T> / 2 - 1);

template <class T, Want want, class Y> class Lorentzian {
public:
  explicit Lorentzian(Y y) : amplitude_(y * Y(std::numbers::inv_sqrtpi_v<T>)) {}

  template <class V> Parts<V> operator()(V x, V s) const {
    const V inverse = V(1) / s;
    // The order of the products keeps each factor at least as large as the result.
    const V x_over_s = x * inverse;
    const V factor(std::numbers::inv_sqrtpi_v<T>);
    Parts<V> w;
    w[real] = V(amplitude_) * inverse;
    if constexpr (want == Want::complex) {
      w[imag] = factor * x_over_s;
    } else if constexpr (want == Want::gradient) {
      w[d_dx] = V(-2) * x_over_s * w[real];
      w[d_dy] = factor * inverse * fma(x + x, x_over_s, V(-1));
    }
    return w;
  }

private:
  Y amplitude_;
};

// One point with |z| from largest_tame up, or with an infinity or a NaN.
template <Want want, class T> Parts<T> remote_point(T x, T y) {
  Parts<T> w;
  if (std::isnan(x) || std::isnan(y)) {
    for_each_part<want>([&](Part part) { w[part] = std::numeric_limits<T>::quiet_NaN(); });
  } else if (!std::isinf(x) && !std::isinf(y)) {
    // w is homogeneous of degree -1 here, and its derivatives of degree -2.
    constexpr T shrink = power_of_two<T>(-(exponent_bias<T> / 2 + 3));
    x *= shrink;
    y *= shrink;
    w = Lorentzian<T, want, T>(y)(x, fma(x, x, y * y));
    for_each_part<want>([&](Part part) { w[part] *= shrink; });
    w[d_dx] *= shrink;
    w[d_dy] *= shrink;
  }
  return w;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
