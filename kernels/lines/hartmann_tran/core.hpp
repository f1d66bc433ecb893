// The core: A = (f(Z₁) - f(Z₂))/d, with f(Z) = √π·w(iZ) replaced by a sum of poles.
//
// With T = U - 3C/2 and R = √(d² + 4CT), Z₁ and Z₂ are (R ∓ d)/(2C). The difference of one pole's
// b/(Z + p) between them, over d, is b/(T + pR + p²C). That subtracts nothing, and holds at C = 0
// and at d = 0. A conjugate pair of poles gives
//   weight·(T + r_factor·R + c_factor·C)/(W² + sum·W·R + norm·d² + sum²·T·C),  W = T + norm·C.
#pragma once

#include "kernels/lines/hartmann_tran/complex.hpp"
#include "kernels/lines/hartmann_tran/scaled_ht_line.hpp"
#include "kernels/tables/hartmann_tran.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// What the closed form needs at a point.
template <class V> struct CorePoint {
  CorePoint(const ScaledHtLine& line, const V& u_im)
      : c(broadcast<V>({line.gamma2, line.delta2})),
        // At its limit, gamma2 may exceed 2Γ₀/3 by a rounding.
        t{V(max(line.gamma0 - 1.5 * line.gamma2, 0.0) + line.narrowing),
          u_im - V(1.5 * line.delta2)},
        tc(t * c), d2(line.doppler * line.doppler), r2{fma(V(4.0), tc.re, d2), V(4.0) * tc.im},
        r(root(r2, line.delta2 < 0 ? -1.0 : 1.0)) {}

  // The principal root. Only a line with no Γ₀ reaches the cut, from the side of delta2's sign.
  static Complex<V> root(const Complex<V>& a, double side) {
    // This keeps the root of zero from dividing by zero, and changes no other.
    constexpr double least_norm = 1e-280;
    const V modulus = square_root(norm(a) + V(least_norm));
    const V larger = square_root(V(0.5) * (modulus + abs(a.re)));
    const V smaller = V(0.5) * a.im / larger;
    const V sign = select(V(side) * a.im < V(0.0), V(-side), V(side));
    return blend<V>(a.re < V(0.0), {abs(smaller), sign * larger}, {larger, smaller});
  }

  Complex<V> c, t, tc;
  V d2;
  Complex<V> r2, r;
};

// Adds up term(pair) = above/below, each times its weight.
template <class V> Complex<V> over_poles(const ScaledHtLine& line, auto term) {
  constexpr auto pair_size = sizeof(tables::PolePair);
  const tables::PolePair* pair = line.needs_fine_poles ? tables::fine_poles : tables::coarse_poles;
  const tables::PolePair* const end =
      pair + (line.needs_fine_poles ? sizeof tables::fine_poles : sizeof tables::coarse_poles) /
                 pair_size;
  Complex<V> sum{V(0.0), V(0.0)};
  for (; pair != end; ++pair) {
    const auto [above, below] = term(*pair);
    sum = times_plus(V(pair->weight) / norm(below), times_conjugate(above, below), sum);
  }
  return sum;
}

// The terms of a pair's denominator that hold neither W nor R.
template <class V> Complex<V> rest_below(const CorePoint<V>& at, const tables::PolePair& pair) {
  return {fma(V(pair.sum2), at.tc.re, V(pair.norm) * at.d2), V(pair.sum2) * at.tc.im};
}

// A.
template <class V> Complex<V> pole_sum(const ScaledHtLine& line, const CorePoint<V>& at) {
  return over_poles<V>(line, [&](const tables::PolePair& pair) {
    const Complex<V> w = times_plus(V(pair.norm), at.c, at.t);
    return Ratio<V>{times_plus(V(pair.r_factor), at.r, times_plus(V(pair.c_factor), at.c, at.t)),
                    times_plus(w, times_plus(V(pair.sum), at.r, w), rest_below(at, pair))};
  });
}

// The part of A that is even in R, which is A less its Gaussian term. Beside the imaginary axis
// its real part is proportional to the widths, so the fit's error in that shrinks with them.
template <class V> Complex<V> even_pole_sum(const ScaledHtLine& line, const CorePoint<V>& at) {
  return over_poles<V>(line, [&](const tables::PolePair& pair) {
    const Complex<V> w = times_plus(V(pair.norm), at.c, at.t);
    const Complex<V> even = times_plus(w, w, rest_below(at, pair));
    const Complex<V> w_r2 = w * at.r2;
    return Ratio<V>{times_plus(times_plus(V(pair.c_factor), at.c, at.t), even,
                               V(-pair.r_factor * pair.sum) * w_r2),
                    times_plus(V(-pair.sum2), w * w_r2, even * even)};
  });
}

template <class V> Ratio<V> core_ratio(const ScaledHtLine& line, const Complex<V>& a) {
  const Complex<V> minus_n = broadcast<V>({-line.narrowing, -line.narrowing_shift});
  return {a, times_plus(minus_n, a, {V(1.0), V(0.0)})};
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
