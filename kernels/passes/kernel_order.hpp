// Orders points by the kernel that each needs. A vector pays for every kernel and band in it, so
// points that have nothing in common with their neighbours run faster in this order.
#pragma once

#include "kernels/regions/borders.hpp"

#include <array>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> class KernelOrder {
  using T = typename Tier::Real;
  using V = Lanes<T>;
  // The outer regions come first, then the strip, what no kernel takes, and the core's bands.
  static constexpr int strip = inner_region<Tier>;
  static constexpr int special = strip + 1;
  static constexpr int first_band = special + 1;
  static constexpr int kernel_count = first_band + band_count<Tier>;

public:
  static constexpr std::size_t most_points = 512;
  static constexpr std::size_t sample_size = 32;
  static_assert(sample_size % width<V> == 0 && most_points % width<V> == 0);

  // Whether two in five of the first sample_size points need another kernel than the one before.
  // One that enters another band of the core counts twice, since a band costs most.
  [[gnu::noinline, gnu::flatten]] static bool is_scattered(const T* x, const T* y) {
    std::uint8_t kernels[sample_size];
    T scratch[2][sample_size];
    classify(x, y, sample_size, kernels, scratch[0], scratch[1]);
    std::size_t changes = 0;
    for (std::size_t i = 1; i < sample_size; ++i) {
      const std::size_t weight = kernels[i] >= first_band ? 2 : 1;
      changes += kernels[i] != kernels[i - 1] ? weight : 0;
    }
    return 5 * changes > 2 * sample_size;
  }

  // Where each band's points start, and last where they all end.
  using BandStarts = std::array<std::size_t, band_count<Tier> + 1>;

  // Point i goes to place[i] in the two sorted arrays, which have room for most_points.
  [[gnu::noinline, gnu::flatten]] static BandStarts
  sort(const T* x, const T* y, std::size_t count, std::uint16_t* place, T* sorted_x, T* sorted_y) {
    std::uint8_t kernels[most_points];
    classify(x, y, count, kernels, sorted_x, sorted_y);
    // Each count waits for the one before it to pass through memory, so neighbours have counters of
    // their own.
    constexpr int ways = 4;
    unsigned counts[kernel_count][ways] = {};
    in_groups(count, [&]<int size>(std::size_t i, Constant<size> all) {
      unsigned* counter[size];
      count_down(all, [&](int k) { counter[k] = &counts[kernels[i + k]][k % ways]; });
      count_down(all, [&](int k) { place[i + k] = static_cast<std::uint16_t>((*counter[k])++); });
    });
    unsigned total = 0;
    for (auto& starts : counts) {
      for (unsigned& start : starts) {
        total += std::exchange(start, total);
      }
    }
    in_groups(count, [&]<int size>(std::size_t i, Constant<size> all) {
      std::size_t to[size];
      T xs[size];
      T ys[size];
      count_down(all, [&](int k) {
        to[k] = counts[kernels[i + k]][k % ways] + place[i + k];
        xs[k] = x[i + k];
        ys[k] = y[i + k];
      });
      count_down(all, [&](int k) {
        place[i + k] = static_cast<std::uint16_t>(to[k]);
        sorted_x[to[k]] = xs[k];
        sorted_y[to[k]] = ys[k];
      });
    });
    BandStarts starts;
    for (int band = 0; band < band_count<Tier>; ++band) {
      starts[band] = counts[first_band + band][0];
    }
    starts[band_count<Tier>] = count;
    return starts;
  }

private:
  // Calls body(first point, number of points). Each body loads all that it needs before it stores
  // anything, for the reason that inner_first.hpp gives.
  static void in_groups(std::size_t count, auto body) {
    constexpr int group = 8;
    std::size_t i = 0;
    for (; count - i >= group; i += group) {
      body(i, Constant<group>{});
    }
    for (; i < count; ++i) {
      body(i, Constant<1>{});
    }
  }

  // A point's kernel is its region plus its band. Points outside the core look up the first band,
  // since a branch would be mispredicted.
  static void classify(const T* xs, const T* ys, std::size_t count, std::uint8_t* kernels,
                       T* regions, T* heights) {
    for (std::size_t i = 0; i < count; i += width<V>) {
      const V signed_y = load_up_to<V>(ys + i, count - i);
      const V x = capped_abs<T>(load_up_to<V>(xs + i, count - i));
      const V y = capped_abs<T>(signed_y);
      const V s = fma(x, x, square_of_height<T>(y));
      V region = or_zero(s < lorentzian_border<Tier>(y), V(1));
      count_down(Constant<strip - 2>{}, [&](int k) {
        region = select(s < V(Tier::borders[strip - 2 - k]), V(T(strip - 1 - k)), region);
      });
      const auto in_core = both(s < V(core_border<Tier>), V(Tier::strip.y_end) <= signed_y);
      region = select(s < inner_edge<Tier>(y), V(strip), region);
      region = select(both(s < V(special_border<T>), V(0) <= signed_y), region, V(special));
      store(regions + i, select(in_core, V(first_band), region));
      store(heights + i, select(in_core, y, V(Tier::strip.y_end)));
    }
    for (std::size_t i = 0; i < count; ++i) {
      kernels[i] =
          static_cast<std::uint8_t>(static_cast<int>(regions[i]) + band_index<Tier>(heights[i]));
    }
  }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
