// A line's profile as a series in 1/ξ, where ξ is the distance from a point near its centre.
//
// Each molecule gives A a pole at ξ = a + Λ, where a = shift - i(Γ₀ + N), Λ = -iL, and L is as in
// wing.hpp. So m = Σ kₙ/ξⁿ⁺¹, where kₙ is the mean of Λ·(a + Λ)ⁿ. With p = shift - iΓ₀,
//   πI = i(1 + m)/(ξ - p - iN·m) = i·Σ eₙ/ξⁿ⁺¹,
// and that division of series gives each eₙ from those before it.
#pragma once

#include "kernels/lines/hartmann_tran/wing.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// Adds cₙ to sums[n] for n < terms, where profile = Σ cₙ·(length/(point - origin))ⁿ⁺¹.
[[gnu::flatten]] inline void add_far_field(const ScaledHtLine& line, double origin, double length,
                                           int terms, double* sums) {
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

  Number e[ht_most_far_field_terms];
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
  const double re_weight = line.re_weight * scale;
  const double im_weight = line.im_weight * scale;
  for (int n = 0; n < terms; ++n) {
    sums[n] += im_weight * e[n].re - re_weight * e[n].im;
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
