// Regions II to V of the paper's Table 1, and the higher orders of the precise tier: convergents
// of Laplace's continued fraction (its Eq. 3), as w ≈ (y·P(s) + i·x·R(s))/(√π·Q(s)), s = x² + y².
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/regions/first_convergent.hpp"
#include "kernels/regions/fraction.hpp"
#include "kernels/tables/convergents.hpp"

#include <iterator>
#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// One of P, Q and R at a given y, times a factor.
template <class T, const auto& table, class Y, bool monic = false> class PolynomialInS {
  static constexpr int degree = std::size(table) - 1;
  // When it must keep the floating-point flags exact, clang converts a number at run time unless
  // the language asks for a constant.
  template <int k, int j> static constexpr T entry = table[k][j];

public:
  PolynomialInS(Y y2, Y factor) {
    count_down(Constant<degree + 1>{}, [&]<int k>(Constant<k>) {
      constexpr int highest = (degree - k) / 2;
      constexpr int last = highest > 0 && table[k][highest] == 0 ? highest - 1 : highest;
      Y sum(entry<k, last>);
      count_down(Constant<last>{}, [&]<int j>(Constant<j>) { sum = fma(sum, y2, Y(entry<k, j>)); });
      coefficients_[k] = sum * factor;
    });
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
      : y2_(square_of_height<T>(y)), p_(y2_, y * Y(std::numbers::inv_sqrtpi_v<T>)),
        r_(y2_, Y(std::numbers::inv_sqrtpi_v<T>)), q_(y2_, Y(1.0)) {}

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
  PolynomialInS<T, Table::real, Y> p_;
  PolynomialInS<T, Table::imag, Y> r_;
  PolynomialInS<T, Table::denominator, Y, true> q_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
