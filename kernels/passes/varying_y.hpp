// The pass with a y in each lane.
//
// Borders and coefficients are computed in the lanes, and masks stay in registers. Runs of equal y
// go to the fixed-y pass, runs in one band of the core have a loop of their own, and scattered
// points are put in order first. On every route a point gets the same operations.
#pragma once

#include "kernels/passes/band_runs.hpp"
#include "kernels/passes/fixed_y.hpp"
#include "kernels/passes/kernel_order.hpp"
#include "kernels/regions/lane_regions.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, Quantity quantity> class VaryingYPass {
  using T = typename Tier::Real;
  using Out = Outputs<quantity, T>;
  using Order = KernelOrder<Tier>;
  using Runs = BandRuns<Tier, quantity>;
  // A shorter run of one y does not repay the fixed-y pass, nor do fewer points repay sorting.
  static constexpr std::size_t shortest_run = 16;
  static constexpr std::size_t shortest_sorted = 96;
  // Runs in one band pause after this many points, in case a run of one y has begun.
  static constexpr std::size_t most_in_bands = 256;
  static constexpr bool has_runs = has_band_runs<Tier, quantity>;
  static constexpr bool has_lanes = width<Lanes<T>> > 1;

public:
  // A negative y gives NaN.
  static void evaluate(const T* x, const T* y, std::size_t count, Out out) {
    // The vector ABI's calls, which ask for V alone, bring one register each.
    if constexpr (quantity == Quantity::voigt && has_lanes) {
      if (count > 0 && count <= width<Lanes<T, 1>>) {
        one_batch(x, y, count, out);
        return;
      }
    }
    if (has_lanes && count >= shortest_sorted) {
      with_sorting(x, y, count, out);
    } else {
      vectors(x, y, count, out, false);
    }
  }

private:
  // Sorting from here, and not from within vectors(), keeps one large frame off the stack.
  [[gnu::noinline]] static void with_sorting(const T* x, const T* y, std::size_t count, Out out) {
    for (std::size_t i = 0; i < count;) {
      i += vectors(x + i, y + i, count - i, out.from(i), true);
      if (const std::size_t some = min(count - i, Order::most_points); some > 0) {
        in_kernel_order(x + i, y + i, some, out.from(i));
        i += some;
      }
    }
  }

  SIMDVOIGT_LOOP static void one_batch(const T* x, const T* y, std::size_t count, Out out) {
    vector<Lanes<T, 1>>(x, y, count, out);
  }

  // Returns how many it evaluated: all or, if they may be sorted, up to where they are scattered.
  SIMDVOIGT_LOOP static std::size_t vectors(const T* x, const T* y, std::size_t count, Out out,
                                            bool may_sort) {
    std::size_t next_sample = may_sort ? 0 : count;
    for (std::size_t i = 0; i < count;) {
      const std::size_t room = count - i;
      std::size_t done = 0;
      if (room >= shortest_run && y[i] == y[i + shortest_run - 1]) [[unlikely]] {
        done = run(x + i, y + i, room, out.from(i));
      }
      if (done == 0 && i >= next_sample) [[unlikely]] {
        next_sample = i + Order::most_points;
        if (room >= shortest_sorted && Order::is_scattered(x + i, y + i)) {
          return i;
        }
      }
      if constexpr (has_runs) {
        done = done > 0 ? done : Runs::take(x + i, y + i, min(room, most_in_bands), out.from(i));
      }
      if (done == 0) [[likely]] {
        done = width<Lanes<T>>;
        vector<Lanes<T>>(x + i, y + i, room, out.from(i));
      }
      i += done;
    }
    return count;
  }

  template <class V> static void vector(const T* x, const T* y, std::size_t room, Out out) {
    if constexpr (has_lanes) {
      constexpr T largest = largest_squarable<T> / 2;
      const V xs = load_up_to<V>(x, room);
      const V ys = load_up_to<V>(y, room);
      const bool meets_strip = !AbsInterval<T, true>(Tier::strip.y_end, largest).hold(ys);
      if (AbsInterval<T>(0, largest).hold(xs) &&
          (!meets_strip || AbsInterval<T, true>(0, largest).hold(ys))) [[likely]] {
        const LaneRegions<Tier, quantity, V> regions(ys, y, meets_strip);
        const Components<quantity, V> w = blend<Tier, quantity>(regions, xs);
        for_each_component<quantity>([&](Component c) { store_up_to(out.of[c], w[c], room); });
        return;
      }
    }
    one_by_one(x, y, min(room, width<V>), out);
  }

  [[gnu::noinline]] static void one_by_one(const T* x, const T* y, std::size_t count, Out out) {
    for (std::size_t i = 0; i < count; ++i) {
      Dimensionless<Tier, quantity>{y[i]}.point(x[i], out, i);
    }
  }

  // Evaluates the points that share the first one's y, if they are enough, and returns how many.
  [[gnu::noinline]] static std::size_t run(const T* x, const T* y, std::size_t room, Out out) {
    using V = Lanes<T>;
    const T height = y[0];
    std::size_t count = 0;
    while (room - count >= width<V> && all(load<V>(y + count) == V(height))) {
      count += width<V>;
    }
    while (count < room && y[count] == height) {
      ++count;
    }
    if (count < shortest_run) {
      return 0;
    }
    fixed_y_pass<Tier, quantity>(x, count,
                                 height < 0 ? std::numeric_limits<T>::quiet_NaN() : height, out);
    return count;
  }

  [[gnu::noinline]] static void in_kernel_order(const T* x, const T* y, std::size_t count,
                                                Out out) {
    // The first two hold x and y until the results replace them.
    alignas(64) T sorted[quantity == Quantity::gradient ? 3 : 2][Order::most_points];
    std::uint16_t place[Order::most_points];
    const auto starts = Order::sort(x, y, count, place, sorted[0], sorted[1]);
    Out results;
    for_each_component<quantity>([&](Component c) { results.of[c] = sorted[results.of.slot(c)]; });
    vectors(sorted[0], sorted[1], has_runs ? starts[0] : count, results, false);
    if constexpr (has_runs) {
      for (int band = 0; band < band_count<Tier>; ++band) {
        if (const std::size_t i = starts[band]; i < starts[band + 1]) {
          Runs::evaluate(sorted[0] + i, sorted[1] + i, starts[band + 1] - i, results.from(i));
        }
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      for_each_component<quantity>([&](Component c) { out.of[c][i] = results.of[c][place[i]]; });
    }
  }
};

template <class Tier, Quantity quantity, class T>
void varying_y_pass(const T* x, const T* y, std::size_t count, Outputs<quantity, T> out) {
  VaryingYPass<Tier, quantity>::evaluate(x, y, count, out);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
