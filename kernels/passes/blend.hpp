// Evaluates vectors whose lanes lie in any regions but that of special_case(), for one y or with a
// y in each lane.
//
// Every convergent between a vector's least and greatest s runs, which unsorted input makes more
// predictable than asking for each. Their fractions are blended, so they share one reciprocal. No
// kernel sees an argument that would make it raise a floating-point flag.
#pragma once

#include "kernels/regions/borders.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// The fraction of each lane, from this region's convergent or from one farther in. `reached` tells
// whether a lane may lie in this region or beyond.
template <class Tier, Quantity quantity, int region, class V, class Extreme>
Fraction<Tier, quantity, V> blend_convergents(auto& regions, V s, Extreme least, Extreme greatest,
                                              bool reached) {
  constexpr auto floor = Tier::borders[region];
  Fraction<Tier, quantity, V> fraction{};
  bool merges = false;
  if constexpr (region + 1 < inner_region<Tier>) {
    merges = !reached || any(least < Extreme(floor));
    if (merges) {
      fraction = blend_convergents<Tier, quantity, region + 1>(
          regions, s, least, greatest, any(Extreme(Tier::borders[region + 1]) <= greatest));
    }
  }
  if (reached || !merges) {
    const auto own = regions.template convergent<region>().fraction(s);
    if (merges) {
      fraction.merge(V(floor) <= s, own);
    } else {
      fraction = own;
    }
  }
  return fraction;
}

template <class Tier, Quantity quantity, class V>
Components<quantity, V> blend(auto& regions, V x) {
  const V s = fma(x, x, V(regions.y2()));
  const V edge(regions.edge());
  const auto inner = s < edge;
  Components<quantity, V> w;
  V bounded = s;
  // The longest chain of operations starts first.
  if (any(inner)) {
    w = regions.inner_kernel(x, inner);
    if (all(inner)) {
      return w;
    }
    bounded = max(s, edge);
  }
  const auto least = least_of_batches(bounded);
  const auto greatest = greatest_of_batches(s);
  const auto keep = [&](const auto& mask, const Components<quantity, V>& own) {
    for_each_component<quantity>([&](Component c) { w[c] = select(mask, w[c], own[c]); });
  };
  // The far border is never nearer than the second convergent's floor.
  auto taken = inner;
  bool second = any(decltype(least)(Tier::borders[1]) <= greatest);
  if (second) {
    const V far(regions.far_border());
    const auto beyond = far <= s;
    if (any(beyond)) {
      const auto own = regions.template outer_kernel<0>()(select(beyond, x, far));
      if (all(beyond)) {
        return own; // NOLINT(performance-no-automatic-move): a vector has nothing to move.
      }
      keep(inner, own);
      taken = either(inner, beyond);
      bounded = min(bounded, far);
      x = select(beyond, V(0.0), x);
      // Beside a narrow line, the second convergent has no room.
      second = any(both(s < far, V(Tier::borders[1]) <= s));
    }
  }
  keep(taken,
       blend_convergents<Tier, quantity, 1>(regions, bounded, least, greatest, second).divided(x));
  return w;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
