// A line that collisions dominate, by Gauss–Hermite quadrature. It is core.hpp's sum with poles on
// the imaginary axis, where R drops out:
//   A = Σ weight·(T - x²C)/((T + x²C)² + x²d²), over the positive nodes x.
#pragma once

#include "kernels/lines/hartmann_tran/far_field.hpp"
#include "kernels/lines/hartmann_tran/near_field.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// HtKernels::add_broad.
[[gnu::flatten]] inline void add_broad(const ScaledHtLine& given, const double* grid,
                                       std::size_t count, double* out) {
  using V = Lanes<double>;
  const ScaledHtLine line = given;
  const Complex<double> c{line.gamma2, line.delta2};
  const Complex<double> t{real_part_of_t(line), line.narrowing_shift - 1.5 * line.delta2};
  // Each node's terms at the centre. Only the imaginary parts of T + x²C and T - x²C vary.
  struct Term {
    double weight, w_im, twice_w_re, below_re;
    Complex<double> above;
  };
  constexpr std::size_t nodes = std::extent_v<decltype(tables::hermite_nodes)>;
  Term terms[nodes];
  for (std::size_t k = 0; k < nodes; ++k) {
    const auto [x2, weight] = tables::hermite_nodes[k];
    const Complex<double> w = times_plus(x2, c, t);
    terms[k] = {weight, w.im, 2 * w.re, w.re * w.re + x2 * line.doppler * line.doppler,
                weight * times_plus(-x2, c, t)};
  }
  for (std::size_t i = 0; i < count; i += width<V>) {
    const V offset = load_up_to<V>(grid + i, count - i) - V(line.center);
    const V x = offset * V(line.per_unit);
    Complex<V> a{V(0.0), V(0.0)};
    for (const Term& term : terms) {
      const V w_im = V(term.w_im) - x;
      a = add_pair<V>(a, 1,
                      {{V(term.above.re), fnma(V(term.weight), x, V(term.above.im))},
                       {fnma(w_im, w_im, V(term.below_re)), V(term.twice_w_re) * w_im}});
    }
    const Complex<V> value = divided(core_ratio(line, a));
    const V profile = fma(value.im, V(line.im_weight), value.re * V(line.re_weight));
    add_less_pedestal(line, offset, profile, out + i, count - i);
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
