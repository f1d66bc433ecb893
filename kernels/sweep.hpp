// The mask pass for a fixed y.
//
// On a sorted grid long runs of vectors lie in one region. Each run gets a loop of its own, which
// keeps that region's constants in registers and only checks that the next vector still belongs.
// The vectors between runs are blended. Either way a point gets the same operations.
#pragma once

#include "kernels/mappings.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, class Mapping> class Sweep {
  using T = typename Tier::Real;
  using V = Lanes<T>;
  static constexpr Want want = Mapping::want;
  static constexpr std::size_t step = width<V>;
  // In unsorted input, a search for a run is made once in this many points.
  static constexpr std::size_t longest_blend = 64 * step;

public:
  Sweep(const Mapping& mapping, const T* in, Outputs<T> out)
      : mapping_(mapping), regions_(mapping.y), in_(in), out_(out) {}

  void operator()(std::size_t count) {
    const std::size_t whole = count - count % step;
    std::size_t stretch = step;
    for (std::size_t i = 0; i < whole;) {
      const std::size_t end = run_from<0>(i, whole, modulus2(mapping_, in_[i]));
      if (end == whole) {
        break;
      }
      stretch = end - i > step ? step : stretch < longest_blend ? 2 * stretch : stretch;
      i = whole - end > stretch ? end + stretch : whole;
      blend(in_ + end, out_.template from<want>(end), i - end);
    }
    if (whole < count) {
      tail(whole, count - whole);
    }
  }

private:
  template <class X> [[nodiscard]] X modulus2(const Mapping& mapping, X input) const {
    return regions_.modulus2(mapping.magnitude(input));
  }

  static void write(const Mapping& mapping, const Outputs<T>& out, std::size_t i, Parts<V> w) {
    for_each_part<want>([&](Part part) {
      store(out.of[part] + i, mapping.adds ? w[part] + load<V>(out.of[part] + i) : w[part]);
    });
  }

  static Parts<V> outputs(const Mapping& mapping, Parts<V> w) {
    for_each_part<want>([&](Part part) { w[part] = mapping.output(w[part]); });
    return w;
  }

  // Runs the region that holds s from `begin`, and returns where it stopped.
  template <int region> std::size_t run_from(std::size_t begin, std::size_t end, T s) {
    if constexpr (region < inner_region<Tier>) {
      if (s < regions_.template floor<region>()) {
        return run_from<region + 1>(begin, end, s);
      }
    }
    return run<region>(begin, end);
  }

  template <int region>
  [[gnu::noinline, gnu::flatten]] std::size_t run(std::size_t i, std::size_t end) {
    // The stores cannot alias local copies, so these stay in registers.
    const Mapping mapping = mapping_;
    const Outputs<T> out = out_;
    const T* const in = in_;
    const V y2(regions_.modulus2(T(0)));
    const V floor(regions_.template floor<region>());
    const V ceiling(regions_.template ceiling<region>());
    regions_.template with_kernel<region>([&]<class Kernel>(const Kernel& shared) {
      const std::conditional_t<region == inner_region<Tier>, const Kernel&, Kernel> kernel = shared;
      for (; i < end; i += step) {
        const V input = load<V>(in + i);
        const V magnitude = mapping.magnitude(input);
        const V s = fma(magnitude, magnitude, y2);
        if (!all(region == inner_region<Tier> ? s < ceiling : both(floor <= s, s < ceiling))) {
          break;
        }
        write(mapping, out, i, outputs(mapping, kernel(mapping.x(input), s)));
      }
    });
    return i;
  }

  [[gnu::noinline, gnu::flatten]] void blend(const T* in, Outputs<T> out, std::size_t count) {
    const Mapping mapping = mapping_;
    for (std::size_t i = 0; i < count; i += step) {
      const V input = load<V>(in + i);
      const V s = modulus2(mapping, input);
      Parts<V> w = outputs(mapping, regions_.blend(mapping.x(input), s));
      if (!all(s < V(remote_border<T>))) [[unlikely]] {
        T parts[part_count][step];
        for_each_part<want>([&](Part part) { store(parts[part], w[part]); });
        mend_remote_lanes(in + i, parts);
        for_each_part<want>([&](Part part) { w[part] = load<V>(parts[part]); });
      }
      write(mapping, out, i, w);
    }
  }

  [[gnu::noinline]] void mend_remote_lanes(const T* in, T (&parts)[part_count][step]) const {
    for (std::size_t lane = 0; lane < step; ++lane) {
      if (!(modulus2(mapping_, in[lane]) < remote_border<T>)) {
        const Parts<T> w = mapping_.remote_output(in[lane]);
        for_each_part<want>([&](Part part) { parts[part][lane] = w[part]; });
      }
    }
  }

  // The last few points go through a padded copy, so that nothing outside the arrays is touched.
  [[gnu::noinline]] void tail(std::size_t begin, std::size_t count) {
    T in[step];
    T parts[part_count][step];
    store(in, load_first<V>(in_ + begin, count));
    if (mapping_.adds) {
      store(parts[real], load_first<V>(out_.of[real] + begin, count));
    }
    blend(in, {{parts[real], parts[imag], parts[d_dx], parts[d_dy]}}, step);
    for_each_part<want>(
        [&](Part part) { store_first(out_.of[part] + begin, load<V>(parts[part]), count); });
  }

  Mapping mapping_;
  Regions<Tier, want> regions_;
  const T* in_;
  Outputs<T> out_;
};

template <class Tier, Want want, class T>
void sweep(const T* x, std::size_t count, T y, Outputs<T> out) {
  Sweep<Tier, Plain<T, want>>({y}, x, out)(count);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
