// The derivatives of a cell's single lines, over the rising offsets of its near zone.
//
// Only w′ is approximated: by its two fits in the core, and by the asymptotic series outside. With
// a = 2/√π, the rest follows from the differential equation:
//
//   w = (ia - w′)/(2z)     w″ = -2(w + z·w′)
//
// The first cancels only near z = 0, where the Taylor series takes over. The second loses a factor
// of |z| against the scale of derivatives.hpp, which the series' length and an exact 1/|z|² repay.
#pragma once

#include "kernels/lines/derivative_wings.hpp"
#include "kernels/lines/lines_in_lanes.hpp"
#include "kernels/regions/borders.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class V> struct ValueAndSlope { ComplexLanes<V> w, slope; };

template <class Fits> class NearSlopes {
  static constexpr double a = 2 * std::numbers::inv_sqrtpi;
  static constexpr int last_of_series = 6;
  // In |z|². The Taylor series' first missing term, and the fits' error over 2|z|, are 6e-6 there.
  static constexpr double taylor_border = 1.0 / 16;

public:
  // Rounding would show farther out, and the strip below the core needs its Gaussian in the wings.
  static bool suits(double y, double farthest_x) {
    return y >= Fits::strip.y_end && farthest_x < 1e8;
  }

  explicit NearSlopes(double y) : y_(y), y2_(y * y) {
    if (y2_ < core_border<Fits>) {
      band_ = &Fits::bands[band_index<Fits>(y)];
      collapse_fit(d_dx, coefficients_[0]);
      collapse_fit(d_dy, coefficients_[1]);
    }
  }

  // Calls use(i, x, ValueAndSlope) for each vector of offsets, where x = offset·per_unit - shift.
  void for_each_vector(double per_unit, double shift, const double* offsets, std::size_t count,
                       auto use) const {
    using V = Lanes<double>;
    // More batches hide more of the series' latency.
    using Wide = Lanes<double, is_avx512 ? 4 : 3>;
    std::size_t i = 0;
    const auto x_at = [&]<class W>(W) { return fma(load<W>(offsets + i), W(per_unit), W(-shift)); };
    const auto wing_while = [&]<class W>(W lanes, auto holds) {
      for (; i + width<W> < count + width<V> && holds(width<W>); i += width<W>) {
        const W x = x_at(lanes);
        const W r = W(1.0) / fma(x, x, W(y2_));
        use(i, x, with_value(x, r, series(x, r)));
      }
    };
    const auto wing = [&](auto holds) {
      wing_while(Wide(0.0), holds);
      wing_while(V(0.0), holds);
    };
    if (band_ != nullptr) {
      const double edge = std::sqrt(core_border<Fits> - y2_);
      wing([&](std::size_t lanes) { return offsets[i + lanes - 1] * per_unit - shift <= -edge; });
      for (; i < count && offsets[i] * per_unit - shift < edge; i += width<V>) {
        use(i, x_at(V(0.0)), anywhere(x_at(V(0.0))));
      }
    }
    wing([](std::size_t) { return true; });
  }

private:
  // Zeros give both fits one length.
  void collapse_fit(Component component, double* out) {
    const tables::Fit& fit = band_->fits[component];
    collapse<Fits, 2>(AnyFit{fit}, y_ - band_->y_center, out);
    for (int k = 0; k < most_zeros; ++k) {
      out[fit.t_terms + k] = 0;
    }
    terms_ = max(terms_, int{fit.t_terms});
  }

  template <class V> [[nodiscard]] ValueAndSlope<V> anywhere(const V& x) const {
    const V s = fma(x, x, V(y2_));
    const V r = V(1.0) / max(s, V(taylor_border));
    const auto inner = s < V(core_border<Fits>);
    ComplexLanes<V> slope = core(or_zero(inner, x));
    if (!all(inner)) {
      const ComplexLanes<V> outer = series(x, r);
      slope = {select(inner, slope.re, outer.re), select(inner, slope.im, outer.im)};
    }
    ValueAndSlope<V> result = with_value(x, r, slope);
    if (const auto central = s < V(taylor_border); any(central)) {
      const ComplexLanes<V> w = taylor(or_zero(central, x));
      result.w = {select(central, w.re, result.w.re), select(central, w.im, result.w.im)};
    }
    return result;
  }

  // Here r = 1/|z|².
  template <class V>
  [[nodiscard]] ValueAndSlope<V> with_value(const V& x, const V& r,
                                            const ComplexLanes<V>& slope) const {
    const V half = V(0.5) * r;
    const V rest = V(a) - slope.im;
    return {{half * fnma(x, slope.re, V(y_) * rest), half * fma(x, rest, V(y_) * slope.re)}, slope};
  }

  // As in SeriesDerivatives.
  template <class V> [[nodiscard]] ComplexLanes<V> series(const V& x, const V& r) const {
    WingHorner<V> sum(r, V(y2_));
    sum.template start<last_of_series, 0>();
    return {sum.slope_re(x, V(y_)), sum.slope_im()};
  }

  template <class V> [[nodiscard]] ComplexLanes<V> core(const V& x) const {
    const auto fitted = core_formulas<Fits, Quantity::gradient>(
        *band_, x, V(y_), core_variable<Fits>(x), [&](Component component, const V& tau) {
          return component == real
                     ? V(0.0)
                     : polynomial(coefficients_[component - d_dx], terms_ / 2 - 1, tau);
        });
    return {fitted[d_dx], V(0.0) - fitted[d_dy]};
  }

  // w = Σ (iz)ⁿ/Γ(n/2 + 1)
  template <class V> [[nodiscard]] ComplexLanes<V> taylor(const V& x) const {
    constexpr double terms[] = {1, a, 1, 2 * a / 3, 0.5, 4 * a / 15, 1.0 / 6};
    ComplexLanes<V> sum{V(terms[6]), V(0.0)};
    count_down(Constant<6>{}, [&](int n) { sum = fma(sum, {V(-y_), x}, {V(terms[n]), V(0.0)}); });
    return sum;
  }

  static constexpr int most_zeros = 6;

  double y_, y2_;
  const tables::Band<double>* band_ = nullptr; // if the line has a core
  int terms_ = 0;
  double coefficients_[2][Fits::most_terms + 8];
};

// Calls use(terms, factors, for_each_vector) for each line that suits, and returns those. Term k
// times factors[k] is the coefficient of w⁽ᵏ⁾.
template <class Fits>
LineSet for_each_near_line(const LineArrays& lines, double origin, const double* offsets,
                           std::size_t count, auto use) {
  const double farthest = max(-offsets[0], offsets[count - 1]);
  LineSet taken = 0;
  for (std::size_t i = 0; i < lines.count; ++i) {
    // As scaled() does.
    const double lorentz = lines.lorentz_hwhm[i];
    const double per_unit = sqrt_ln2 / max(lines.doppler_hwhm[i], lorentz * (sqrt_ln2 / largest_y));
    const double center = lines.center[i] - origin;
    if (NearSlopes<Fits>::suits(lorentz * per_unit, (abs(center) + farthest) * per_unit)) {
      const NearSlopes<Fits> slopes(lorentz * per_unit);
      const double ratio = (lines.doppler_hwhm[i] + lorentz) * per_unit;
      const double scale = per_unit * std::numbers::inv_sqrtpi;
      const double factors[] = {scale, scale * ratio, scale * ratio * ratio};
      use(lines.terms[lines.place[i]], factors, lorentz * per_unit, [&](auto visit) {
        slopes.for_each_vector(per_unit, center * per_unit, offsets, count, visit);
      });
      taken |= LineSet{1} << i;
    }
  }
  return taken;
}

// These take at most most_near_lines lines, and padded arrays. There is no pedestal.
template <class Fits>
SIMDVOIGT_LOOP LineSet add_near_derivatives(const LineArrays& lines, double origin,
                                            const double* offsets, std::size_t count,
                                            double* values) {
  const auto add = [&](const Terms& terms, const double* factors, double y, auto for_each_vector) {
    using Number = ComplexLanes<double>;
    // The line adds Re(of_w·w + (of_slope + per_x·x)·w′).
    const Number per_x{-2 * factors[2] * terms.re[2], -2 * factors[2] * terms.im[2]};
    const Number of_w{factors[0] * terms.re[0] + per_x.re, factors[0] * terms.im[0] + per_x.im};
    const Number of_slope{factors[1] * terms.re[1] - y * per_x.im,
                          factors[1] * terms.im[1] + y * per_x.re};
    for_each_vector([&]<class V>(std::size_t i, const V& x, const ValueAndSlope<V>& own) {
      const V slope = fnma(fma(x, V(per_x.im), V(of_slope.im)), own.slope.im,
                           fma(x, V(per_x.re), V(of_slope.re)) * own.slope.re);
      store(values + i,
            fma(own.w.re, V(of_w.re), fnma(own.w.im, V(of_w.im), slope)) + load<V>(values + i));
    });
  };
  return for_each_near_line<Fits>(lines, origin, offsets, count, add);
}

template <class Fits>
SIMDVOIGT_LOOP LineSet weigh_near_derivatives(const LineArrays& lines, double origin,
                                              const double* offsets, std::size_t count,
                                              double* weights) {
  const auto weigh = [&](Terms& terms, const double* factors, double y, auto for_each_vector) {
    // The weighted sums of w, w′ and x·w′, and room for whole batches of them.
    OneBatch rows[8];
    count_down(Constant<8>{}, [&](int k) { rows[k] = OneBatch(0.0); });
    for_each_vector([&]<class V>(std::size_t i, const V& x, const ValueAndSlope<V>& own) {
      const V weight = load<V>(weights + i);
      const auto add = [&](int k, const V& factor, const ComplexLanes<V>& value) {
        add_products(factor, value.re, rows[k]);
        add_products(factor, value.im, rows[k + 1]);
      };
      add(0, weight, own.w);
      add(2, weight, own.slope);
      add(4, weight * x, own.slope);
    });
    double sums[8];
    count_down(Constant<8 / width<OneBatch>>{}, [&](std::size_t k) {
      store(sums + k * width<OneBatch>, sums_of_rows(rows + k * width<OneBatch>));
    });
    const auto [w_re, w_im, slope_re, slope_im, x_slope_re, x_slope_im, none, nothing] = sums;
    const Terms own{{w_re, slope_re, -2 * (w_re + x_slope_re - y * slope_im)},
                    {w_im, slope_im, -2 * (w_im + x_slope_im + y * slope_re)}};
    for (int k = 0; k < Terms::count; ++k) {
      terms.re[k] += factors[k] * own.re[k];
      terms.im[k] += factors[k] * own.im[k];
    }
  };
  return for_each_near_line<Fits>(lines, origin, offsets, count, weigh);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
