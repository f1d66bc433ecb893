// Orders points by the kernel that each needs. A vector pays for every kernel and band in it, so
// points that have nothing in common with their neighbours run faster in this order.
#pragma once

#include "kernels/regions/borders.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> class KernelOrder {
  using T = typename Tier::Real;
  using V = Lanes<T>;
  // The outer regions come first, then the strip, the core's bands, and what no kernel takes.
  static constexpr int strip = inner_region<Tier>;
  static constexpr int special = strip + 1 + band_count<Tier>;

public:
  static constexpr std::size_t most_points = 512;
  static constexpr std::size_t sample_size = 32;
  static_assert(sample_size % width<V> == 0 && most_points % width<V> == 0);

  // Whether two in five of the first sample_size points need another kernel than the one before.
  [[gnu::noinline, gnu::flatten]] static bool is_scattered(const T* x, const T* y) {
    std::uint16_t kernels[sample_size];
    T scratch[2][sample_size];
    classify(x, y, sample_size, kernels, scratch[0], scratch[1]);
    std::size_t changes = 0;
    for (std::size_t i = 1; i < sample_size; ++i) {
      changes += kernels[i] != kernels[i - 1] ? 1 : 0;
    }
    return 5 * changes > 2 * sample_size;
  }

  // Point i goes to place[i] in the two sorted arrays, which have room for most_points.
  [[gnu::noinline, gnu::flatten]] static void sort(const T* x, const T* y, std::size_t count,
                                                   std::uint16_t* place, T* sorted_x, T* sorted_y) {
    classify(x, y, count, place, sorted_x, sorted_y);
    unsigned next[special + 2] = {};
    for (std::size_t i = 0; i < count; ++i) {
      ++next[place[i] + 1];
    }
    for (int kernel = 1; kernel <= special; ++kernel) {
      next[kernel] += next[kernel - 1];
    }
    for (std::size_t i = 0; i < count; ++i) {
      const unsigned to = next[place[i]]++;
      place[i] = static_cast<std::uint16_t>(to);
      sorted_x[to] = x[i];
      sorted_y[to] = y[i];
    }
  }

private:
  // A point's kernel is its region plus its band. Points outside the core look up the first band,
  // since a branch would be mispredicted.
  static void classify(const T* xs, const T* ys, std::size_t count, std::uint16_t* kernels,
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
      store(regions + i, select(in_core, V(strip + 1), region));
      store(heights + i, select(in_core, y, V(Tier::strip.y_end)));
    }
    for (std::size_t i = 0; i < count; ++i) {
      kernels[i] =
          static_cast<std::uint16_t>(static_cast<int>(regions[i]) + band_index<Tier>(heights[i]));
    }
  }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
