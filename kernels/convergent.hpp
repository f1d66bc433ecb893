// Regions II to V of the paper's Table 1, and the higher orders of the precise tier: convergents
// of Laplace's continued fraction (its Eq. 3), as w ≈ (y·P(s) + i·x·R(s))/(√π·Q(s)), s = x² + y².
//
// The derivatives are those of this rational function. Nothing cancels in them, as it does in
// w′ = 2i/√π - 2z·w, and their relative error is at most order + 1 times that of V.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/parts.hpp"
#include "kernels/tables/convergents.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// One of P, Q and R at a given y, times a factor.
template <class T, int degree, class Y> class PolynomialInS {
public:
  PolynomialInS(const double (&table)[degree + 1][degree / 2 + 1], Y y2, Y factor) {
    unrolled<degree + 1>([&]<int k>() {
      constexpr int last = (degree - k) / 2;
      Y sum(static_cast<T>(table[k][last]));
      unrolled<last>([&]<int j>() { sum = fma(sum, y2, Y(T(table[k][last - 1 - j]))); });
      coefficients_[k] = sum * factor;
    });
  }

  template <class V> struct Values { V value, slope; };

  // A monic polynomial starts with a sum, which many processors run beside the products.
  template <bool monic, class V> [[nodiscard]] Values<V> at(V s) const {
    V slope(coefficients_[degree]);
    V value =
        monic ? s + V(coefficients_[degree - 1]) : fma(slope, s, V(coefficients_[degree - 1]));
    unrolled<degree - 1>([&]<int i>() {
      slope = monic && i == 0 ? s + value : fma(slope, s, value);
      value = fma(value, s, V(coefficients_[degree - 2 - i]));
    });
    return {value, slope};
  }

private:
  Y coefficients_[degree + 1];
};

template <class T, Want want, class Y, int order> class Convergent {
public:
  explicit Convergent(Y y)
      : p_(Table::real, y * y, y * Y(std::numbers::inv_sqrtpi_v<T>)),
        r_(Table::imag, y * y, Y(std::numbers::inv_sqrtpi_v<T>)),
        q_(Table::denominator, y * y, Y(1)) {}

  template <class V> Parts<V> operator()(V x, V s) const {
    const auto p = p_.template at<false>(s);
    const auto q = q_.template at<true>(s);
    const V inverse = V(1) / q.value;
    Parts<V> w;
    w[real] = p.value * inverse;
    if constexpr (want != Want::value) {
      const auto r = r_.template at<false>(s);
      const V imag_over_x = r.value * inverse;
      if constexpr (want == Want::complex) {
        w[imag] = x * imag_over_x;
      } else {
        // ∂s/∂x = 2x, and ∂V/∂y = -∂(Im w)/∂x.
        const V two_x = x + x;
        w[d_dx] = fnma(w[real], q.slope, p.slope) * inverse * two_x;
        const V slope = fnma(imag_over_x, q.slope, r.slope) * inverse;
        w[d_dy] = fnma(two_x * x, slope, V(0) - imag_over_x);
      }
    }
    return w;
  }

private:
  using Table = tables::Convergent<order>;
  PolynomialInS<T, order - 1, Y> p_, r_;
  PolynomialInS<T, order, Y> q_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
