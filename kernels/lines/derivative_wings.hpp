// w, w′ and w″ outside the core, where each needs a series of its own.
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lines/terms.hpp"
#include "kernels/regions/first_convergent.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// The parts of w⁽ᵏ⁾. Unless `dispersive` is set, im[0] and im[2] hold nothing.
template <bool dispersive, class V> struct Derivatives {
  V re[Terms::count]{}, im[Terms::count]{};

  static constexpr bool has_im(int order) { return dispersive || order == 1; }

  // Takes the other's lanes where `mask` is set.
  void merge(const auto& mask, const Derivatives& other) {
    count_down(Constant<Terms::count>{}, [&]<int k>(Constant<k>) {
      re[k] = select(mask, other.re[k], re[k]);
      if constexpr (has_im(k)) {
        im[k] = select(mask, other.im[k], im[k]);
      }
    });
  }
};

// The shifted Lorentzian of first_convergent.hpp. With u = 1/(|z|² - 3/2), each
// part is right to the first order in u beside the real axis, and to leading order everywhere.
template <class Tier, bool dispersive, class Y> class FarWingDerivatives {
  static constexpr double factor = std::numbers::inv_sqrtpi;

public:
  // The |z|² from which it holds. The precise tier's own border serves 1e-13, but here 1e-9 is
  // enough. Re w″ is the worst part, and is off by about (14y² + 11)/|z|⁴ of itself.
  static Y border(Y y) {
    if constexpr (is_precise<Tier>) {
      constexpr double slope = 2.5e5;
      return Y(slope) * min(max(y, Y(1.0)), Y(slope));
    } else {
      return lorentzian_border<Tier>(y);
    }
  }

  explicit FarWingDerivatives(Y y) : y_(y), y2_(square_of_height<double>(y)) {}

  template <class V> Derivatives<dispersive, V> operator()(const V& x) const {
    const V u = reciprocal_beside_work<Tier>(fma(x, x, V(y2_ - Y(1.5))));
    const V minus_2v = V(y_ * Y(-2 * factor)) * u;
    const V xu = x * u;
    Derivatives<dispersive, V> w;
    w.re[0] = V(-0.5) * minus_2v;
    w.re[1] = xu * minus_2v;
    w.im[1] = fnma(V(y_), minus_2v, V(-factor)) * u;
    w.re[2] = minus_2v * u * fma(V(fma(y2_, Y(4.0), Y(-6.0))), u, V(-3.0));
    if constexpr (dispersive) {
      w.im[0] = xu * fma(fma(u, V(factor), V(-factor)), u, V(factor));
      w.im[2] = xu * u * fma(V(y2_ * Y(-8 * factor)), u, V(2 * factor));
    }
    return w;
  }

private:
  Y y_, y2_;
};

template <int k> inline constexpr double series_coefficient = (k + 0.5) * series_coefficient<k - 1>;
template <> inline constexpr double series_coefficient<0> = std::numbers::inv_sqrtpi;

// The asymptotic series. With q = 1/z, p = q², and B = Σ bₖ·pᵏ⁺¹ where bₖ = (2k + 1)!!/(2ᵏ·√π),
//
//   w = iq·(1/√π + B/2)     w′ = -iB     w″ = iq·Σ (2bₖ₊₁ - bₖ)·pᵏ⁺¹
//
// The coefficients are real, so Horner's rule can run in real numbers, modulo the quadratic whose
// roots are p and its conjugate. After step k, Σ bₖ₊ⱼ·pʲ⁺¹ = p·last - |p|²·second.
template <class V> struct WingHorner {
  V r, norm, p_re, trace; // |p|, |p|², Re p and twice that
  V last{}, second{}, third{};

  WingHorner(const V& modulus, const V& y2)
      : r(modulus), norm(r * r), p_re(fnma(y2 + y2, norm, r)), trace(p_re + p_re) {}

  // Takes the steps from n down to `end`, of a series whose last coefficient is bₙ.
  template <int n, int end> void start() {
    second = V(series_coefficient<n>);
    last = fma(trace, second, V(series_coefficient<n - 1>));
    resume<n - 2, end>();
  }

  template <int first, int end> void resume() {
    count_down(Constant<first - end + 1>{}, [&]<int k>(Constant<k>) {
      third = second;
      second = last;
      last = fma(trace, second, fnma(norm, third, V(series_coefficient<end + k>)));
    });
  }

  // The parts of w′, after step 0.
  [[nodiscard]] V slope_re(const V& x, const V& y) const { return y * V(-2.0) * x * norm * last; }
  [[nodiscard]] V slope_im() const { return fnma(p_re, last, norm * second); }
};

// Cut after bₙ, Re w″ is worst beside the real axis. With e = √π·bₙ₊₁·(2n + 3)/|z|²ⁿ, it is off
// there by e/3 of itself, which is at most √2·e/|z| of its scale. The lengths keep the second below
// 2e-5 in the standard tier, and the first below 3e-10 in the precise one.
template <class Tier, bool dispersive, class Y> class SeriesDerivatives {
  static constexpr double factor = std::numbers::inv_sqrtpi;
  static constexpr int last_of_long = is_precise<Tier> ? 12 : 6;
  static constexpr int last_of_short = is_precise<Tier> ? 4 : 2;

public:
  static constexpr double short_from = is_precise<Tier> ? 1420 : 540; // in |z|²

  explicit SeriesDerivatives(Y y) : y_(y), y2_(square_of_height<double>(y)) {}

  // For lanes whose s = |z|² are all below short_from, or none.
  template <bool is_long, class V>
  [[nodiscard]] Derivatives<dispersive, V> of_one_length(const V& x, const V& s) const {
    WingHorner<V> sum(reciprocal_beside_work<Tier>(s), V(y2_));
    sum.template start<(is_long ? last_of_long : last_of_short), 0>();
    return parts(x, sum);
  }

  template <class V> Derivatives<dispersive, V> operator()(const V& x, const V& s) const {
    WingHorner<V> sum(reciprocal_beside_work<Tier>(s), V(y2_));
    if (const auto near = s < V(short_from); any(near)) {
      // The other lanes enter the last steps with zeros, and so get the short series' bits.
      sum.template start<last_of_long, last_of_short + 1>();
      sum.last = or_zero(near, sum.last);
      sum.second = or_zero(near, sum.second);
      sum.template resume<last_of_short, 0>();
    } else {
      sum.template start<last_of_short, 0>();
    }
    return parts(x, sum);
  }

private:
  template <class V>
  [[nodiscard]] Derivatives<dispersive, V> parts(const V& x, const WingHorner<V>& sum) const {
    Derivatives<dispersive, V> w;
    w.re[1] = sum.slope_re(x, V(y_));
    w.im[1] = sum.slope_im();
    // iq·(a·p + b) = y·|p|·(a·(trace + |p|) + b) + i·x·|p|·(a·(trace - |p|) + b)
    const auto times_iq = [&](int k, const V& a, const V& b) {
      w.re[k] = V(y_) * sum.r * fma(a, sum.trace + sum.r, b);
      if constexpr (dispersive) {
        w.im[k] = x * sum.r * fma(a, sum.trace - sum.r, b);
      }
    };
    times_iq(0, V(0.5) * sum.last, fma(sum.norm * sum.second, V(-0.5), V(factor)));
    times_iq(2, sum.second + sum.second - sum.last, sum.norm * fnma(V(2.0), sum.third, sum.second));
    return w;
  }

  Y y_, y2_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
