// A line's values at the nodes of panels that lie in its far wing.
//
// One convergent serves every node, so its error is smooth and interpolation does not amplify it.
#pragma once

#include "kernels/arguments.hpp"
#include "kernels/regions.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Adds the line to sums[i] for each i in `chosen`.
[[gnu::flatten]] inline void add_far_wing(const ScaledLine& line, const std::size_t* chosen,
                                          std::size_t count, const Panel* panels,
                                          NodeValues* sums) {
  using V = LanesUpTo<double, node_count>;
  const OuterKernel<tables::Standard, Want::value, double, wing_region> kernel(line.y);
  const double center = line.center;
  const V per_unit(line.per_unit);
  const V scale(line.scale);
  const V pedestal(line.pedestal);
  for (std::size_t k = 0; k < count; ++k) {
    const Panel panel = panels[chosen[k]];
    double* const sum = sums[chosen[k]].at;
    for (std::size_t node = 0; node < node_count; node += width<V>) {
      // Taking the centre off first keeps the nodes exact on a fine grid far from zero.
      const V x = fma(load<V>(panel_nodes + node), V(panel.half_width), V(panel.middle - center)) *
                  per_unit;
      const V value = kernel(x)[real];
      store(sum + node, fma(value, scale, load<V>(sum + node) - pedestal));
    }
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
