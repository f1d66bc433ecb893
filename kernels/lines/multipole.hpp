// The far field of a group of lines, as a series in 1/(ν - center) with real coefficients.
#pragma once

#include "kernels/lines/moments.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

struct Series {
  double at[series_terms];
};

// n!/8ⁿ and its reciprocal. Unlike n! itself it stays near 1, so it sends no moment into underflow.
inline constexpr double factorial_scale = 8;
template <bool reciprocal>
inline constexpr Series factorials = [] {
  Series table{};
  double value = 1;
  for (int n = 0; n < series_terms; ++n) {
    table.at[n] = reciprocal ? 1 / value : value;
    value *= (n + 1) / factorial_scale;
  }
  return table;
}();

inline Series product(const double* a, const double* b) {
  Series result;
  for (std::size_t n = 0; n < series_terms; n += width<OneBatch>) {
    store(result.at + n, load<OneBatch>(a + n) * load<OneBatch>(b + n));
  }
  return result;
}

// first·ratioⁿ, in four chains.
inline Series powers(double first, double ratio) {
  const double square = ratio * ratio;
  Series result{{first, first * ratio, first * square, first * ratio * square}};
#pragma GCC unroll 32
  for (int n = 4; n < series_terms; ++n) {
    result.at[n] = result.at[n - 4] * (square * square);
  }
  return result;
}

// sum[n] += Σ a[k]·b[n - k]
inline void add_convolution(const double* a, const double* b, double* sum) {
  using V = OneBatch;
  constexpr int step = width<V>;
  double shifted[step + series_terms] = {};
  for (int n = 0; n < series_terms; n += step) {
    store(shifted + step + n, load<V>(b + n));
  }
#pragma GCC unroll 6
  for (int n = 0; n < series_terms; n += step) {
    V chains[2] = {load<V>(sum + n), V(0.0)};
#pragma GCC unroll 24
    for (int k = 0; k < n + step; ++k) {
      chains[k % 2] = fma(V(a[k]), load<V>(shifted + step + n - k), chains[k % 2]);
    }
    store(sum + n, chains[0] + chains[1]);
  }
}

inline void add_lines_to_multipole(const LineArrays& lines, Multipole& multipole) {
  double moments[series_terms];
  sum_moments<false>(lines, {multipole.center, 0, 0, series_terms}, 1 / multipole.radius, nullptr,
                     moments);
  for (int n = 0; n < series_terms; ++n) {
    multipole.moments[n] += moments[n] * factorials<true>.at[n];
  }
}

inline void add_multipole_to_parent(const Multipole& child, Multipole& parent) {
  const double per_unit = 1 / parent.radius;
  const Series ratios = powers(child.radius * per_unit, child.radius * per_unit);
  const Series shifts = powers(1, (child.center - parent.center) * per_unit);
  add_convolution(product(child.moments, ratios.at).at, product(shifts.at, factorials<true>.at).at,
                  parent.moments);
  parent.pedestal += child.pedestal;
}

// Writes the far field at offsets from the multipole's centre.
[[gnu::flatten]] inline void evaluate_multipole(const Multipole& multipole, const double* offsets,
                                                std::size_t count, double* values) {
  using V = LanesUpTo<double, padding>;
  const Series terms = product(multipole.moments, factorials<false>.at);
  for (std::size_t i = 0; i < count; i += width<V>) {
    const V t = V(multipole.radius) / load<V>(offsets + i);
    const V t2 = t * t;
    V even(terms.at[series_terms - 2]);
    V odd(terms.at[series_terms - 1]);
    for (int n = series_terms - 4; n >= 0; n -= 2) {
      even = fma(even, t2, V(terms.at[n]));
      odd = fma(odd, t2, V(terms.at[n + 1]));
    }
    store(values + i, fma(fma(odd, t, even), t, V(-multipole.pedestal)));
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
