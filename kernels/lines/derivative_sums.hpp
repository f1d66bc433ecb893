// One line's part in the derivatives of a sum: forward, and transposed. The arrays are padded.
#pragma once

#include "kernels/lines/derivatives.hpp"
#include "kernels/lines/groups.hpp"
#include "kernels/passes/scaled_line.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Calls use(i, w) for each vector of offsets. The far wing has a loop of its own, which keeps its
// constants in registers.
template <class Kernel, class V>
void for_each_vector(const ScaledLine line, const double* offsets, std::size_t count, auto use) {
  static_assert(padding % width<V> == 0);
  Kernel kernel(line.y);
  const auto x_at = [&](std::size_t i) {
    return (load<V>(offsets + i) - V(line.center)) * V(line.per_unit);
  };
  for (std::size_t i = 0; i < count;) {
    for (; i < count && kernel.in_far_wing(x_at(i)); i += width<V>) {
      use(i, kernel.far_wing(x_at(i)));
    }
    for (; i < count && !kernel.in_far_wing(x_at(i)); i += width<V>) {
      use(i, kernel(x_at(i)));
    }
  }
}

template <class Kernel>
SIMDVOIGT_LOOP void add_terms(const ScaledLine& line, const Terms& given, const double* offsets,
                              std::size_t count, double* values) {
  using V = Lanes<double>;
  const Terms terms = given;
  const double scale = line.scale;
  for_each_vector<Kernel, V>(line, offsets, count, [&]<class W>(std::size_t i, const W& w) {
    V sum = V(terms.re[0]) * w.re[0];
    count_down(Constant<Terms::count>{}, [&]<int k>(Constant<k>) {
      if constexpr (k > 0) {
        sum = fma(V(terms.re[k]), w.re[k], sum);
      }
      if constexpr (W::has_im(k)) {
        sum = fnma(V(terms.im[k]), w.im[k], sum);
      }
    });
    store(values + i, fma(sum, V(scale), load<V>(values + i)));
  });
}

template <class Kernel>
SIMDVOIGT_LOOP Terms weigh(const ScaledLine& line, const double* offsets, std::size_t count,
                           const double* weights) {
  using V = Lanes<double>;
  using W = decltype(std::declval<Kernel>().far_wing(V()));
  W sums;
  for_each_vector<Kernel, V>(line, offsets, count, [&](std::size_t i, const W& w) {
    const V weight = load<V>(weights + i);
    count_down(Constant<Terms::count>{}, [&]<int k>(Constant<k>) {
      sums.re[k] = fma(weight, w.re[k], sums.re[k]);
      if constexpr (W::has_im(k)) {
        sums.im[k] = fma(weight, w.im[k], sums.im[k]);
      }
    });
  });
  const auto total = [&](const V& sum) {
    double lanes[width<V>];
    store(lanes, sum);
    count_down(Constant<std::bit_width(width<V>) - 1>{}, [&]<int level>(Constant<level>) {
      constexpr std::size_t half = std::size_t{1} << level;
      for (std::size_t lane = 0; lane < half; ++lane) {
        lanes[lane] += lanes[lane + half];
      }
    });
    return line.scale * lanes[0];
  };
  Terms result{};
  count_down(Constant<Terms::count>{}, [&]<int k>(Constant<k>) {
    result.re[k] = total(sums.re[k]);
    if constexpr (W::has_im(k)) {
      result.im[k] = total(sums.im[k]);
    }
  });
  return result;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
