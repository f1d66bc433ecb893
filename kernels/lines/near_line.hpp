// One plain line over the few dozen or few hundred rising offsets of a near zone.
//
// That is too short for the general pass, which would spend its time between the regions. Here two
// convergents serve all of the wings. The core's vectors start at its first offset, so that no
// offset is evaluated by two kernels.
#pragma once

#include "kernels/lines/groups.hpp"
#include "kernels/passes/scaled_line.hpp"
#include "kernels/regions/borders.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// The offsets are padded, and their x are below largest_near_x. There is no pedestal.
[[gnu::flatten]] inline void add_near_line(const ScaledLine& given, const double* offsets,
                                           std::size_t count, double* values) {
  using Tier = tables::Standard;
  using V = Lanes<double, 2>;
  constexpr int inner = inner_region<Tier>;
  constexpr int wing = 2; // its region starts at 16 Doppler half-widths
  const ScaledLine line = given;
  Regions<Tier, Quantity::voigt> regions(line.y);
  const auto x_at = [&](double s) { return std::sqrt(max(s - regions.y2(), 0.0)); };
  const double core_x = x_at(regions.floor<inner - 1>());
  const double core = core_x * line.unit;
  const double far = x_at(regions.floor<wing>()) * line.unit;

  std::size_t i = 0;
  const auto first = [&] { return offsets[i] - line.center; };
  const auto last = [&] { return offsets[i + width<V> - 1] - line.center; };
  const auto x_here = [&] { return (load<V>(offsets + i) - V(line.center)) * V(line.per_unit); };
  const auto add = [&](const auto& kernel, const V& x, const V& scale) {
    store(values + i, fma(kernel(x)[real], scale, load<V>(values + i)));
  };
  const auto add_while = [&](auto holds, const auto& kernel) {
    for (; i < count && holds(); i += width<V>) {
      add(kernel, x_here(), V(line.scale));
    }
  };
  // Adds all that lies below an x, and stops exactly there.
  const auto add_below = [&](double end, const auto& kernel) {
    for (int lanes = width<V>; i < count && lanes == width<V>; i += lanes) {
      const V x = x_here();
      const auto is_below = x < V(end);
      lanes = std::countr_one(set_lanes(is_below));
      if (lanes == width<V>) {
        add(kernel, x, V(line.scale));
      } else if (lanes > 0) {
        add(kernel, min(x, V(end)), or_zero(is_below, V(line.scale)));
      }
    }
  };

  const auto far_kernel = regions.outer_kernel<wing>();
  add_while([&] { return last() <= -far; }, far_kernel);
  if (far > 0) {
    const auto near_kernel = regions.outer_kernel<inner - 1>();
    if (core > 0) {
      add_below(-core_x, near_kernel);
      if (i < count && first() < 2 * core) {
        regions.with_kernel<inner>([&](const auto& kernel) { add_below(core_x, kernel); });
      }
    }
    add_while([&] { return first() < far; }, near_kernel);
  }
  add_while([] { return true; }, far_kernel);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
