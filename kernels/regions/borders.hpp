// The partition of the plane. Region i < inner_region is that of convergent Tier::orders[i], from
// the far wing inward. The inner region is the Dawson strip or the Chebyshev core, as y decides.
#pragma once

#include "kernels/regions/chebyshev_core.hpp"
#include "kernels/regions/dawson_strip.hpp"
#include "kernels/regions/first_convergent.hpp"
#include "kernels/regions/higher_convergents.hpp"

#include <optional>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> inline constexpr int inner_region = std::size(Tier::orders);

template <class Tier, Quantity quantity, class Y, int region>
using OuterKernel = std::conditional_t<region == 0, FirstConvergent<Tier, quantity, Y>,
                                       Convergent<Tier, quantity, Y, Tier::orders[region]>>;

// From this s = x² + y², a point is left to special_case().
template <class T> inline constexpr T special_border = largest_squarable<T>* largest_squarable<T>;

// |x|, capped where its square would overflow. NaN gives the cap.
template <class T, class V> V capped_abs(V x) {
  return select(abs(x) < V(largest_squarable<T>), abs(x), V(largest_squarable<T>));
}

// The borders and kernels for one y.
template <class Tier, Quantity quantity> class Regions {
  using T = typename Tier::Real;
  static constexpr int inner = inner_region<Tier>;

public:
  explicit Regions(T y)
      : y_(capped_abs<T>(y)), y2_(square_of_height<T>(y_)),
        edge_(in_strip() ? inner_edge<Tier>(y_) : Tier::borders[inner - 1]) {}

  [[nodiscard]] T y2() const { return y2_; }

  // A region holds floor ≤ s < ceiling. It is empty where a neighbour has grown over it.
  template <int region> [[nodiscard]] T floor() const {
    if constexpr (region < 0) {
      return special_border<T>;
    } else if constexpr (region == 0) {
      return lorentzian_border<Tier>(y_);
    } else if constexpr (region == inner) {
      return 0;
    } else if constexpr (Tier::borders[region] >= Tier::last_edge) {
      return Tier::borders[region];
    } else {
      return max(Tier::borders[region], edge_);
    }
  }
  template <int region> [[nodiscard]] T ceiling() const { return floor<region - 1>(); }

  template <int region> [[nodiscard]] auto outer_kernel() const {
    return OuterKernel<Tier, quantity, T, region>(y_);
  }

  // Calls use(kernel). The core is collapsed when a point first needs it.
  template <int region> void with_kernel(auto use) {
    if constexpr (region < inner) {
      use(outer_kernel<region>());
    } else if (in_strip()) {
      use(DawsonStrip<Tier, quantity, T>(y_));
    } else {
      if (!core_) {
        build_core();
      }
      use(*core_);
    }
  }

  // Returns use.operator()<region>() for the region that holds s.
  template <int region = 0> auto locate(T s, auto use) const {
    if constexpr (region < inner) {
      if (s < floor<region>()) {
        return locate<region + 1>(s, use);
      }
    }
    return use.template operator()<region>();
  }

private:
  [[nodiscard]] bool in_strip() const { return y_ < Tier::strip.y_end; }

  [[gnu::noinline, gnu::flatten]] void build_core() {
    core_.emplace(y_, Tier::bands[band_index<Tier>(y_)]);
  }

  T y_, y2_, edge_;
  std::optional<ChebyshevCore<Tier, quantity, T>> core_;
};

// One point, with the bits that it has in any batch.
template <class Tier, Quantity quantity, class T>
[[gnu::noinline, gnu::flatten]] Components<quantity, T> evaluate_point(T x, T y) {
  Regions<Tier, quantity> regions(y);
  const T s = fma(capped_abs<T>(x), capped_abs<T>(x), regions.y2());
  if (s >= special_border<T>) {
    return special_case<Tier, quantity>(x, abs(y));
  }
  Components<quantity, T> w;
  regions.locate(s, [&]<int region>() {
    regions.template with_kernel<region>([&](const auto& kernel) { w = kernel(x); });
  });
  return w;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
