// The mask pass for a fixed y.
//
// On a sorted grid long runs of vectors lie in one region. Each run gets a loop of its own, which
// keeps that region's constants in registers and only checks that the next vector still belongs.
// The vectors between runs are blended, and unsorted points are first split in two kinds. On every
// route a point gets the same operations.
#pragma once

#include "kernels/lanes/abs_interval.hpp"
#include "kernels/passes/blend.hpp"
#include "kernels/passes/inner_first.hpp"
#include "kernels/passes/mappings.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, class Mapping> class FixedYPass {
  using T = typename Tier::Real;
  static constexpr Quantity quantity = Mapping::quantity;
  // More batches hide more latency, as long as they fit in the registers. They take long to
  // compile, so only the main functions get them.
  static constexpr bool wide = !divides && !is_precise<Tier>;
  static constexpr bool has_short_pass = wide && Mapping::often_unsorted;
  static constexpr int most_batches = is_avx512 && quantity == Quantity::voigt ? 6 : 4;
  using RunLanes = Lanes<T, wide ? most_batches : 2>;
  using UnsortedLanes = Lanes<T, has_short_pass ? 4 : 2>;
  static constexpr std::size_t run_step = width<RunLanes>;
  // A shorter batch repays no search for runs.
  static constexpr std::size_t shortest_with_runs = (has_short_pass ? 6 : 4) * run_step;
  // In unsorted input, a search for a run is made once in this many points.
  static constexpr std::size_t longest_blend = 64 * run_step;
  // Only unsorted input has blends this long.
  static constexpr std::size_t shortest_split = longest_blend / 8;
  // From this many points it pays to start the stores at a cache line.
  static constexpr std::size_t shortest_aligned = 1024;
  static constexpr std::size_t cache_line = 64;
  // A short array changes region often, so its vectors are one or two cache lines long.
  template <std::size_t lines> using ShortLanes = LanesUpTo<T, lines * cache_line / sizeof(T)>;
  // The wings run at the speed of the second-level cache, and gain from asking this far ahead.
  static constexpr std::size_t prefetch_distance = (1024 / sizeof(T) / run_step + 1) * run_step;
  // Vectors take |x| and y up to this. Their s is then far from special_border.
  static constexpr T largest = largest_squarable<T> / 2;

public:
  static void evaluate(const Mapping& mapping, const T* in, std::size_t count,
                       Outputs<quantity, T> out) {
    if (!(abs(mapping.y) <= largest)) [[unlikely]] {
      one_by_one(mapping, in, out, 0, count);
    } else if (count >= shortest_with_runs || !has_short_pass) {
      with_kept_regions(mapping, in, count, out);
    } else if constexpr (has_short_pass) {
      const bool fits_one = count <= width<ShortLanes<1>>;
      (fits_one ? short_pass<ShortLanes<1>> : short_pass<ShortLanes<2>>)(mapping, in, count, out);
    }
  }

private:
  FixedYPass(const Mapping& mapping, const T* in, Outputs<quantity, T> out)
      : mapping_(mapping), regions_(mapping.y), in_(in), out_(out) {}

  // It has no set-up but the coefficients of the regions that it meets.
  template <class V>
  SIMDVOIGT_LOOP static void short_pass(const Mapping mapping, const T* in, std::size_t count,
                                        Outputs<quantity, T> out) {
    Regions<Tier, quantity> regions(mapping.y);
    blends<V>(regions, mapping, in, out, 0, count);
  }

  [[gnu::noinline]] static void with_kept_regions(const Mapping& mapping, const T* in,
                                                  std::size_t count, Outputs<quantity, T> out) {
    FixedYPass pass(mapping, in, out);
    if (count >= shortest_with_runs) {
      pass.runs_and_blends(count);
    } else {
      pass.blends(in, out, 0, count);
    }
  }

  [[gnu::noinline]] void runs_and_blends(std::size_t count) {
    std::size_t i = 0;
    const auto blend_next = [&](std::size_t points) {
      const std::size_t end = count - i > points ? i + points : count;
      if (!has_short_pass || points > run_step) {
        if constexpr (Mapping::often_unsorted && has_partition<T>) {
          i = points >= shortest_split ? inner_first(i, end) : i;
        }
        blends(in_, out_, i, end);
      } else if constexpr (has_short_pass) {
        short_pass<Lanes<T>>(mapping_, in_ + i, end - i, out_.from(i));
      }
      i = end;
    };
    if (count >= shortest_aligned) {
      blend_next(-reinterpret_cast<std::uintptr_t>(out_.of[real]) % cache_line / sizeof(T));
    }
    for (std::size_t stretch = run_step; i < count; blend_next(stretch)) {
      const T offset = mapping_.offset(in_[i]);
      const T x = mapping_.x(squarable_offsets().hold(offset) ? offset : 0);
      const std::size_t start = i;
      i = regions_.locate(fma(x, x, regions_.y2()),
                          [&]<int region>() { return run<region>(start, count); });
      stretch = i > start ? run_step : stretch < longest_blend ? 2 * stretch : stretch;
    }
  }

  [[nodiscard]] AbsInterval<T> squarable_offsets() const {
    return {0, mapping_.offset_at(largest)};
  }

  // Offsets that lie in a region, however x and s round.
  template <int region> [[nodiscard]] AbsInterval<T> offsets_in() const {
    constexpr T above = 1 + 16 * std::numeric_limits<T>::epsilon();
    constexpr T below = 2 - above;
    const auto offset_at = [&](T s) {
      return mapping_.offset_at(std::sqrt(max(s - regions_.y2(), T(0))));
    };
    return {offset_at(regions_.template floor<region>() * above),
            offset_at(regions_.template ceiling<region>() * below)};
  }

  // Runs one region's kernel from point i for as long as it can, and returns where it stopped.
  template <int region> SIMDVOIGT_LOOP std::size_t run(std::size_t i, std::size_t count) {
    using V = RunLanes;
    // The stores cannot alias local copies, so these stay in registers.
    const Mapping mapping = mapping_;
    const Outputs<quantity, T> out = out_;
    const T* const in = in_;
    const AbsInterval<T> offsets = offsets_in<region>();
    const std::size_t end = count - (count - i) % run_step;
    regions_.template with_kernel<region>([&](const auto& kernel) {
      for (; i < end; i += run_step) {
        const std::size_t ahead = end - i > prefetch_distance ? i + prefetch_distance : i;
#pragma GCC unroll 16
        for (std::size_t at = 0; at < run_step; at += cache_line / sizeof(T)) {
          __builtin_prefetch(in + ahead + at);
          for_each_component<quantity>(
              [&](Component component) { __builtin_prefetch(out.of[component] + ahead + at); });
        }
        const V offset = mapping.offset(load<V>(in + i));
        if (!offsets.hold(offset)) {
          break;
        }
        write(mapping, out, i, kernel(mapping.x(offset)), run_step);
      }
    });
    return i;
  }

  // Evaluates blocks with their inner points apart from the others, for as long as each block's
  // first vectors hold both kinds, and returns where it stopped.
  [[gnu::noinline]] std::size_t inner_first(std::size_t i, std::size_t end) {
    using Order = InnerFirst<T>;
    constexpr std::size_t step = width<UnsortedLanes>;
    static_assert(shortest_split >= Order::sampled_vectors * step);
    Order order(std::sqrt(max(regions_.edge() - regions_.y2(), T(0))));
    while (end - i >= shortest_split && order.template is_mixed<step>(in_ + i)) {
      const std::size_t size = min(end - i - (end - i) % Order::group_size, Order::most_points);
      alignas(cache_line) T sorted[Order::most_points];
      order.split(in_ + i, size, sorted);
      blends(sorted, {{sorted}}, 0, size);
      order.restore(sorted, size, out_.of[real] + i);
      i += size;
    }
    return i;
  }

  SIMDVOIGT_LOOP void blends(const T* in, Outputs<quantity, T> out, std::size_t begin,
                             std::size_t end) {
    blends<UnsortedLanes>(regions_, mapping_, in, out, begin, end);
  }

  template <class V>
  static void blends(auto& regions, const Mapping mapping, const T* in,
                     const Outputs<quantity, T> out, std::size_t begin, std::size_t end) {
    const AbsInterval<T> offsets(0, mapping.offset_at(largest));
    for (std::size_t i = begin; i < end; i += width<V>) {
      const V offset = mapping.offset(load_up_to<V>(in + i, end - i));
      if (!offsets.hold(offset)) [[unlikely]] {
        one_by_one(mapping, in, out, i, end - i > width<V> ? i + width<V> : end);
      } else if (has_short_pass && regions.core_holds(mapping.x(offset))) {
        // This spares it the masks, which do not all fit in the registers.
        write(mapping, out, i, regions.core()(mapping.x(offset)), end - i);
      } else {
        write(mapping, out, i, blend<Tier, quantity>(regions, mapping.x(offset)), end - i);
      }
    }
  }

  [[gnu::noinline]] static void one_by_one(const Mapping mapping, const T* in,
                                           Outputs<quantity, T> out, std::size_t begin,
                                           std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      mapping.point(in[i], out, i);
    }
  }

  template <class V>
  static void write(const Mapping& mapping, const Outputs<quantity, T>& out, std::size_t i,
                    const Components<quantity, V>& w, std::size_t room) {
    for_each_component<quantity>([&](Component component) {
      T* const to = out.of[component] + i;
      store_up_to(to, mapping.output(w[component], [&] { return load_up_to<V>(to, room); }), room);
    });
  }

  Mapping mapping_;
  KeptRegions<Tier, quantity> regions_;
  const T* in_;
  Outputs<quantity, T> out_;
};

template <class Tier, Quantity quantity, class T>
void fixed_y_pass(const T* x, std::size_t count, T y, Outputs<quantity, T> out) {
  FixedYPass<Tier, Dimensionless<Tier, quantity>>::evaluate({y}, x, count, out);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
