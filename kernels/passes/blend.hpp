// Evaluates vectors whose lanes lie in any regions but that of special_case().
//
// Every region between a vector's least and greatest s runs, which unsorted input makes more
// predictable than asking for each. The convergents' fractions are blended, so they share one
// reciprocal. No kernel sees an argument that would make it raise a floating-point flag.
#pragma once

#include "kernels/regions/borders.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// The convergents from `region` out to the second. Each is built when a lane first needs it.
template <class Tier, Quantity quantity, int region> class Convergents {
  using T = typename Tier::Real;

public:
  // Some lane lies at or beyond this region's floor. Each convergent takes all such lanes, and
  // the next takes its own over.
  template <class V, class Extreme>
  void merge_into(Fraction<Tier, quantity, V>& fraction, const Regions<Tier, quantity>& regions,
                  V s, Extreme least, Extreme greatest) {
    const Extreme ceiling(regions.template ceiling<region>());
    if (any(least < ceiling)) {
      if (!kernel_) [[unlikely]] {
        kernel_.emplace(regions.template outer_kernel<region>());
      }
      fraction.merge(V(regions.template floor<region>()) <= s, kernel_->fraction(s));
    }
    if constexpr (region > 1) {
      if (any(ceiling <= greatest)) {
        farther_.merge_into(fraction, regions, s, least, greatest);
      }
    }
  }

private:
  std::optional<OuterKernel<Tier, quantity, T, region>> kernel_;
  std::conditional_t<region == 1, bool, Convergents<Tier, quantity, region - 1>> farther_;
};

template <class Tier, Quantity quantity> class Blend {
  using T = typename Tier::Real;
  static constexpr int inner = inner_region<Tier>;

public:
  template <class V> Components<quantity, V> operator()(Regions<Tier, quantity>& regions, V x) {
    const V s = fma(x, x, V(regions.y2()));
    const auto least = least_of_batches(s);
    const auto greatest = greatest_of_batches(s);
    using Extreme = std::remove_const_t<decltype(least)>;
    const T edge = regions.template ceiling<inner>();
    const T far = regions.template floor<0>();

    Components<quantity, V> w;
    const auto take = [&](auto mask, const Components<quantity, V>& own) {
      for_each_component<quantity>(
          [&](Component component) { w[component] = select(mask, own[component], w[component]); });
    };
    // The longest chain of operations starts first.
    if (any(least < Extreme(edge))) {
      regions.template with_kernel<inner>(
          [&](const auto& kernel) { w = kernel(select(s < V(edge), x, V(0.0))); });
    }
    if (any(Extreme(edge) <= greatest)) {
      if (any(least < Extreme(far))) {
        auto fraction = Fraction<Tier, quantity, V>::zero();
        convergents_.merge_into(fraction, regions, min(s, V(far)), least, greatest);
        take(V(edge) <= s, fraction.divided(select(s < V(far), x, V(0.0))));
      }
      if (any(Extreme(far) <= greatest)) {
        take(V(far) <= s, regions.template outer_kernel<0>()(select(V(far) <= s, x, V(far))));
      }
    }
    return w;
  }

private:
  Convergents<Tier, quantity, inner - 1> convergents_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
