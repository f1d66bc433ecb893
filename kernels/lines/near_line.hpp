// One line over the few hundred rising offsets of a near zone.
//
// That is too short for the general pass, which would spend its time between the regions. Here two
// convergents serve all of the wings, and only the two vectors at the core's edges are blended.
#pragma once

#include "kernels/lines/groups.hpp"
#include "kernels/passes/scaled_line.hpp"
#include "kernels/regions/borders.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Adds Re w + mixing·Im w, scaled; without mixing, `quantity` is voigt. The offsets are padded, and
// their x are below largest_near_x. There is no pedestal.
template <Quantity quantity>
[[gnu::flatten]] void add_near_line(const ScaledLine& given, double mixing, const double* offsets,
                                    std::size_t count, double* values) {
  using Tier = tables::Standard;
  constexpr bool wide = quantity == Quantity::voigt && width<Lanes<double, 4>> <= padding;
  using V = Lanes<double, wide ? 4 : 2>;
  const auto profile = [mixing](const Components<quantity, V>& w) {
    if constexpr (quantity == Quantity::voigt) {
      return w[real];
    } else {
      return fma(w[imag], V(mixing), w[real]);
    }
  };
  constexpr int inner = inner_region<Tier>;
  constexpr int wing = 2; // its region starts at 16 Doppler half-widths
  const ScaledLine line = given;
  Regions<Tier, quantity> regions(line.y);
  const auto x_at = [&](double s) { return std::sqrt(max(s - regions.y2(), 0.0)); };
  const double core_x = x_at(regions.template floor<inner - 1>());
  const double core = core_x * line.unit;
  const double far = x_at(regions.template floor<wing>()) * line.unit;

  std::size_t i = 0;
  const auto first = [&] { return offsets[i] - line.center; };
  const auto last = [&] { return offsets[i + width<V> - 1] - line.center; };
  const auto add_while = [&](auto holds, auto voigt) {
    for (; i < count && holds(); i += width<V>) {
      const V x = (load<V>(offsets + i) - V(line.center)) * V(line.per_unit);
      store(values + i, fma(voigt(x), V(line.scale), load<V>(values + i)));
    }
  };
  const auto far_kernel = regions.template outer_kernel<wing>();
  const auto in_far_wing = [&](const V& x) { return profile(far_kernel(x)); };
  add_while([&] { return last() <= -far; }, in_far_wing);
  if (far > 0) {
    const auto near_kernel = regions.template outer_kernel<inner - 1>();
    const auto in_near_wing = [&](const V& x) { return profile(near_kernel(x)); };
    add_while([&] { return last() <= -core; }, in_near_wing);
    if (core > 0 && i < count && first() < core) {
      regions.template with_kernel<inner>([&](const auto& kernel) {
        const auto in_core = [&](const V& x) {
          const auto inside = abs(x) < V(core_x);
          const V value = profile(kernel(select(inside, x, V(0.0))));
          return all(inside) ? value
                             : select(inside, value, in_near_wing(select(inside, V(core_x), x)));
        };
        add_while([&] { return first() < core; }, in_core);
      });
    }
    add_while([&] { return first() < far; }, in_near_wing);
  }
  add_while([] { return true; }, in_far_wing);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
