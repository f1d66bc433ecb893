// The derivatives of a profile at points in any order. On either route, a point gets the same
// operations.
#pragma once

#include "kernels/lanes/abs_interval.hpp"
#include "kernels/lines/derivatives.hpp"
#include "kernels/lines/slopes.hpp"
#include "kernels/passes/kernel_order.hpp"
#include "kernels/passes/scaled_line.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, class Fits>
SIMDVOIGT_LOOP std::size_t line_slopes(const ScaledLine& given, const Slopes<double>& given_factors,
                                       const double* grid, std::size_t count,
                                       const Slopes<double*>& given_out) {
  using V = Lanes<double>;
  // A third batch hides more of the series' latency. A fourth does not fit in AVX2's registers.
  using RunLanes = Lanes<double, divides ? 2 : 3>;
  // The stores cannot alias local copies, so these stay in registers.
  const ScaledLine line = given;
  const Slopes<double> factors = given_factors;
  const Slopes<double*> out = given_out;
  DerivativeKernel<Tier, Fits, false> kernel(line.y);
  const auto offsets = [&](const auto& range) {
    return AbsInterval<double>(range.low * line.unit, range.high * line.unit);
  };
  const AbsInterval<double> in_range(0, largest_slope_x * line.unit);
  std::size_t i = 0;
  const auto write = [&]<class W>(const Derivatives<false, W>& w, std::size_t room) {
    store_up_to(out.center + i, W(factors.center) * w.re[1], room);
    store_up_to(out.doppler + i, W(factors.doppler) * w.re[2], room);
    store_up_to(out.lorentz + i, W(factors.lorentz) * w.im[1], room);
  };
  // On a sorted grid, long runs of vectors lie in one region and need no masks.
  const auto run = [&](const AbsInterval<double>& region, auto evaluate) {
    for (; count - i >= width<RunLanes>; i += width<RunLanes>) {
      const RunLanes offset = load<RunLanes>(grid + i) - RunLanes(line.center);
      if (!region.hold(offset)) {
        break;
      }
      write(evaluate(offset * RunLanes(line.per_unit)), width<RunLanes>);
    }
  };
  const auto ranges = kernel.ranges();
  const AbsInterval<double> far_wing(ranges.far_wing * line.unit, largest_slope_x * line.unit);
  const AbsInterval<double> short_series = offsets(ranges.short_series);
  const AbsInterval<double> long_series = offsets(ranges.long_series);
  const AbsInterval<double> core = offsets(ranges.core);
  while (true) {
    run(far_wing, [&](const RunLanes& x) { return kernel.far_wing(x); });
    run(short_series, [&](const RunLanes& x) { return kernel.template series<false>(x); });
    run(long_series, [&](const RunLanes& x) { return kernel.template series<true>(x); });
    run(core, [&](const RunLanes& x) { return kernel.core(x); });
    if (i == count) {
      break;
    }
    const V offset = load_up_to<V>(grid + i, count - i) - V(line.center);
    if (in_range.hold(offset)) [[likely]] {
      write(kernel(offset * V(line.per_unit)), count - i);
      i += min(width<V>, count - i);
    } else {
      // The pass ends at the first point that is out of range.
      count = i;
      while (in_range.hold(grid[count] - line.center)) {
        ++count;
      }
    }
  }
  return count;
}

template <class Tier, class Fits>
SIMDVOIGT_LOOP void varying_slopes(const double* x, const double* y, std::size_t count,
                                   const Slopes<double*>& out) {
  using V = Lanes<double>;
  using Order = KernelOrder<Fits>;
  static_assert(most_varying_slopes <= Order::most_points);
  // The first two hold x and y until the results replace them.
  alignas(64) double sorted[3][Order::most_points];
  std::uint16_t place[Order::most_points];
  Order::sort(x, y, count, place, sorted[0], sorted[1]);
  for (std::size_t i = 0; i < count; i += width<V>) {
    DerivativeKernel<Tier, Fits, false, V> kernel(load_up_to<V>(sorted[1] + i, count - i),
                                                  sorted[1] + i);
    const auto w = kernel(load_up_to<V>(sorted[0] + i, count - i));
    store(sorted[0] + i, w.re[1]);
    store(sorted[1] + i, w.re[2]);
    store(sorted[2] + i, w.im[1]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    out.center[i] = sorted[0][place[i]];
    out.doppler[i] = sorted[1][place[i]];
    out.lorentz[i] = sorted[2][place[i]];
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
