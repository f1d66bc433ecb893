// The Gaussian term of A, √π·(exp(Z₁²) - exp(Z₂²))/d, which is the part that is odd in R.
//
// Where Γ₀ is tiny its tail rules Re A, far below the error of a fit to f, and the wing's series
// lacks it altogether. So there it is computed by itself.
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lines/hartmann_tran/core.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// From this Re Z₁ the plain forms keep the bound, and the term is not set apart.
inline constexpr double gaussian_strip = 0.03171463;

// exp(z), to 1e-9 of itself, for Re z < 1 and |Im z| < 2: a short series, squared many times.
template <class V> Complex<V> exponential(const Complex<V>& z) {
  constexpr double underflow = -750;
  constexpr int squarings = 12;
  constexpr double shrink = 1.0 / (1 << squarings);
  constexpr int degree = 9;
  const Complex<V> small = V(shrink) * Complex<V>{max(z.re, V(underflow)), z.im};
  Complex<V> sum{V(1.0), V(0.0)};
  count_down(Constant<degree>{}, [&]<int k>(Constant<k>) {
    constexpr double factor = 1.0 / (k + 1);
    sum = times_plus(sum, V(factor) * small, {V(1.0), V(0.0)});
  });
  for (int n = 0; n < squarings; ++n) {
    sum = sum * sum;
  }
  return sum;
}

// The term where both exponentials count, which needs |delta2| far above Γ₀ and near d or above.
// Z₁ and Z₂ are middle ∓ half.
[[gnu::noinline]] inline Complex<double> two_gaussians(const ScaledHtLine& line,
                                                       Complex<double> r) {
  using Number = Complex<double>;
  const auto exp = [](Number z) { return std::exp(z.re) * Number{std::cos(z.im), std::sin(z.im)}; };
  // The term is even in d and nothing in it cancels, so a tiny d stands for zero.
  const double d = max(line.doppler, 0x1p-60);
  const Number twice_c{2 * line.gamma2, 2 * line.delta2};
  const Number middle = quotient(r, twice_c);
  const Number half = quotient({d, 0}, twice_c);
  const Number mean = times_plus(middle, middle, half * half);
  const Number gap = 2.0 * (middle * half);
  const double scale = 1 / (std::numbers::inv_sqrtpi * d);
  if (abs(gap.re) > 1) {
    return scale * (exp(mean - gap) - exp(mean + gap));
  }
  const Number sinh{std::sinh(gap.re) * std::cos(gap.im), std::cosh(gap.re) * std::sin(gap.im)};
  return (-2 * scale) * (exp(mean) * sinh);
}

template <class V> Complex<V> z1_at(const ScaledHtLine& line, const CorePoint<V>& at) {
  return quotient(at.t + at.t, {at.r.re + V(line.doppler), at.r.im});
}

// The term in the wanted lanes, which lie within the strip, and zero in the others.
template <class V>
Complex<V> gaussian_term(const ScaledHtLine& line, const CorePoint<V>& at, const Complex<V>& z1,
                         const auto& wanted) {
  const Complex<V> zero{V(0.0), V(0.0)};
  if (has_one_gaussian(line)) {
    const V scale(1 / (std::numbers::inv_sqrtpi * line.doppler));
    return blend(wanted, scale * exponential(blend(wanted, z1 * z1, zero)), zero);
  }
  double is_wanted[width<V>];
  double re[width<V>];
  double im[width<V>];
  store(is_wanted, select(wanted, V(1.0), V(0.0)));
  store(re, at.r.re);
  store(im, at.r.im);
  for (std::size_t lane = 0; lane < width<V>; ++lane) {
    const Complex<double> term =
        is_wanted[lane] != 0 ? two_gaussians(line, {re[lane], im[lane]}) : Complex<double>{0, 0};
    re[lane] = term.re;
    im[lane] = term.im;
  }
  return {load<V>(re), load<V>(im)};
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
