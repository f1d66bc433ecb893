// A line's profile as a series in 1/ξ, where ξ is the distance from a point near its centre.
//
// Each molecule gives A a pole at ξ = a + Λ, where a = shift - i(Γ₀ + N), Λ = -iL, and L is as in
// wing.hpp. So m = Σ kₙ/ξⁿ⁺¹, where kₙ is the mean of Λ·(a + Λ)ⁿ. With p = shift - iΓ₀,
//   πI = i(1 + m)/(ξ - p - iN·m) = i·Σ eₙ/ξⁿ⁺¹,
// and that division of series gives each eₙ from those before it.
#pragma once

#include "kernels/lines/hartmann_tran/wing.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// The eₙ for n < terms, with ξ = (point - origin)/length.
[[gnu::noinline, gnu::flatten]] inline void expand(const ScaledHtLine& line, double origin,
                                                   double length, int terms, Complex<double>* e) {
  using Number = Complex<double>;
  const double per_length = 1 / length;
  const double scale = line.unit * per_length;
  const double d = line.doppler * scale;
  const MomentRule rule(scale * Number{line.delta2, -line.gamma2}, d * d);
  const Number p{(line.center - origin) * per_length, -line.gamma0 * scale};
  const Number i_n = scale * Number{-line.narrowing_shift, line.narrowing};
  const Number a = p - i_n;
  const bool narrows = line.narrowing != 0 || line.narrowing_shift != 0;

  Number k[ht_most_far_field_terms];
  k[0] = {0, 0};
  k[1] = rule.variance();
  Number power = a;
  Number last_power{1, 0};
  for (int n = 2; n + 1 < terms; ++n) {
    k[n] = rule.next(n, k[n - 1], k[n - 2], power, last_power);
    last_power = power;
    power = times_plus(a, power, k[n - 1]);
  }

  e[0] = {1, 0};
  for (int n = 1; n < terms; ++n) {
    Number driven = k[n - 1];
    if (narrows) {
      Number sum{0, 0};
      for (int j = n - 2; j > 0; --j) {
        sum = sum + k[j] * e[n - 2 - j];
      }
      driven = times_plus(i_n, sum, driven);
    }
    e[n] = times_plus(p, e[n - 1], driven);
  }
}

// Adds cₙ to sums[n] for n < terms, where profile = Σ cₙ·(length/(point - origin))ⁿ⁺¹.
inline void add_far_field(const ScaledHtLine& line, double origin, double length, int terms,
                          double* sums) {
  Complex<double> e[ht_most_far_field_terms];
  expand(line, origin, length, terms, e);
  const double scale = line.unit / length;
  for (int n = 0; n < terms; ++n) {
    sums[n] += (line.im_weight * scale) * e[n].re - (line.re_weight * scale) * e[n].im;
  }
}

// That series about the line's own centre. It holds out to infinity, and passes NaN on.
class FarWing {
public:
  // It is expanded when a point first needs it.
  void need(const ScaledHtLine& line) {
    if (length_ == 0) [[unlikely]] {
      prepare(line);
    }
  }

  template <class V> [[nodiscard]] V profile(const V& offset) const {
    return sum(profile_, offset);
  }
  template <class V> [[nodiscard]] V dispersion(const V& offset) const {
    return sum(dispersion_, offset);
  }

private:
  static constexpr int terms = ht_far_wing_terms;

  [[gnu::noinline]] void prepare(const ScaledHtLine& line) {
    length_ = line.far_wing;
    Complex<double> e[terms];
    expand(line, line.center, length_, terms, e);
    const double scale = line.unit / length_;
    for (int n = 0; n < terms; ++n) {
      profile_[n] = (line.im_weight * scale) * e[n].re - (line.re_weight * scale) * e[n].im;
      dispersion_[n] = (line.re_weight * scale) * e[n].re;
    }
  }

  template <class V> V sum(const double* coefficients, const V& offset) const {
    const V q = V(length_) / offset;
    const V q2 = q * q;
    V even(coefficients[terms - 2]);
    V odd(coefficients[terms - 1]);
#pragma GCC unroll 16
    for (int n = terms - 4; n >= 0; n -= 2) {
      even = fma(even, q2, V(coefficients[n]));
      odd = fma(odd, q2, V(coefficients[n + 1]));
    }
    return fma(odd, q, even) * q;
  }

  double length_ = 0;
  double profile_[terms], dispersion_[terms];
};

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
