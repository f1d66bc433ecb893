// The far field of a group of lines, as a series in 1/(ν - center) with real coefficients.
#pragma once

#include "kernels/lines/moments.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

struct alignas(64) Series {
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

// The lanes whose index has a bit set.
inline auto lanes_with_bit(int bit) {
  static constexpr double bits[][8] = {
      {0, 1, 0, 1, 0, 1, 0, 1}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}};
  static_assert(width<OneBatch> <= std::size(bits[0]));
  return OneBatch(0.0) < load<OneBatch>(bits[bit]);
}

// first·ratioⁿ. Each lane multiplies the squares that the bits of its n ask for.
inline Series powers(double first, double ratio) {
  using V = OneBatch;
  V power(first);
  V square(ratio);
  for (int bit = 0; 1U << bit < width<V>; ++bit, square = square * square) {
    power = select(lanes_with_bit(bit), power * square, power);
  }
  Series result;
  store(result.at, power);
  V next = power * square;
  for (std::size_t n = width<V>; n < series_terms; n += width<V>) {
    store(result.at + n, next);
    power = power * (square * square);
    std::swap(power, next);
  }
  return result;
}

// sum[n] += Σ a[k]·b[n - k]
inline void add_convolution(const double* a, const double* b, double* sum) {
  using V = OneBatch;
  constexpr int step = width<V>;
  alignas(64) double shifted[step + series_terms] = {};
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

// Its transpose, scaled: sum[k] += scales[k]·Σ a[n]·b[n - k]
inline void add_correlation(const double* a, const double* b, const Series& scales, double* sum) {
  Series reversed;
  for (int n = 0; n < series_terms; ++n) {
    reversed.at[n] = a[series_terms - 1 - n];
  }
  Series result{};
  add_convolution(reversed.at, b, result.at);
  for (int n = 0; n < series_terms; ++n) {
    sum[n] += scales.at[n] * result.at[series_terms - 1 - n];
  }
}

inline void add_lines_to_multipole(const LineArrays& lines, Multipole& multipole) {
  double moments[series_terms];
  sum_moments<false>(lines, {multipole.center, 0, 0, series_terms}, 1 / multipole.radius, nullptr,
                     moments);
  for (std::size_t n = 0; n < series_terms; n += width<OneBatch>) {
    store(multipole.moments + n,
          fma(load<OneBatch>(moments + n), load<OneBatch>(factorials<true>.at + n),
              load<OneBatch>(multipole.moments + n)));
  }
}

inline void read_multipole(const LineArrays& lines, const Multipole& multipole) {
  read_moments<false>(lines, {multipole.center, 0, 0, series_terms}, 1 / multipole.radius, nullptr,
                      product(multipole.moments, factorials<true>.at).at);
}

// What moves a child's series to its parent's centre and radius.
struct Translation {
  Translation(const Multipole& child, const Multipole& parent) {
    const double per_unit = 1 / parent.radius;
    ratios = powers(child.radius * per_unit, child.radius * per_unit);
    shifts = product(powers(1, (child.center - parent.center) * per_unit).at, factorials<true>.at);
  }
  Series ratios, shifts;
};

[[gnu::flatten]] inline void add_multipole_to_parent(const Multipole& child, Multipole& parent) {
  const Translation move(child, parent);
  add_convolution(product(child.moments, move.ratios.at).at, move.shifts.at, parent.moments);
  parent.pedestal.height +=
      child.pedestal.height + child.pedestal.slope * (parent.center - child.center);
  parent.pedestal.slope += child.pedestal.slope;
}

inline void add_parent_to_multipole(const Multipole& parent, Multipole& child) {
  const Translation move(child, parent);
  add_correlation(parent.moments, move.shifts.at, move.ratios, child.moments);
  child.pedestal.height += parent.pedestal.height;
  child.pedestal.slope +=
      parent.pedestal.slope + parent.pedestal.height * (parent.center - child.center);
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
    const V lowered =
        fnma(load<V>(offsets + i), V(multipole.pedestal.slope), V(-multipole.pedestal.height));
    store(values + i, fma(fma(odd, t, even), t, lowered));
  }
}

// Its transpose. The weights' padding is zero.
[[gnu::flatten]] inline void weigh_multipole(Multipole& multipole, const double* offsets,
                                             std::size_t count, const double* weights) {
  using V = LanesUpTo<double, padding>;
  OneBatch sums[series_terms + 2];
  for (OneBatch& sum : sums) {
    sum = OneBatch(0.0);
  }
  for (std::size_t i = 0; i < count; i += width<V>) {
    const V t = V(multipole.radius) / load<V>(offsets + i);
    const V t2 = t * t;
    const V weight = load<V>(weights + i);
    V even = weight * t;
    V odd = weight * t2;
    for (int n = 0; n < series_terms; n += 2) {
      sums[n] = sums[n] + sum_of_batches(even);
      sums[n + 1] = sums[n + 1] + sum_of_batches(odd);
      even = even * t2;
      odd = odd * t2;
    }
    sums[series_terms] = sums[series_terms] + sum_of_batches(weight);
    sums[series_terms + 1] = sums[series_terms + 1] + sum_of_batches(weight * load<V>(offsets + i));
  }
  for (std::size_t n = 0; n < series_terms; n += width<OneBatch>) {
    store(multipole.moments + n,
          fma(sums_of_rows(sums + n), load<OneBatch>(factorials<false>.at + n),
              load<OneBatch>(multipole.moments + n)));
  }
  multipole.pedestal.height += sum_of_lanes(sums[series_terms]);
  multipole.pedestal.slope += sum_of_lanes(sums[series_terms + 1]);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
