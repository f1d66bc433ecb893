// The near wings, as a series in 1/U, where U = Γ₀ + N - ix.
//
// A is the mean of 1/(U + L), where L = C·(|u|² - 3/2) + i·d·u_z has a mean of zero. So
// U·A = 1 + m, with m = Σ μₙ·(-1/U)ⁿ over L's moments from n = 2, and
//   πI = (1 + m)/(Γ₀ - ix - N·m).
// N has left the leading term exactly, so nothing cancels however far it exceeds Γ₀.
#pragma once

#include "kernels/lines/hartmann_tran/complex.hpp"
#include "kernels/lines/hartmann_tran/scaled_ht_line.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// The mean φ(t) of exp(t·L) obeys (1 - C·t)²·φ′ = (v·t + w·t²)·φ, which makes the moments a
// recurrence.
template <class V> class MomentRule {
  using Number = Complex<V>;

public:
  // For L = c·(|u|² - 3/2) + s·u_z, given s².
  MomentRule(const Number& c, const V& s2) : c_(c), c2_(c * c) {
    v_ = {V(1.5) * c2_.re + V(0.5) * s2, V(1.5) * c2_.im};
    w_ = c * Number{V(-1.5) * c2_.re - V(0.25) * s2, V(-1.5) * c2_.im};
  }

  // The mean of L·(a + L)ⁿ for any a, from those for n - 1 and n - 2, and from the means of
  // (a + L)ⁿ⁻¹ and (a + L)ⁿ⁻².
  [[nodiscard]] Number next(double n, const Number& last, const Number& second_last,
                            const Number& last_power, const Number& second_last_power) const {
    const Number older = w_ * second_last_power - c2_ * second_last;
    return times_plus(V(2 * n) * c_, last, V(n) * times_plus(V(n - 1), older, v_ * last_power));
  }

  [[nodiscard]] Number variance() const { return v_; }

private:
  Number c_, c2_, v_{}, w_{};
};

// A line's moments, of which a call computes those that its points need.
class Moments {
public:
  explicit Moments(const ScaledHtLine& line)
      : rule_({line.gamma2, line.delta2}, -line.doppler * line.doppler) {
    of_[0] = {1, 0};
    of_[1] = {0, 0};
    of_[2] = rule_.variance();
  }

  void need(int order) {
    if (order > known_) [[unlikely]] {
      extend(order);
    }
  }

  const Complex<double>& operator[](int order) const { return of_[order]; }

private:
  [[gnu::noinline]] void extend(int order) {
    for (int n = known_; n < order; ++n) {
      of_[n + 1] = rule_.next(n, of_[n], of_[n - 1], of_[n - 1], of_[n - 2]);
    }
    known_ = order;
  }

  MomentRule<double> rule_;
  int known_ = 2;
  Complex<double> of_[ht_wing_orders[ht_wing_regions - 1] + 1];
};

// -1/U, given |U|².
template <class V> Complex<V> series_variable(const Complex<V>& u, const V& u_norm) {
  const V inverse = V(1.0) / u_norm;
  return {(V(0.0) - u.re) * inverse, u.im * inverse};
}

// Takes Horner's rule from a sum that ends with moment `from` to one that ends with moment `to`.
template <class V>
Complex<V> horner(const Moments& moments, int from, int to, Complex<V> sum, const Complex<V>& q) {
#pragma GCC unroll 8
  for (int n = from - 1; n >= to; --n) {
    sum = times_plus(sum, q, broadcast<V>(moments[n]));
  }
  return sum;
}

// m. Each lane in the wing joins the rule at its own region's order.
template <class V>
Complex<V> wing_series(const ScaledHtLine& line, Moments& moments, const Complex<V>& q,
                       const V& u_norm, const auto& in_wing) {
  int region = 0;
  while (region + 1 < ht_wing_regions && any(both(in_wing, u_norm < V(line.borders[region])))) {
    ++region;
  }
  moments.need(ht_wing_orders[region]);
  Complex<V> sum = broadcast<V>(moments[ht_wing_orders[region]]);
  for (; region > 0; --region) {
    const int next = ht_wing_orders[region - 1];
    sum = blend(u_norm < V(line.borders[region - 1]),
                horner(moments, ht_wing_orders[region], next, sum, q), broadcast<V>(moments[next]));
  }
  return horner(moments, ht_wing_orders[0], 2, sum, q) * (q * q);
}

template <class V> Ratio<V> wing_ratio(const ScaledHtLine& line, const V& x, const Complex<V>& m) {
  const Complex<V> minus_n = broadcast<V>({-line.narrowing, -line.narrowing_shift});
  return {{m.re + V(1.0), m.im}, times_plus(minus_n, m, {V(line.gamma0), V(0.0) - x})};
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
