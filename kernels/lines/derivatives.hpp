// w, w′ and w″ at one y.
//
// In the core, w′ has fits of its own, and w″ = -2(w + z·w′). That sum loses a factor of about
// |z|², so the wings differentiate the asymptotic series term by term instead.
//
// Derivatives cross zero, so with ℓ² = |z|² + ln 2 each part's error is measured against its own
// magnitude plus V/ℓ. For Im w and Im w″, V + |Im w| takes the place of V.
#pragma once

#include "kernels/lines/terms.hpp"
#include "kernels/regions/borders.hpp"

#include <array>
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

// With q = 1/z, A = Σ uₖ·q²ᵏ⁺² and B = q²·(1 + A), where uₖ = (2k + 3)!!/2ᵏ⁺¹,
//
//   w = (i/√π)·q·(1 + B/2)     w′ = -(i/√π)·B     w″ = (i/√π)·q·(2A - B)
//
// Cut after n terms, Re w″ is worst beside the real axis. There it is off by uₙ·(2n + 3)/(3·|z|²ⁿ)
// of itself, which is √2·uₙ·(2n + 3)/|z|²ⁿ⁺¹ of its scale. The lengths keep the second below 2e-5
// in the standard tier, and the first below 3e-10 in the precise one.
template <class Tier> struct WingSeries {
  static constexpr int long_terms = is_precise<Tier> ? 12 : 6;
  static constexpr int short_terms = is_precise<Tier> ? 4 : 2;
  static constexpr double short_from = is_precise<Tier> ? 1420 : 540; // in |z|²

  static constexpr auto coefficients = [] {
    std::array<double, long_terms> u{1.5};
    for (std::size_t k = 1; k < u.size(); ++k) {
      u[k] = u[k - 1] * (static_cast<double>(k) + 1.5);
    }
    return u;
  }();
};

// `Fits` is the tier whose tables serve the core.
template <class Tier, class Fits, bool dispersive> class DerivativeKernel {
  template <class V> using Result = Derivatives<dispersive, V>;
  using Series = WingSeries<Tier>;
  static constexpr double factor = std::numbers::inv_sqrtpi;

  // Where V can do without exp(-x²), w″ still has 4x² times as much of it, against a scale that is
  // x times smaller. This much farther in x² makes up for 4·27³.
  static constexpr double tail_margin = 12;

public:
  explicit DerivativeKernel(double y)
      : slopes_(y), parts_(y), y_(y), y2_(square_of_height<double>(y)),
        far_border_(lorentzian_border<Tier>(y)),
        tail_end_(y < Fits::strip.y_end ? min(inner_edge<Fits>(y) + tail_margin, Fits::last_edge)
                                        : 0) {}

  template <class V> [[nodiscard]] bool in_far_wing(const V& x) const {
    return all(Lanes<double, 1>(far_border_) <= least_of_batches(fma(x, x, V(y2_))));
  }

  // The shifted Lorentzian of first_convergent.hpp. The factors in u give Im w and w″ the next
  // term of their series too.
  template <class V> [[nodiscard]] Result<V> far_wing(const V& x) const {
    const V u = reciprocal_beside_work<Tier>(fma(x, x, V(y2_ - 1.5)));
    const V a = x * u;
    const V b = V(y_) * u;
    const V a2 = a * a;
    const V b2 = b * b;
    Result<V> w;
    w.re[0] = V(factor) * b;
    w.re[1] = V(-2 * factor) * b * a;
    w.im[1] = fma(b2, V(2 * factor), V(-factor) * u);
    w.re[2] = w.re[0] * fma(fma(u, V(3.0), V(6.0)), a2, V(-2.0) * b2);
    if constexpr (dispersive) {
      w.im[0] = a * fma(fma(u, V(factor), V(-factor)), u, V(factor));
      w.im[2] = a * fma(fma(u, V(-3 * factor), V(2 * factor)), a2, V(-6 * factor) * b2);
    }
    return w;
  }

  // For lanes in any regions, with |x| up to largest_squarable/2.
  template <class V> Result<V> operator()(const V& x) {
    const V s = fma(x, x, V(y2_));
    const auto inner = s < V(core_border<Fits>);
    Result<V> w;
    if (!all(inner)) {
      w = series(x, max(s, V(core_border<Fits>)));
      if (tail_end_ > 0) [[unlikely]] {
        add_gaussian(x, s < V(tail_end_), w);
      }
      if (const auto beyond = V(far_border_) <= s; any(beyond)) {
        w.merge(beyond, far_wing(select(beyond, x, V(far_border_))));
      }
    }
    if (any(inner)) {
      w.merge(inner, core(x, inner));
    }
    return w;
  }

private:
  template <class V> Result<V> core(const V& unmasked, const auto& inner) {
    const auto fitted = slopes_.inner_kernel(unmasked, inner);
    const V x = or_zero(inner, unmasked);
    const V y(y_);
    Result<V> w;
    w.re[0] = fitted[real];
    w.re[1] = fitted[d_dx];
    w.im[1] = V(0.0) - fitted[d_dy];
    w.re[2] = V(-2.0) * fma(y, fitted[d_dy], fma(x, fitted[d_dx], fitted[real]));
    if constexpr (dispersive) {
      w.im[0] = parts_.inner_kernel(unmasked, inner)[imag];
      w.im[2] = V(-2.0) * fma(y, fitted[d_dx], fnma(x, fitted[d_dy], w.im[0]));
    }
    return w;
  }

  template <class V> [[nodiscard]] Result<V> series(const V& x, const V& s) const {
    // q = a - ib, and p = q².
    const V r = reciprocal_beside_work<Tier>(s);
    const V a = x * r;
    const V b = V(y_) * r;
    const V p_re = fnma(b, b, a * a);
    const V p_im = V(-2.0) * a * b;
    // Real coefficients allow a real recurrence: Horner's rule modulo the quadratic whose roots are
    // q² and its conjugate. Lanes that need few terms enter the last steps with zeros, and so get
    // the bits that they have in a vector of their own.
    const V trace = p_re + p_re;
    const V norm = r * r;
    V last(0.0);
    V before(0.0);
    const auto step = [&]<int k>(Constant<k>) {
      constexpr double coefficient = Series::coefficients[k];
      const V next = fma(trace, last, fnma(norm, before, V(coefficient)));
      before = last;
      last = next;
    };
    const auto start_at = [&]<int k>(Constant<k>) {
      constexpr double highest = Series::coefficients[k + 1];
      constexpr double coefficient = Series::coefficients[k];
      before = V(highest);
      last = fma(trace, before, V(coefficient));
    };
    if (const auto near = s < V(Series::short_from); any(near)) {
      start_at(Constant<Series::long_terms - 2>{});
      count_down(Constant<Series::long_terms - 2>{}, [&]<int k>(Constant<k> index) {
        if constexpr (k + 1 == Series::short_terms) {
          last = or_zero(near, last);
          before = or_zero(near, before);
        }
        step(index);
      });
    } else {
      start_at(Constant<Series::short_terms - 2>{});
      count_down(Constant<Series::short_terms - 2>{}, step);
    }
    const V a_re = fnma(norm, before, p_re * last);
    const V a_im = p_im * last;
    const V b_re = fnma(p_im, a_im, fma(p_re, a_re, p_re));
    const V b_im = fma(p_re, a_im, fma(p_im, a_re, p_im));

    Result<V> w;
    w.re[1] = V(factor) * b_im;
    w.im[1] = V(-factor) * b_re;
    // Sets w⁽ᵏ⁾ to i·q·(re + i·im).
    const auto times_iq = [&](int k, const V& re, const V& im) {
      w.re[k] = fnma(a, im, b * re);
      if constexpr (dispersive) {
        w.im[k] = fma(b, im, a * re);
      }
    };
    times_iq(0, fma(b_re, V(factor / 2), V(factor)), V(factor / 2) * b_im);
    times_iq(2, fma(a_re, V(2 * factor), w.im[1]), fnma(a_im, V(-2 * factor), V(0.0) - w.re[1]));
    return w;
  }

  // The series lacks exp(-z²), which is real this close to the axis.
  template <class V> static void add_gaussian(const V& unmasked, const auto& mask, Result<V>& w) {
    if (any(mask)) {
      const V x = or_zero(mask, unmasked);
      const V g = gaussian<Tier>(x);
      w.re[0] = select(mask, w.re[0] + g, w.re[0]);
      w.re[1] = select(mask, fnma(x + x, g, w.re[1]), w.re[1]);
      w.re[2] = select(mask, fma(fma(x * x, V(4.0), V(-2.0)), g, w.re[2]), w.re[2]);
    }
  }

  Regions<Fits, Quantity::gradient> slopes_;
  Regions<Fits, Quantity::faddeeva> parts_;
  double y_, y2_, far_border_, tail_end_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
