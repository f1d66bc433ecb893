// The partition of the plane. Region i < inner_region is that of convergent Tier::orders[i], from
// the far wing inward. The inner region is the Dawson strip or the Chebyshev core, as y decides.
#pragma once

#include "kernels/chebyshev_core.hpp"
#include "kernels/convergent.hpp"
#include "kernels/dawson_strip.hpp"
#include "kernels/lorentzian.hpp"

#include <optional>
#include <tuple>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> inline constexpr int inner_region = std::size(Tier::orders);

template <class Tier, Want want, class Y, int region>
using OuterKernel =
    std::conditional_t<region == 0, Lorentzian<typename Tier::Real, want, Y>,
                       Convergent<typename Tier::Real, want, Y, Tier::orders[region]>>;

// From this s = x² + y², and for NaN, a point is left to remote_point().
template <class T> inline constexpr T remote_border = largest_tame<T>* largest_tame<T>;

// |x|, capped where its square would overflow.
template <class T, class V> V tamed(V x) { return min(abs(x), V(largest_tame<T>)); }

// The borders and kernels for one y. A kernel is built when a point first needs it, since short
// batches are common.
template <class Tier, Want want> class Regions {
  using T = typename Tier::Real;
  static constexpr int inner = inner_region<Tier>;

public:
  explicit Regions(T y) : y_(tamed<T>(y)), edge_(inner_edge<Tier>(y_)) {
    // A NaN must fail every comparison with a border.
    y2_ = std::isnan(y) ? y : y_ * y_;
  }

  // s, from an |x| that is small enough to be squared.
  template <class V> [[nodiscard]] V modulus2(V magnitude) const {
    return fma(magnitude, magnitude, V(y2_));
  }

  // A region holds floor ≤ s < ceiling. It is empty where the strip has grown over it.
  template <int region> [[nodiscard]] T floor() const {
    if constexpr (region < 0) {
      return remote_border<T>;
    } else if constexpr (region == inner) {
      return 0;
    } else if constexpr (Tier::borders[region] >= Tier::last_edge) {
      return Tier::borders[region];
    } else {
      return max(Tier::borders[region], edge_);
    }
  }
  template <int region> [[nodiscard]] T ceiling() const { return floor<region - 1>(); }

  // Calls use(kernel).
  template <int region> void with_kernel(auto use) {
    if constexpr (region == 0) {
      use(OuterKernel<Tier, want, T, 0>(y_));
    } else if constexpr (region < inner) {
      auto& kernel = std::get<region>(outer_);
      if (!kernel) [[unlikely]] {
        kernel.emplace(y_);
      }
      use(*kernel);
    } else if (y_ < Tier::strip.y_end) {
      use(DawsonStrip<Tier, want, T>(y_));
    } else {
      if (!core_) [[unlikely]] {
        build_core();
      }
      use(*core_);
    }
  }

  // Evaluates a vector whose lanes may lie in any regions, and leaves remote lanes at zero. Each
  // kernel sees only arguments of its own region, so that no lane raises a floating-point flag.
  template <class V> Parts<V> blend(V x, V s) {
    Parts<V> w;
    blend_from<0>(x, s, s < V(remote_border<T>), w);
    return w;
  }

  // Evaluates one point.
  template <int region = 0> Parts<T> point(T x, T s) {
    if constexpr (region < inner) {
      if (s < floor<region>()) {
        return point<region + 1>(x, s);
      }
    }
    Parts<T> w;
    with_kernel<region>([&](const auto& kernel) { w = kernel(x, s); });
    return w;
  }

private:
  // `open` marks the lanes in this region or farther in.
  template <int region, class V> void blend_from(V x, V s, auto open, Parts<V>& w) {
    const auto merge = [&](V own_x, V own_s) {
      with_kernel<region>([&](const auto& kernel) {
        const Parts<V> own = kernel(own_x, own_s);
        for_each_part<want>([&](Part part) { w[part] = select(open, own[part], w[part]); });
      });
    };
    if constexpr (region == inner) {
      merge(select(open, x, V(0)), s);
    } else {
      const V low(floor<region>());
      const auto deeper = s < low;
      if (!all(deeper)) {
        merge(select(open, x, V(0)), max(min(s, V(ceiling<region>())), low));
      }
      if (any(deeper)) {
        blend_from<region + 1>(x, s, deeper, w);
      }
    }
  }

  [[gnu::noinline, gnu::flatten]] void build_core() {
    core_.emplace(y_, Tier::bands[band_index<Tier>(y_)]);
  }

  template <int... region>
  static auto outer_kernels(std::integer_sequence<int, region...>)
      -> std::tuple<std::optional<OuterKernel<Tier, want, T, region>>...>;

  T y_, y2_, edge_;
  decltype(outer_kernels(std::make_integer_sequence<int, inner>{})) outer_;
  std::optional<ChebyshevCore<Tier, want, T>> core_;
};

// One point, with the bits that it has in any batch.
template <class Tier, Want want, class T> [[gnu::flatten]] Parts<T> evaluate_point(T x, T y) {
  Regions<Tier, want> regions(y);
  const T s = regions.modulus2(tamed<T>(x));
  return s < remote_border<T> ? regions.point(x, s) : remote_point<want>(x, abs(y));
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
