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

// The inner edge for every y above the strip.
template <class Tier> inline constexpr auto core_border = Tier::borders[inner_region<Tier> - 1];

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
  explicit Regions(T y) : y_(capped_abs<T>(y)) {}

  [[nodiscard]] T y2() const { return square_of_height<T>(y_); }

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
      return max(Tier::borders[region], edge());
    }
  }
  template <int region> [[nodiscard]] T ceiling() const { return floor<region - 1>(); }
  [[nodiscard]] T edge() const {
    if (in_strip()) [[unlikely]] {
      return inner_edge<Tier>(y_);
    }
    return core_border<Tier>;
  }
  [[nodiscard]] T far_border() const { return floor<0>(); }

  template <int region> [[nodiscard]] auto outer_kernel() const {
    return OuterKernel<Tier, quantity, T, region>(y_);
  }

  template <int region> [[nodiscard]] auto convergent() const { return outer_kernel<region>(); }

  // The strip or the core, in the lanes of the mask.
  template <class V> Components<quantity, V> inner_kernel(V x, const auto& mask) {
    if (in_strip()) [[unlikely]] {
      return DawsonStrip<Tier, quantity, T>(y_)(or_zero(mask, x));
    }
    const auto& kernel = core();
    // The division does not wait for the mask.
    return kernel(or_zero(mask, x), core_variable<Tier>(x));
  }

  template <class V> [[nodiscard]] bool core_holds(V x) const {
    return !in_strip() &&
           all(greatest_of_batches(fma(x, x, V(y2()))) < Lanes<T, 1>(core_border<Tier>));
  }

  // It is collapsed when a point first needs it.
  const auto& core() {
    if (!core_) [[unlikely]] {
      build_core();
    }
    return *core_;
  }

  // Calls use(kernel).
  template <int region> void with_kernel(auto use) {
    if constexpr (region < inner) {
      use(outer_kernel<region>());
    } else if (in_strip()) {
      use(DawsonStrip<Tier, quantity, T>(y_));
    } else {
      use(core());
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

  // A call of its own, unless collapsing is one already.
  void build_core() requires(unrolls<Tier, quantity>) { core_.emplace(y_); }
  [[gnu::noinline, gnu::flatten]] void build_core() requires(!unrolls<Tier, quantity>) {
    core_.emplace(y_);
  }

  T y_;
  std::optional<ChebyshevCore<Tier, quantity>> core_;
};

// The same for a long array, which repays keeping the convergents' coefficients too.
template <class Tier, Quantity quantity> class KeptRegions : public Regions<Tier, quantity> {
  // From `region` out to the second convergent.
  template <int region> struct Kept {
    std::optional<OuterKernel<Tier, quantity, typename Tier::Real, region>> kernel;
    std::conditional_t<region == 1, bool, Kept<region - 1>> farther;
  };

public:
  using Regions<Tier, quantity>::Regions;

  template <int region> const auto& convergent() { return find<region>(kept_); }

private:
  template <int wanted, int region> const auto& find(Kept<region>& kept) {
    if constexpr (wanted != region) {
      return find<wanted>(kept.farther);
    } else {
      if (!kept.kernel) [[unlikely]] {
        kept.kernel.emplace(this->template outer_kernel<region>());
      }
      return *kept.kernel;
    }
  }

  Kept<inner_region<Tier> - 1> kept_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
