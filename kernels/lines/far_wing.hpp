// A line's far wing, at the nodes of panels and at grid points, with no mask pass.
//
// One convergent serves every node, so its error is smooth and interpolation does not amplify it.
#pragma once

#include "kernels/lines/panels.hpp"
#include "kernels/passes/scaled_line.hpp"
#include "kernels/regions/borders.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

class FarWing {
public:
  explicit FarWing(const ScaledLine& line) : line_(line), kernel_(line.y) {}

  // `sum` plus the profile at a distance from the centre.
  template <class V> [[nodiscard]] V added_to(V sum, V distance) const {
    const V value = kernel_(distance * V(line_.per_unit))[real];
    return fma(value, V(line_.scale), sum - V(line_.pedestal));
  }

private:
  ScaledLine line_;
  OuterKernel<tables::Standard, Quantity::voigt, double, wing_region> kernel_;
};

[[gnu::flatten]] inline void add_wing_at_points(const ScaledLine& line, const double* grid,
                                                std::size_t count, double* out) {
  using V = Lanes<double>;
  const FarWing wing(line);
  const V center(line.center);
  for (std::size_t i = 0; i < count; i += width<V>) {
    const V distance = load_up_to<V>(grid + i, count - i) - center;
    store_up_to(out + i, wing.added_to(load_up_to<V>(out + i, count - i), distance), count - i);
  }
}

// Adds every line to sums[i], for each i in `chosen`. There are from 1 to most_panels of those.
[[gnu::flatten]] inline void add_wings_at_nodes(const ScaledLine* lines, std::size_t line_count,
                                                const std::size_t* chosen, std::size_t count,
                                                const Panel* panels, NodeValues* sums) {
  using V = Lanes<double, 4>;
  using Nodes = LanesUpTo<double, node_count>;
  static_assert(most_panels * node_count % width<V> == 0);
  const std::size_t size = (count * node_count + width<V> - 1) / width<V> * width<V>;
  alignas(64) double middles[most_panels * node_count];
  alignas(64) double offsets[most_panels * node_count];
  alignas(64) double totals[most_panels * node_count];
  for (std::size_t i = 0; i < size; i += width<Nodes>) {
    const Panel panel = panels[chosen[min(i / node_count, count - 1)]];
    store(middles + i, Nodes(panel.middle));
    store(offsets + i, load<Nodes>(panel_nodes + i % node_count) * Nodes(panel.half_width));
    store(totals + i, Nodes(0.0));
  }
  for (std::size_t k = 0; k < line_count; ++k) {
    const FarWing wing(lines[k]);
    const V center(lines[k].center);
    for (std::size_t i = 0; i < size; i += width<V>) {
      // Taking the centre off first keeps the nodes exact on a fine grid far from zero.
      const V distance = load<V>(middles + i) - center + load<V>(offsets + i);
      store(totals + i, wing.added_to(load<V>(totals + i), distance));
    }
  }
  for (std::size_t i = 0; i < count * node_count; i += width<Nodes>) {
    double* const sum = sums[chosen[i / node_count]].at + i % node_count;
    store(sum, load<Nodes>(sum) + load<Nodes>(totals + i));
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
