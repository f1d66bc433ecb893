// The borders and kernels for a y in each lane: what Regions is for one y.
#pragma once

#include "kernels/regions/borders.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, Quantity quantity, class V> class LaneRegions {
  using T = typename Tier::Real;

public:
  // `heights` points to the lanes of y. Any past the end of that array repeat the first.
  LaneRegions(V y, const T* heights, bool meets_strip)
      : y_(y), heights_(heights), meets_strip_(meets_strip) {}

  [[nodiscard]] V y2() const { return square_of_height<T>(y_); }
  [[nodiscard]] V edge() const {
    if (meets_strip_) [[unlikely]] {
      return inner_edge<Tier>(y_);
    }
    return V(core_border<Tier>);
  }
  [[nodiscard]] V far_border() const { return lorentzian_border<Tier>(y_); }

  template <int region> [[nodiscard]] auto outer_kernel() const {
    return OuterKernel<Tier, quantity, V, region>(y_);
  }

  // A higher y lies beyond the far border, and its powers could overflow.
  template <int region> [[nodiscard]] auto convergent() const {
    constexpr T highest = 2 * Tier::wing_slope;
    return OuterKernel<Tier, quantity, V, region>(min(y_, V(highest)));
  }

  [[nodiscard]] Components<quantity, V> inner_kernel(V x, const auto& mask) const {
    // The division starts first, and neither it nor y waits for the mask.
    const V t_over_c = core_variable<Tier>(x);
    const V y = min(y_, V(Tier::bands[band_count<Tier> - 1].y_end));
    x = or_zero(mask, x);
    Components<quantity, V> w;
    unsigned left = set_lanes(mask);
    if (meets_strip_) [[unlikely]] {
      w = strip(x, y);
      left &= ~set_lanes(y < V(Tier::strip.y_end));
    }
    // Neighbouring layers of an atmosphere share a band or two.
    while (left != 0) {
      const int band = band_index<Tier>(heights_[std::countr_zero(left)]);
      const auto own = core_in_lanes<Tier, quantity>(band, x, y, t_over_c);
      const auto in_band = both(V(band_floor<Tier>(band)) <= y, y < V(Tier::bands[band].y_end));
      for_each_component<quantity>([&](Component c) { w[c] = select(in_band, own[c], w[c]); });
      left &= ~set_lanes(in_band);
    }
    return w;
  }

private:
  [[gnu::noinline, gnu::flatten]] static Components<quantity, V> strip(V x, V y) {
    return DawsonStrip<Tier, quantity, V>(y)(x);
  }

  V y_;
  const T* heights_;
  bool meets_strip_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
