// Regions II to V of the paper's Table 1, and the higher orders of the precise tier: convergents
// of Laplace's continued fraction (its Eq. 3), as w ≈ (y·P(s) + i·x·R(s))/(√π·Q(s)), s = x² + y².
#pragma once

#include "kernels/regions/first_convergent.hpp"
#include "kernels/regions/fraction.hpp"
#include "kernels/tables/convergents.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// One of P, Q and R at a given y, times a factor.
template <class T, int degree, class Y, bool monic = false> class PolynomialInS {
public:
  PolynomialInS(const double (&table)[degree + 1][degree / 2 + 1], Y y2, Y factor) {
#pragma GCC unroll 16
    for (int k = 0; k <= degree; ++k) {
      const int highest = (degree - k) / 2;
      const int last = highest > 0 && table[k][highest] == 0 ? highest - 1 : highest;
      Y sum(static_cast<T>(table[k][last]));
#pragma GCC unroll 16
      for (int j = last - 1; j >= 0; --j) {
        sum = fma(sum, y2, Y(static_cast<T>(table[k][j])));
      }
      coefficients_[k] = sum * factor;
    }
  }

  template <class V> [[nodiscard]] V at(const V& s) const {
    return horner(s, [](const V&) {});
  }

  // The derivative is a polynomial whose coefficients are the steps of Horner's rule.
  template <class V> [[nodiscard]] V slope(const V& s) const {
    V sum(coefficients_[degree]);
    horner(s, [&](const V& step) { sum = fma(sum, s, step); });
    return sum;
  }

private:
  // A monic polynomial starts with a sum, which many processors run beside the products.
  template <class V> V horner(const V& s, auto on_step) const {
    const V next(coefficients_[degree - 1]);
    V sum = monic ? s + next : fma(V(coefficients_[degree]), s, next);
#pragma GCC unroll 16
    for (int k = degree - 2; k >= 0; --k) {
      on_step(sum);
      sum = fma(sum, s, V(coefficients_[k]));
    }
    return sum;
  }

  Y coefficients_[degree + 1];
};

template <class Tier, Quantity quantity, class Y, int order> class Convergent {
  using T = typename Tier::Real;

public:
  explicit Convergent(Y y)
      : y2_(square_of_height<T>(y)), p_(Table::real, y2_, y * Y(std::numbers::inv_sqrtpi_v<T>)),
        r_(Table::imag, y2_, Y(std::numbers::inv_sqrtpi_v<T>)),
        q_(Table::denominator, y2_, Y(1.0)) {}

  template <class V> [[nodiscard]] Fraction<Tier, quantity, V> fraction(V s) const {
    const V p = p_.at(s);
    const V q = q_.at(s);
    if constexpr (quantity == Quantity::voigt) {
      return {{p, q}};
    } else if constexpr (quantity == Quantity::faddeeva) {
      return {{p, q, r_.at(s)}};
    } else {
      return {{p, q, r_.at(s), p_.slope(s), q_.slope(s), r_.slope(s)}};
    }
  }

  template <class V> Components<quantity, V> operator()(V x) const {
    return fraction(fma(x, x, V(y2_))).divided(x);
  }

private:
  using Table = tables::Convergent<order>;
  Y y2_;
  PolynomialInS<T, order - 1, Y> p_, r_;
  PolynomialInS<T, order, Y, true> q_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
