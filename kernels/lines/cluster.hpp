// Neighbouring lines of like widths, evaluated as one.
//
// With Mₙ the members' moments about a reference line, and z = (ν - center + i·lorentz_hwhm)/u for
// that line, their sum is Re Σ Mₙ·(-1)ⁿ·w⁽ⁿ⁾(z)/(n!·√π·u). Far from the core it is a series in 1/z.
#pragma once

#include "kernels/lines/multipole.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

using FaddeevaAtFixedY = void (*)(const double* x, std::size_t count, double y, double* re,
                                  double* im);

inline double unit_of(const ReferenceLine& reference) {
  return reference.doppler_width + reference.lorentz_hwhm;
}

// The moments of the reference's own Gaussian, which are (2k - 1)!!·(u²/2)ᵏ for n = 2k.
inline Series gaussian_moments(const ReferenceLine& reference) {
  static constexpr Series unit_gaussian = [] {
    Series table{};
    double moment = 1;
    for (int n = 0; n < series_terms; n += 2) {
      table.at[n] = moment * factorials<true>.at[n];
      moment *= (n + 1) / 2.0;
    }
    return table;
  }();
  return product(unit_gaussian.at, powers(1, reference.doppler_width / unit_of(reference)).at);
}

inline void merge_lines(const LineArrays& lines, const ReferenceLine& reference, Cluster& cluster) {
  cluster = {reference, {}, {}};
  sum_moments<true>(lines, reference, 1 / unit_of(reference), cluster.taylor[0], cluster.taylor[1]);
  const Series gaussian = gaussian_moments(reference);
  for (int part = 0; part < 2; ++part) {
    add_convolution(product(cluster.taylor[part], factorials<true>.at).at, gaussian.at,
                    cluster.series[part]);
  }
}

// What moves a cluster's series from its pole to a multipole's centre and radius.
struct PoleTranslation {
  PoleTranslation(const ReferenceLine& reference, const Multipole& multipole) {
    const double per_unit = 1 / multipole.radius;
    using V = OneBatch;
    const ComplexLanes<V> zero{V(0.0), V(0.0)};
    // The powers of the pole, found as powers() finds real ones.
    ComplexLanes<V> square{V((reference.center - multipole.center) * per_unit),
                           V(-reference.lorentz_hwhm * per_unit)};
    ComplexLanes<V> power{V(1.0), V(0.0)};
    for (int bit = 0; 1U << bit < width<V>; ++bit, square = fma(square, square, zero)) {
      const ComplexLanes<V> next = fma(power, square, zero);
      power = {select(lanes_with_bit(bit), next.re, power.re),
               select(lanes_with_bit(bit), next.im, power.im)};
    }
    for (std::size_t n = 0; n < series_terms; n += width<V>, power = fma(power, square, zero)) {
      store(shifts[0].at + n, power.im * load<V>(factorials<true>.at + n));
      store(shifts[1].at + n, power.re * load<V>(factorials<true>.at + n));
    }
    ratios = powers(unit_of(reference) * per_unit, unit_of(reference) * per_unit);
  }
  Series ratios, shifts[2];
};

[[gnu::flatten]] inline void add_cluster_to_multipole(const Cluster& cluster,
                                                      Multipole& multipole) {
  const PoleTranslation move(cluster.reference, multipole);
  for (int part = 0; part < 2; ++part) {
    add_convolution(product(cluster.series[part], move.ratios.at).at, move.shifts[part].at,
                    multipole.moments);
  }
}

// Adds Im Σ mₙ·tⁿ⁺¹, with t = unit/(offset - center + i·lorentz_hwhm). Dividing the polynomial by
// the real quadratic that has t as a root halves the latency of Horner's rule.
[[gnu::flatten]] inline void add_cluster_series(const Cluster& cluster, double center,
                                                const double* offsets, std::size_t count,
                                                double* values) {
  using V = Lanes<double>;
  const Series re = product(cluster.series[0], factorials<false>.at);
  const Series im = product(cluster.series[1], factorials<false>.at);
  const double per_unit = 1 / unit_of(cluster.reference);
  const V y(cluster.reference.lorentz_hwhm * per_unit);
  for (std::size_t i = 0; i < count; i += width<V>) {
    const auto held = first_lanes_of<V>(count - i);
    const V x = (select(held, load<V>(offsets + i), V(offsets[i])) - V(center)) * V(per_unit);
    const V norm = V(1.0) / fma(x, x, y * y);
    const V trace = (x + x) * norm;
    V b[2][2] = {{V(0.0), V(0.0)}, {V(0.0), V(0.0)}};
    const auto step = [&](int n, V* older, const V* newer) {
      older[0] = fma(trace, newer[0], fnma(norm, older[0], V(re.at[n])));
      older[1] = fma(trace, newer[1], fnma(norm, older[1], V(im.at[n])));
    };
    for (int n = series_terms - 2; n >= 0; n -= 2) {
      step(n + 1, b[1], b[0]);
      step(n, b[0], b[1]);
    }
    const V value = norm * (fnma(y, b[0][0], x * b[0][1]) - b[1][1]);
    store(values + i, load<V>(values + i) + select(held, value, V(0.0)));
  }
}

// The factors that make the cluster's core Re Σ taylor[n]·Eₙ, where Eₙ = (-1)ⁿ·w⁽ⁿ⁾.
inline Series core_scales(const ReferenceLine& reference) {
  const double ratio = unit_of(reference) / reference.doppler_width;
  return product(powers(-ratio / std::numbers::inv_sqrtpi, ratio / factorial_scale).at,
                 factorials<true>.at);
}

// x and w at some offsets in a cluster's core, padded to whole vectors. The recurrence
// Eₙ₊₁ = 2z·Eₙ - 2n·Eₙ₋₁ amplifies the error of w a millionfold, so w is the precise one.
template <class V> struct CorePoints {
  static constexpr std::size_t capacity = 144;
  static_assert(capacity % width<V> == 0);

  CorePoints(const ReferenceLine& reference, double center, FaddeevaAtFixedY precise_w,
             const double* offsets, std::size_t count)
      : size(min(capacity, count)), y(reference.lorentz_hwhm / reference.doppler_width) {
    const double per_width = 1 / reference.doppler_width;
    const std::size_t padded = (size + width<V> - 1) / width<V> * width<V>;
    for (std::size_t i = 0; i < size; ++i) {
      x[i] = (offsets[i] - center) * per_width;
    }
    for (std::size_t i = size; i < padded; ++i) {
      x[i] = x[size - 1];
    }
    precise_w(x, padded, y, w[0], w[1]);
  }

  std::size_t size;
  double y, x[capacity], w[2][capacity];
};

// Adds the Taylor series by Clenshaw's rule.
[[gnu::flatten]] inline void add_cluster_core(const Cluster& cluster, double center,
                                              FaddeevaAtFixedY precise_w, const double* offsets,
                                              std::size_t count, double* values) {
  using V = Lanes<double, 3>;
  const Series scales = core_scales(cluster.reference);
  const Series re = product(cluster.taylor[0], scales.at);
  const Series im = product(cluster.taylor[1], scales.at);
  for (std::size_t start = 0; start < count; start += CorePoints<V>::capacity) {
    CorePoints<V> points(cluster.reference, center, precise_w, offsets + start, count - start);
    const std::size_t size = points.size;
    const double y = points.y;
    double* const x = points.x;
    const auto& w = points.w;
    for (std::size_t i = 0; i < size; i += width<V>) {
      const V twice_x = load<V>(x + i) + load<V>(x + i);
      const V twice_y(y + y);
      V b[2][2] = {{V(0.0), V(0.0)}, {V(0.0), V(0.0)}};
      const auto step = [&](int n, V* older, const V* newer) {
        const V factor(2.0 * (n + 1));
        older[0] =
            fma(twice_x, newer[0], fnma(twice_y, newer[1], fnma(factor, older[0], V(re.at[n]))));
        older[1] =
            fma(twice_x, newer[1], fma(twice_y, newer[0], fnma(factor, older[1], V(im.at[n]))));
      };
      for (int n = cluster.reference.terms - 2; n >= 0; n -= 2) {
        step(n + 1, b[1], b[0]);
        step(n, b[0], b[1]);
      }
      const V product = fnma(b[0][1], load<V>(w[1] + i), b[0][0] * load<V>(w[0] + i));
      store(x + i, fma(b[1][1], V(2 * std::numbers::inv_sqrtpi), product));
    }
    for (std::size_t i = 0; i < size; ++i) {
      values[start + i] += x[i];
    }
  }
}

// How many of the rising offsets are below a limit.
inline std::size_t count_below(const double* offsets, std::size_t count, double limit) {
  std::size_t first = 0;
  for (; count > 1; count -= count / 2) {
    first += offsets[first + count / 2 - 1] < limit ? count / 2 : 0;
  }
  return first + (offsets[first] < limit ? 1 : 0);
}

// Which of some rising offsets lie in a cluster's core. There is at least one offset.
struct CoreRange {
  CoreRange(const ReferenceLine& reference, double center, const double* offsets, std::size_t count)
      : begin(count), end(count) {
    const double u = reference.doppler_width;
    const double height = reference.lorentz_hwhm;
    if (height < series_only_y * u) {
      const double radius = std::sqrt(cluster_core_border * u * u - height * height);
      begin = count_below(offsets, count, center - radius);
      end = count_below(offsets, count, center + radius);
    }
  }
  std::size_t begin, end;
};

// Adds the cluster at rising offsets from an origin.
inline void add_cluster(const Cluster& cluster, double origin, FaddeevaAtFixedY precise_w,
                        const double* offsets, std::size_t count, double* values) {
  const double center = cluster.reference.center - origin;
  const auto [begin, end] = CoreRange(cluster.reference, center, offsets, count);
  if (begin < end) {
    add_cluster_core(cluster, center, precise_w, offsets + begin, end - begin, values + begin);
  }
  if (end < count) {
    add_cluster_series(cluster, center, offsets + end, count - end, values + end);
  }
  add_cluster_series(cluster, center, offsets, begin, values);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
