// w, w′ and w″, at one y or with a y in each lane.
//
// In the core, w′ has fits of its own, and w″ = -2(w + z·w′). That sum loses a factor of about
// |z|², so the wings differentiate the asymptotic series term by term instead.
//
// Derivatives cross zero, so with ℓ² = |z|² + ln 2 each part's error is measured against its own
// magnitude plus V/ℓ. For Im w and Im w″, V + |Im w| takes the place of V.
#pragma once

#include "kernels/lines/derivative_wings.hpp"
#include "kernels/regions/lane_regions.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// `Fits` is the tier whose tables serve the core.
template <class Tier, class Fits, bool dispersive, class Y = double> class DerivativeKernel {
  template <class V> using Result = Derivatives<dispersive, V>;
  using FarWing = FarWingDerivatives<Tier, dispersive, Y>;
  using Series = SeriesDerivatives<Tier, dispersive, Y>;

  // Where V can do without exp(-x²), w″ still has 4x² times as much of it, against a scale that is
  // x times smaller. This much farther in x² makes up for 4·27³.
  static constexpr double tail_margin = 12;

public:
  // With a y in each lane, `heights` points to them, as LaneRegions asks.
  explicit DerivativeKernel(Y y, const double* heights = nullptr)
      : y_(abs(y)), y2_(square_of_height<double>(y_)), far_border_(FarWing::border(y_)),
        meets_strip_(any(y_ < Y(Fits::strip.y_end))), slopes_(regions<Quantity::gradient>(heights)),
        parts_(regions<Quantity::faddeeva>(heights)) {}

  // For lanes in any regions, with |x| up to largest_squarable/2.
  template <class V> Result<V> operator()(const V& x) {
    const V s = norm(x);
    const auto inner = s < V(core_border<Fits>);
    Result<V> w;
    if (!all(inner)) {
      w = Series(y_)(x, max(s, V(core_border<Fits>)));
      if (meets_strip_) [[unlikely]] {
        add_gaussian(x, both(s < V(tail_end()), V(y_) < V(Fits::strip.y_end)), w);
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

  template <class V> [[nodiscard]] bool in_far_wing(const V& x) const {
    return all(Lanes<double, 1>(far_border_) <= least_of_batches(norm(x)));
  }

  template <class V> [[nodiscard]] Result<V> far_wing(const V& x) const { return FarWing(y_)(x); }

  // A region holds low ≤ |x| < high, however x and |z|² round.
  struct Range {
    double low, high;
  };
  struct Ranges {
    Range core, long_series, short_series;
    double far_wing;
  };
  [[nodiscard]] Ranges ranges() const {
    constexpr double margin = 0x1p-40;
    const auto x_at = [&](double s) { return std::sqrt(max(s - y2_, 0.0)); };
    const auto range = [&](double floor, double ceiling) {
      return Range{x_at(floor * (1 + margin)), x_at(ceiling * (1 - margin))};
    };
    const double edge = meets_strip_ ? tail_end() : core_border<Fits>;
    return {range(0, core_border<Fits>), range(edge, Series::short_from),
            range(max(edge, Series::short_from), far_border_), x_at(far_border_ * (1 + margin))};
  }

  // For lanes that all lie in one of those ranges.
  template <class V> Result<V> core(const V& x) { return core(x, V(0.0) < V(1.0)); }
  template <bool is_long, class V> [[nodiscard]] Result<V> series(const V& x) const {
    return Series(y_).template of_one_length<is_long>(x, norm(x));
  }

private:
  template <Quantity quantity>
  using RegionsOf = std::conditional_t<std::is_same_v<Y, double>, Regions<Fits, quantity>,
                                       LaneRegions<Fits, quantity, Y>>;

  template <Quantity quantity>
  [[nodiscard]] RegionsOf<quantity> regions([[maybe_unused]] const double* heights) const {
    if constexpr (std::is_same_v<Y, double>) {
      return RegionsOf<quantity>(y_);
    } else {
      return {y_, heights, meets_strip_};
    }
  }

  template <class V> [[nodiscard]] V norm(const V& x) const { return fma(x, x, V(y2_)); }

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

  // In the strip, the |z|² up to which the Gaussian counts.
  [[nodiscard]] Y tail_end() const {
    return min(inner_edge<Fits>(y_) + Y(tail_margin), Y(Fits::last_edge));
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

  Y y_, y2_, far_border_;
  bool meets_strip_;
  RegionsOf<Quantity::gradient> slopes_;
  RegionsOf<Quantity::faddeeva> parts_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
