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

inline void merge_lines(const LineArrays& lines, const ReferenceLine& reference, Cluster& cluster) {
  const double per_unit = 1 / unit_of(reference);
  cluster = {reference, {}, {}};
  sum_moments<true>(lines, reference, per_unit, cluster.taylor[0], cluster.taylor[1]);
  // The moments of the reference's own Gaussian are (2k - 1)!!·(u²/2)ᵏ, for n = 2k.
  static constexpr Series unit_gaussian = [] {
    Series table{};
    double moment = 1;
    for (int n = 0; n < series_terms; n += 2) {
      table.at[n] = moment * factorials<true>.at[n];
      moment *= (n + 1) / 2.0;
    }
    return table;
  }();
  const Series gaussian =
      product(unit_gaussian.at, powers(1, reference.doppler_width * per_unit).at);
  for (int part = 0; part < 2; ++part) {
    add_convolution(product(cluster.taylor[part], factorials<true>.at).at, gaussian.at,
                    cluster.series[part]);
  }
}

inline void add_cluster_to_multipole(const Cluster& cluster, Multipole& multipole) {
  const double per_unit = 1 / multipole.radius;
  // The powers of the cluster's pole, in two chains.
  const double re = (cluster.reference.center - multipole.center) * per_unit;
  const double im = -cluster.reference.lorentz_hwhm * per_unit;
  const double square_re = re * re - im * im;
  const double square_im = 2 * re * im;
  Series pole[2] = {{{1, re}}, {{0, im}}};
#pragma GCC unroll 32
  for (int n = 2; n < series_terms; ++n) {
    pole[0].at[n] = fnma(pole[1].at[n - 2], square_im, pole[0].at[n - 2] * square_re);
    pole[1].at[n] = fma(pole[1].at[n - 2], square_re, pole[0].at[n - 2] * square_im);
  }
  const double ratio = unit_of(cluster.reference) * per_unit;
  const Series ratios = powers(ratio, ratio);
  for (int part = 0; part < 2; ++part) {
    add_convolution(product(cluster.series[part], ratios.at).at,
                    product(pole[1 - part].at, factorials<true>.at).at, multipole.moments);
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

// Adds the Taylor series by Clenshaw's rule, since Eₙ = (-1)ⁿ·w⁽ⁿ⁾ obeys Eₙ₊₁ = 2z·Eₙ - 2n·Eₙ₋₁.
// That amplifies the error of w a millionfold, so w is the precise one.
[[gnu::flatten]] inline void add_cluster_core(const Cluster& cluster, double center,
                                              FaddeevaAtFixedY precise_w, const double* offsets,
                                              std::size_t count, double* values) {
  using V = Lanes<double, 3>;
  constexpr std::size_t chunk = 144;
  static_assert(chunk % width<V> == 0);
  const double per_width = 1 / cluster.reference.doppler_width;
  const double y = cluster.reference.lorentz_hwhm * per_width;
  const double ratio = unit_of(cluster.reference) * per_width;
  const Series scales = product(
      powers(-ratio / std::numbers::inv_sqrtpi, ratio / factorial_scale).at, factorials<true>.at);
  const Series re = product(cluster.taylor[0], scales.at);
  const Series im = product(cluster.taylor[1], scales.at);
  for (std::size_t start = 0; start < count; start += chunk) {
    const std::size_t size = min(chunk, count - start);
    const std::size_t padded = (size + width<V> - 1) / width<V> * width<V>;
    double x[chunk];
    double w[2][chunk];
    for (std::size_t i = 0; i < size; ++i) {
      x[i] = (offsets[start + i] - center) * per_width;
    }
    for (std::size_t i = size; i < padded; ++i) {
      x[i] = x[size - 1];
    }
    precise_w(x, padded, y, w[0], w[1]);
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

// Adds the cluster at offsets from an origin. They rise, and there is at least one.
inline void add_cluster(const Cluster& cluster, double origin, FaddeevaAtFixedY precise_w,
                        const double* offsets, std::size_t count, double* values) {
  const double center = cluster.reference.center - origin;
  const double u = cluster.reference.doppler_width;
  const double height = cluster.reference.lorentz_hwhm;
  std::size_t begin = count;
  std::size_t end = count;
  if (height < series_only_y * u) {
    const double reach = std::sqrt(cluster_core_border * u * u - height * height);
    begin = count_below(offsets, count, center - reach);
    end = count_below(offsets, count, center + reach);
    add_cluster_core(cluster, center, precise_w, offsets + begin, end - begin, values + begin);
    add_cluster_series(cluster, center, offsets + end, count - end, values + end);
  }
  add_cluster_series(cluster, center, offsets, begin, values);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
