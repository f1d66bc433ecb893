// πI within the far wing's border, for a vector whose lanes may lie in any regions. Each region
// present is evaluated, and the lanes are blended.
#pragma once

#include "kernels/lines/hartmann_tran/gaussian_term.hpp"
#include "kernels/lines/hartmann_tran/wing.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

template <class V> Complex<V> divided(const Ratio<V>& ratio) {
  // A line with narrowing_shift alone has a pole on the axis. No other norm comes near this.
  constexpr double least_norm = 1e-120;
  const V below =
      fma(ratio.below.re, ratio.below.re, fma(ratio.below.im, ratio.below.im, V(least_norm)));
  return (V(1.0) / below) * times_conjugate(ratio.above, ratio.below);
}

template <class V> class NearField {
public:
  explicit NearField(const ScaledHtLine& line) : line_(line), moments_(line) {}

  [[nodiscard]] Complex<V> u_at(const V& x) const {
    return {V(line_.gamma0 + line_.narrowing), V(line_.narrowing_shift) - x};
  }

  Complex<V> operator()(const V& x) {
    const V border(line_.borders[ht_wing_regions - 1]);
    const Complex<V> u = u_at(x);
    const V u_norm = norm(u);
    const Choice in_wing = border <= u_norm;
    if (!any(in_wing)) {
      return divided(core_ratio(line_, core(u.im, u_norm)));
    }
    const Complex<V> q = series_variable(u, max(u_norm, border));
    Complex<V> m = wing_series(line_, moments_, q, u_norm, in_wing);
    if (any(both(in_wing, u_norm < V(line_.gaussian_end)))) {
      m = with_gaussian(m, x);
    }
    Ratio<V> ratio = wing_ratio(line_, x, m);
    if (!all(in_wing)) {
      // The wing's lanes move to U's nearest approach, where nothing overflows.
      const Ratio<V> inner =
          core_ratio(line_, core(select(in_wing, V(0.0), u.im), select(in_wing, V(0.0), u_norm)));
      ratio = {blend(in_wing, ratio.above, inner.above), blend(in_wing, ratio.below, inner.below)};
    }
    return divided(ratio);
  }

  // The same where every lane is in the outermost region, and clear of the Gaussian.
  Complex<V> outer_wing(const V& x) {
    constexpr int order = ht_wing_orders[0];
    moments_.need(order);
    const Complex<V> u = u_at(x);
    const Complex<V> q = series_variable(u, norm(u));
    const Complex<V> m = horner(moments_, order, 2, broadcast<V>(moments_[order]), q) * (q * q);
    return divided(wing_ratio(line_, x, m));
  }

private:
  using Choice = decltype(V(0.0) < V(0.0));

  // A.
  [[gnu::noinline, gnu::flatten]] Complex<V> core(const V& u_im, const V& u_norm) const {
    const auto plain = [&] {
      CoreRun<V> run;
      run.push(u_im);
      run.evaluate(line_);
      return run[0];
    };
    const Choice in_tail = V(line_.gaussian_start) <= u_norm;
    if (!any(in_tail)) {
      return plain();
    }
    const CorePoint<V> at(line_, u_im);
    const Complex<V> z1 = z1_at(line_, at);
    const Choice apart = both(in_tail, z1.re < V(gaussian_strip));
    if (!any(apart)) {
      return plain();
    }
    const Complex<V> split = even_pole_sum(line_, at) + gaussian(at, z1, apart);
    return all(apart) ? split : blend(apart, split, plain());
  }

  // The wing's m, for a line whose Gaussian reaches beyond the core.
  [[gnu::noinline, gnu::flatten]] Complex<V> with_gaussian(const Complex<V>& m, const V& x) const {
    Complex<V> u = u_at(x);
    const Choice within = norm(u) < V(line_.gaussian_end);
    u.im = select(within, u.im, V(0.0));
    const CorePoint<V> at(line_, u.im);
    const Complex<V> z1 = z1_at(line_, at);
    const Choice wanted = both(within, z1.re < V(gaussian_strip));
    return blend(wanted, times_plus(u, gaussian(at, z1, wanted), m), m);
  }

  // One copy serves both of those.
  [[gnu::noinline, gnu::flatten]] Complex<V> gaussian(const CorePoint<V>& at, const Complex<V>& z1,
                                                      const Choice& wanted) const {
    return gaussian_term(line_, at, z1, wanted);
  }

  const ScaledHtLine& line_;
  Moments moments_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
