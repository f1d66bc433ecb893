// The mask pass for a y at each point.
//
// Runs of equal y go to the fixed-y pass. Other points are sorted into bins, one for each kernel
// and band, and each bin runs the same kernels with a y in each lane. The bits are the same.
#pragma once

#include "kernels/passes/fixed_y.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Points are binned this many at a time, on the stack.
inline constexpr std::size_t block_size = 512;

template <class Tier, Quantity quantity> class Bins {
  using V = Lanes<double>;
  static constexpr std::size_t step = width<V>;
  // The outer regions come first, then the strip, the core's bands, and what no kernel takes.
  static constexpr int strip_bin = inner_region<Tier>;
  static constexpr int odd_bin = strip_bin + 1 + std::size(Tier::bands);

public:
  // `count` is at most block_size.
  Bins(const double* x, const double* y, std::size_t count, Outputs<double> out)
      : x_(x), y_(y), out_(out) {
    sort(count);
  }

  void evaluate() const {
    evaluate_outer(std::make_integer_sequence<int, strip_bin>{});
    evaluate(strip_bin, [](V y) { return DawsonStrip<Tier, quantity, V>(y); });
    for (int bin = strip_bin + 1; bin < odd_bin; ++bin) {
      const auto& band = Tier::bands[bin - strip_bin - 1];
      evaluate(bin, [&](V y) { return ChebyshevCore<Tier, quantity, V>(y, band); });
    }
    for (std::size_t k = 0; k < sizes_[odd_bin]; ++k) {
      const std::size_t i = members_[odd_bin][k];
      const double y = y_[i] < 0 ? std::numeric_limits<double>::quiet_NaN() : abs(y_[i]);
      const Components<quantity, double> w = special_case<Tier, quantity>(x_[i], y);
      for_each_component<quantity>(
          [&](Component component) { out_.of[component][i] = w[component]; });
    }
  }

private:
  // Every point of the core gets the bin of its first band.
  static V bin_of(V x, V signed_y) {
    const V y = capped_abs<double>(signed_y);
    const V s = fma(capped_abs<double>(x), capped_abs<double>(x), square_of_height<double>(y));
    V outer = select(s < lorentzian_border<Tier>(y), V(1), V(0));
#pragma GCC unroll 16
    for (int region = 2; region < strip_bin; ++region) {
      outer = select(s < V(Tier::borders[region - 1]), V(region), outer);
    }
    const V inner = select(y < V(Tier::strip.y_end), V(strip_bin), V(strip_bin + 1));
    const V bin = select(s < inner_edge<Tier>(y), inner, outer);
    return select(both(s < V(special_border<double>), V(0) <= signed_y), bin, V(odd_bin));
  }

  [[gnu::noinline, gnu::flatten]] void sort(std::size_t count) {
    double bins[block_size];
    for (std::size_t i = 0; i < count; i += step) {
      store(bins + i, bin_of(load_up_to<V>(x_ + i, count - i), load_up_to<V>(y_ + i, count - i)));
    }
    for (std::size_t i = 0; i < count; ++i) {
      int bin = static_cast<int>(bins[i]);
      const int in_core = bin == strip_bin + 1 ? 1 : 0;
      // Unsorted points would mispredict a branch, so the others look up the first band.
      const double heights[] = {Tier::strip.y_end, y_[i]};
      bin += band_index<Tier>(heights[in_core]);
      members_[bin][sizes_[bin]++] = static_cast<std::uint16_t>(i);
    }
  }

  // A bin's points, side by side and padded to whole vectors.
  struct Packed {
    double x[block_size], y[block_size];
    double parts[quantity == Quantity::voigt ? 1 : 2][block_size];
  };

  template <int... region> void evaluate_outer(std::integer_sequence<int, region...>) const {
    (evaluate(region, outer_kernel<region>), ...);
  }
  template <int region>
  static constexpr auto outer_kernel =
      [](V y) { return OuterKernel<Tier, quantity, V, region>(y); };

  void evaluate(int bin, auto make_kernel) const {
    if (sizes_[bin] != 0) {
      Packed packed;
      gather(bin, packed);
      run(packed, sizes_[bin], make_kernel);
      scatter(bin, packed);
    }
  }

  [[gnu::noinline]] void gather(int bin, Packed& packed) const {
    const std::size_t size = sizes_[bin];
    for (std::size_t k = 0; k < (size + step - 1) / step * step; ++k) {
      const std::size_t i = members_[bin][k < size ? k : size - 1];
      packed.x[k] = x_[i];
      packed.y[k] = y_[i];
    }
  }

  [[gnu::noinline, gnu::flatten]] static void run(Packed& packed, std::size_t size,
                                                  auto make_kernel) {
    for (std::size_t k = 0; k < size; k += step) {
      const Components<quantity, V> w =
          make_kernel(abs(load<V>(packed.y + k)))(load<V>(packed.x + k));
      for_each_component<quantity>(
          [&](Component component) { store(packed.parts[component] + k, w[component]); });
    }
  }

  [[gnu::noinline]] void scatter(int bin, const Packed& packed) const {
    for (std::size_t k = 0; k < sizes_[bin]; ++k) {
      const std::size_t i = members_[bin][k];
      for_each_component<quantity>(
          [&](Component component) { out_.of[component][i] = packed.parts[component][k]; });
    }
  }

  static_assert(quantity != Quantity::gradient);
  const double* x_;
  const double* y_;
  Outputs<double> out_;
  std::size_t sizes_[odd_bin + 1] = {};
  std::uint16_t members_[odd_bin + 1][block_size];
};

// The end of the run of values equal to y[begin], or at most `begin` if it fills no vector.
inline std::size_t end_of_run(const double* y, std::size_t begin, std::size_t count) {
  using V = Lanes<double>;
  std::size_t end = begin;
  while (count - end >= width<V> && all(load<V>(y + end) == V(y[begin]))) {
    end += width<V>;
  }
  while (end > begin && end < count && y[end] == y[begin]) {
    ++end;
  }
  return end;
}

// A negative y gives NaN.
template <class Tier, Quantity quantity>
void varying_y_pass(const double* x, const double* y, std::size_t count, Outputs<double> out) {
  // A shorter run does not repay the set-up of a fixed-y pass.
  constexpr std::size_t shortest_run = 8;
  std::size_t done = 0;
  const auto bin_up_to = [&](std::size_t end) {
    while (done < end) {
      const std::size_t size = end - done < block_size ? end - done : block_size;
      Bins<Tier, quantity>(x + done, y + done, size, out.from<quantity>(done)).evaluate();
      done += size;
    }
  };
  for (std::size_t i = 0; i < count;) {
    const std::size_t end = end_of_run(y, i, count);
    if (end - i >= shortest_run && y[i] >= 0) {
      bin_up_to(i);
      fixed_y_pass<Tier, quantity>(x + i, end - i, y[i], out.from<quantity>(i));
      done = end;
    }
    i = end > i ? end : i + width<Lanes<double>>;
  }
  bin_up_to(count);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
