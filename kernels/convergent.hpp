// Regions II to V of the paper's Table 1, and the higher orders of the precise tier: convergents
// of Laplace's continued fraction (its Eq. 3), as w ≈ (y·P(s) + i·x·R(s))/(√π·Q(s)), s = x² + y².
#pragma once

#include "kernels/fraction.hpp"
#include "kernels/lorentzian.hpp"
#include "kernels/tables/convergents.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// One of P, Q and R at a given y, times a factor.
template <class T, int degree, class Y, bool monic = false> class PolynomialInS {
public:
  PolynomialInS(const double (&table)[degree + 1][degree / 2 + 1], Y y2, Y factor) {
    unrolled<degree + 1>([&]<int k>() {
      constexpr int last = (degree - k) / 2;
      Y sum(static_cast<T>(table[k][last]));
      unrolled<last>([&]<int j>() { sum = fma(sum, y2, Y(T(table[k][last - 1 - j]))); });
      coefficients_[k] = sum * factor;
    });
  }

  // Horner's rule, down to the coefficient of s^last. A monic polynomial starts with a sum, which
  // many processors run beside the products.
  template <int last = 0, class V> [[nodiscard]] V at(const V& s) const {
    if constexpr (last == degree) {
      return V(coefficients_[degree]);
    } else if constexpr (monic && last == degree - 1) {
      return s + V(coefficients_[last]);
    } else {
      return fma(at<last + 1>(s), s, V(coefficients_[last]));
    }
  }

  // The derivative is a polynomial whose coefficients are the steps of at().
  template <int last = 1, class V> [[nodiscard]] V slope(const V& s) const {
    if constexpr (last == degree) {
      return at<degree>(s);
    } else {
      return fma(slope<last + 1>(s), s, at<last>(s));
    }
  }

private:
  Y coefficients_[degree + 1];
};

template <class Tier, Want want, class Y, int order> class Convergent {
  using T = typename Tier::Real;

public:
  explicit Convergent(Y y)
      : y2_(square_of_height<T>(y)), p_(Table::real, y2_, y * Y(std::numbers::inv_sqrtpi_v<T>)),
        r_(Table::imag, y2_, Y(std::numbers::inv_sqrtpi_v<T>)),
        q_(Table::denominator, y2_, Y(1.0)) {}

  template <class V> [[nodiscard]] Fraction<Tier, want, V> fraction(V s) const {
    const V p = p_.at(s);
    const V q = q_.at(s);
    if constexpr (want == Want::value) {
      return {{p, q}};
    } else if constexpr (want == Want::complex) {
      return {{p, q, r_.at(s)}};
    } else {
      return {{p, q, r_.at(s), p_.slope(s), q_.slope(s), r_.slope(s)}};
    }
  }

  template <class V> Parts<want, V> operator()(V x) const {
    return fraction(fma(x, x, V(y2_))).divided(x);
  }

private:
  using Table = tables::Convergent<order>;
  Y y2_;
  PolynomialInS<T, order - 1, Y> p_, r_;
  PolynomialInS<T, order, Y, true> q_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
