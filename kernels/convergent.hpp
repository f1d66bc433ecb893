// Regions II to V of the paper's Table 1, and the higher orders of the precise tier: convergents
// of Laplace's continued fraction (its Eq. 3), as w ≈ (y·P(s) + i·x·R(s))/(√π·Q(s)), s = x² + y².
#pragma once

#include "kernels/fraction.hpp"
#include "kernels/lorentzian.hpp"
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

  template <class V> struct Values {
    V value, slope;
  };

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

template <class Tier, Want want, class Y, int order> class Convergent {
  using T = typename Tier::Real;

public:
  explicit Convergent(Y y)
      : y2_(square_of_height<T>(y)), p_(Table::real, y2_, y * Y(std::numbers::inv_sqrtpi_v<T>)),
        r_(Table::imag, y2_, Y(std::numbers::inv_sqrtpi_v<T>)), q_(Table::denominator, y2_, Y(1.0)) {}

  template <class V> [[nodiscard]] Fraction<Tier, want, V> fraction(V s) const {
    const auto p = p_.template at<false>(s);
    const auto q = q_.template at<true>(s);
    const auto r = r_.template at<false>(s);
    return Fraction<Tier, want, V>::from(p.value, q.value, r.value, p.slope, q.slope, r.slope);
  }

  template <class V> Parts<V> operator()(V x) const {
    return fraction(fma(x, x, V(y2_))).divided(x);
  }

private:
  using Table = tables::Convergent<order>;
  Y y2_;
  PolynomialInS<T, order - 1, Y> p_, r_;
  PolynomialInS<T, order, Y> q_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
