// Runs of points that lie in one band of the core, each with its own y, as do neighbouring layers
// of an atmosphere and points that are in kernel order.
//
// A blended vector pays in all its batches for every band that it meets, and its comparisons take
// turns from the multiply-adds. Here the vectors are cut where the band ends, and need no masks.
#pragma once

#include "kernels/passes/mappings.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, Quantity quantity> class BandRuns;

// A narrower vector seldom meets two bands. The standard tier's other components have short fits
// that are not unrolled, and run slower this way.
template <class Tier, Quantity quantity>
inline constexpr bool has_band_runs = (is_avx2 || is_avx512) &&
                                      (quantity == Quantity::voigt ||
                                       (quantity == Quantity::faddeeva && is_precise<Tier>));

#if defined(SIMDVOIGT_AVX2) || defined(SIMDVOIGT_AVX512)

template <class Tier, Quantity quantity> class BandRuns {
  using T = typename Tier::Real;
  using Bits = BitsOf<T>;
  using Out = Outputs<quantity, T>;
  using One = Lanes<T, 1>;
  // A loop over a fit's rows has only two chains of operations for each batch, so it takes as many
  // batches as the registers hold.
  static constexpr bool is_unrolled = unrolls<Tier, quantity>;
  using Wide = Lanes<T, is_unrolled ? 2 : is_avx512 ? 4 : 3>;
  using End = Lanes<T, is_unrolled ? 1 : 2>;

public:
  // Takes runs until one fills less than a batch, and returns the number of points taken.
  static std::size_t take(const T* x, const T* y, std::size_t count, Out out) {
    if (count <= width<Lanes<T>> || !std::isless(abs(*x), top) || !is_in_a_band(*y) ||
        outside(boxes.of[band_index<Tier>(*y)], load<One>(x), load<One>(y)) != 0) [[likely]] {
      return 0;
    }
    return runs(x, y, count, out, false);
  }

  // For points that are known to lie in the core, and in one band.
  static void evaluate(const T* x, const T* y, std::size_t count, Out out) {
    runs(x, y, count, out, true);
  }

private:
  static constexpr T top = Tier::bands[band_count<Tier> - 1].y_end;

  // A rectangle that lies within one band and within the core, as the bits of its sides.
  struct Box {
    Bits first_y, last_y, last_x;
  };
  struct Boxes {
    Box of[band_count<Tier>]{};

    consteval Boxes() {
      for (int band = 0; band < band_count<Tier>; ++band) {
        const T ceiling = Tier::bands[band].y_end;
        // One step is also the margin, which is far above the rounding of s.
        constexpr T step = T(1) / 64;
        T x = 0;
        while ((x + step) * (x + step) + ceiling * ceiling < core_border<Tier> - step) {
          x += step;
        }
        // With a last x of -1, a box that has no width holds no point at all.
        of[band] = {std::bit_cast<Bits>(band_floor<Tier>(band)), std::bit_cast<Bits>(ceiling) - 1,
                    x > 0 ? std::bit_cast<Bits>(x) : ~Bits{0}};
      }
    }
  };
  static constexpr Boxes boxes{};

  static bool is_in_a_band(T y) {
    constexpr Bits lowest = std::bit_cast<Bits>(Tier::strip.y_end);
    return std::bit_cast<Bits>(y) - lowest < std::bit_cast<Bits>(top) - lowest;
  }

  // A bit for each lane that is not in the box. Integers raise no flag, and turn away a NaN.
  static unsigned outside(const Box& box, One x, One y) {
    using Words = Batch<Bits>;
    const Words height = reinterpret<Bits>(y.at[0]);
    const Words distance = reinterpret<Bits>(abs(x).at[0]);
    return sign_bits<T>((height - Words(box.first_y)) | (Words(box.last_y) - height) |
                        (Words(box.last_x) - distance));
  }

  // How many points lie in the box of the first. The last batch ends with the array, so it may
  // start before them.
  static std::size_t length(const T* x, const T* y, std::size_t room) {
    if (room == 0 || !is_in_a_band(*y)) {
      return 0;
    }
    const Box box = boxes.of[band_index<Tier>(*y)];
    std::ptrdiff_t i = 0;
    const auto lanes_at = [&](std::ptrdiff_t at) {
      return outside(box, load<One>(x + at), load<One>(y + at));
    };
    const std::ptrdiff_t last = room - width<One>;
    for (; i < last; i += width<One>) {
      if (const unsigned lanes = lanes_at(i); lanes != 0) {
        return i + std::countr_zero(lanes);
      }
    }
    return i + std::countr_zero((lanes_at(last) | 1U << width<One>) >> (i - last));
  }

  SIMDVOIGT_LOOP static std::size_t runs(const T* x, const T* y, std::size_t count, Out out,
                                         bool is_one_run) {
    std::size_t i = 0;
    for (std::size_t size = is_one_run ? count : length(x, y, count); size > 0;) {
      const std::size_t end = i + size;
      const int band = band_index<Tier>(y[i]);
      // The search for the next run goes first, so that it does not wait behind the arithmetic.
      size = size >= width<One> ? length(x + end, y + end, count - end) : 0;
      for (; i + width<End> < end; i += width<Wide>) {
        vector<Wide>(band, x + i, y + i, end - i, out.from(i));
      }
      if (i < end) {
        vector<End>(band, x + i, y + i, end - i, out.from(i));
      }
      i = end;
    }
    return i;
  }

  template <class V>
  static void vector(int band, const T* xs, const T* ys, std::size_t room, Out out) {
    const V x = load_up_to<V>(xs, room);
    const auto w =
        core_in_lanes<Tier, quantity>(band, x, load_up_to<V>(ys, room), core_variable<Tier>(x));
    for_each_component<quantity>([&](Component c) { store_up_to(out.of[c], w[c], room); });
  }
};

#endif

} // namespace simdvoigt::SIMDVOIGT_TARGET
