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

// At its limit, gamma2 may exceed 2Γ₀/3 by a rounding.
inline double real_part_of_t(const ScaledHtLine& line) {
  return max(line.gamma0 - 1.5 * line.gamma2, 0.0) + line.narrowing;
}

// What the closed form needs at a point.
template <class V> struct CorePoint {
  CorePoint(const ScaledHtLine& line, const V& u_im)
      : c(broadcast<V>({line.gamma2, line.delta2})), t(t_at(line, u_im)), tc(t * c),
        d2(line.doppler * line.doppler), r2{fma(V(4.0), tc.re, d2), V(4.0) * tc.im},
        r(root(r2, line.delta2 < 0 ? -1.0 : 1.0)) {}

  static Complex<V> t_at(const ScaledHtLine& line, const V& u_im) {
    return {V(real_part_of_t(line)), u_im - V(1.5 * line.delta2)};
  }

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

struct Poles {
  const tables::PolePair *first, *last;

  [[nodiscard]] const tables::PolePair* begin() const { return first; }
  [[nodiscard]] const tables::PolePair* end() const { return last; }
};

inline Poles poles_for(const ScaledHtLine& line) {
  using namespace tables;
  return line.needs_fine_poles
             ? Poles{fine_poles, fine_poles + std::extent_v<decltype(fine_poles)>}
             : Poles{coarse_poles, coarse_poles + std::extent_v<decltype(coarse_poles)>};
}

// sum + weight·above/below
template <class V> Complex<V> add_pair(const Complex<V>& sum, double weight, const Ratio<V>& pair) {
  return times_plus(V(weight) / norm(pair.below), times_conjugate(pair.above, pair.below), sum);
}

// A at a few vectors of points. Each step is taken for all of them in turn, since one vector's
// roots and divisions form a chain too long for a processor to overlap with the next one's.
template <class V> class CoreRun {
public:
  static constexpr std::size_t most_vectors = 64 / width<V>;

  [[nodiscard]] std::size_t size() const { return size_; }
  void push(const V& u_im) { t_im_[size_++] = u_im; }
  const Complex<V>& operator[](std::size_t i) const { return a_[i]; }

  [[gnu::noinline, gnu::flatten]] void evaluate(const ScaledHtLine& given) {
    const ScaledHtLine line = given;
    const std::size_t size = size_;
    for (std::size_t i = 0; i < size; ++i) {
      const CorePoint<V> at(line, t_im_[i]);
      t_im_[i] = at.t.im;
      r_[i] = at.r;
      a_[i] = {V(0.0), V(0.0)};
    }
    // Only Im T differs between points, so each polynomial in T and C is linear in that.
    const Complex<double> c{line.gamma2, line.delta2};
    const Complex<double> t{real_part_of_t(line), 0};
    for (const tables::PolePair pair : poles_for(line)) {
      const Complex<V> w0 = broadcast<V>(times_plus(pair.norm, c, t));
      const Complex<V> above0 = broadcast<V>(times_plus(pair.c_factor, c, t));
      const Complex<V> rest0 = broadcast<V>(
          times_plus(pair.sum2 * t.re, c, {pair.norm * line.doppler * line.doppler, 0}));
      const Complex<V> rest1 = broadcast<V>(pair.sum2 * Complex<double>{-c.im, c.re});
      for (std::size_t i = 0; i < size; ++i) {
        const V t_im = t_im_[i];
        const Complex<V> r = r_[i];
        const Complex<V> w{w0.re, w0.im + t_im};
        const Complex<V> below =
            times_plus(w, times_plus(V(pair.sum), r, w), times_plus(t_im, rest1, rest0));
        const Complex<V> above = times_plus(V(pair.r_factor), r, {above0.re, above0.im + t_im});
        a_[i] = add_pair<V>(a_[i], pair.weight, {above, below});
      }
    }
  }

private:
  V t_im_[most_vectors];
  Complex<V> r_[most_vectors], a_[most_vectors];
  std::size_t size_ = 0;
};

// The part of A that is even in R, which is A less its Gaussian term. Beside the imaginary axis
// its real part is proportional to the widths, so the fit's error in that shrinks with them.
template <class V> Complex<V> even_pole_sum(const ScaledHtLine& line, const CorePoint<V>& at) {
  Complex<V> sum{V(0.0), V(0.0)};
  for (const tables::PolePair& pair : poles_for(line)) {
    const Complex<V> w = times_plus(V(pair.norm), at.c, at.t);
    const Complex<V> rest{fma(V(pair.sum2), at.tc.re, V(pair.norm) * at.d2),
                          V(pair.sum2) * at.tc.im};
    const Complex<V> even = times_plus(w, w, rest);
    const Complex<V> w_r2 = w * at.r2;
    const Complex<V> above = times_plus(times_plus(V(pair.c_factor), at.c, at.t), even,
                                        V(-pair.r_factor * pair.sum) * w_r2);
    sum = add_pair<V>(sum, pair.weight, {above, times_plus(V(-pair.sum2), w * w_r2, even * even)});
  }
  return sum;
}

template <class V> Ratio<V> core_ratio(const ScaledHtLine& line, const Complex<V>& a) {
  const Complex<V> minus_n = broadcast<V>({-line.narrowing, -line.narrowing_shift});
  return {a, times_plus(minus_n, a, {V(1.0), V(0.0)})};
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
