// The stages of cluster.hpp, run backward: from weights to the derivatives of the merged lines.
#pragma once

#include "kernels/lines/cluster.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Sums of complex numbers, one for each term of a series, kept in lanes until the end.
class SeriesSums {
public:
  SeriesSums() {
    for (auto& sum : sums_) {
      sum[0] = sum[1] = OneBatch(0.0);
    }
  }

  template <class V> void add(int n, const ComplexLanes<V>& value) {
    sums_[n][0] = sums_[n][0] + sum_of_batches(value.re);
    sums_[n][1] = sums_[n][1] + sum_of_batches(value.im);
  }
  [[nodiscard]] double re(int n) const { return sum_of_lanes(sums_[n][0]); }
  [[nodiscard]] double im(int n) const { return sum_of_lanes(sums_[n][1]); }

private:
  OneBatch sums_[series_terms][2];
};

// Adds Σ weight·tⁿ⁺¹. The powers obey the recurrence of the real quadratic that has t as a root.
[[gnu::flatten]] inline void weigh_cluster_series(const ReferenceLine& reference, double center,
                                                  const double* offsets, std::size_t count,
                                                  const double* weights, SeriesSums& sums) {
  using V = Lanes<double>;
  const double per_unit = 1 / unit_of(reference);
  const V y(reference.lorentz_hwhm * per_unit);
  for (std::size_t i = 0; i < count; i += width<V>) {
    const auto held = first_lanes_of<V>(count - i);
    const V x = (select(held, load<V>(offsets + i), V(offsets[i])) - V(center)) * V(per_unit);
    const V weight = select(held, load<V>(weights + i), V(0.0));
    const V norm = V(1.0) / fma(x, x, y * y);
    const V trace = (x + x) * norm;
    ComplexLanes<V> powers[] = {{weight * (x * norm), V(0.0) - weight * (y * norm)},
                                {weight, V(0.0)}};
    const auto step = [&](int n, const ComplexLanes<V>& newer, ComplexLanes<V>& older) {
      sums.add(n, newer);
      older = {fnma(norm, older.re, trace * newer.re), fnma(norm, older.im, trace * newer.im)};
    };
    for (int n = 0; n < series_terms; n += 2) {
      step(n, powers[0], powers[1]);
      step(n + 1, powers[1], powers[0]);
    }
  }
}

[[gnu::flatten]] inline void weigh_cluster_core(Cluster& cluster, double center,
                                                FaddeevaAtFixedY precise_w, const double* offsets,
                                                std::size_t count, const double* weights) {
  using V = Lanes<double>;
  using Number = ComplexLanes<V>;
  SeriesSums sums;
  for (std::size_t start = 0; start < count; start += CorePoints<V>::capacity) {
    const CorePoints<V> points(cluster.reference, center, precise_w, offsets + start,
                               count - start);
    for (std::size_t i = 0; i < points.size; i += width<V>) {
      const V weight =
          select(first_lanes_of<V>(points.size - i), load<V>(weights + start + i), V(0.0));
      const Number twice_z{load<V>(points.x + i) + load<V>(points.x + i), V(2 * points.y)};
      Number e[2] = {{load<V>(points.w[0] + i) * weight, load<V>(points.w[1] + i) * weight}};
      e[1] = fma(twice_z, e[0], {V(0.0), weight * V(-2 * std::numbers::inv_sqrtpi)});
      const auto step = [&](int n, Number& older, const Number& newer) {
        sums.add(n, older);
        const V factor(-2.0 * (n + 1));
        older = fma(twice_z, newer, {factor * older.re, factor * older.im});
      };
      for (int n = 0; n < cluster.reference.terms; n += 2) {
        step(n, e[0], e[1]);
        step(n + 1, e[1], e[0]);
      }
    }
  }
  const Series scales = core_scales(cluster.reference);
  for (int n = 0; n < cluster.reference.terms; ++n) {
    cluster.taylor[0][n] += scales.at[n] * sums.re(n);
    cluster.taylor[1][n] -= scales.at[n] * sums.im(n);
  }
}

// The transpose of add_cluster.
inline void weigh_cluster(Cluster& cluster, double origin, FaddeevaAtFixedY precise_w,
                          const double* offsets, std::size_t count, const double* weights) {
  const ReferenceLine& reference = cluster.reference;
  const double center = reference.center - origin;
  const auto [begin, end] = CoreRange(reference, center, offsets, count);
  if (begin < end) {
    weigh_cluster_core(cluster, center, precise_w, offsets + begin, end - begin, weights + begin);
  }
  if (end - begin < count) {
    SeriesSums sums;
    weigh_cluster_series(reference, center, offsets, begin, weights, sums);
    weigh_cluster_series(reference, center, offsets + end, count - end, weights + end, sums);
    for (int n = 0; n < series_terms; ++n) {
      cluster.series[0][n] += factorials<false>.at[n] * sums.im(n);
      cluster.series[1][n] += factorials<false>.at[n] * sums.re(n);
    }
  }
}

// The transpose of merge_lines, and of add_cluster_to_multipole unless the multipole is null.
inline void read_cluster(const LineArrays& lines, Cluster& cluster, const Multipole* multipole) {
  if (multipole != nullptr) {
    const PoleTranslation move(cluster.reference, *multipole);
    for (int part = 0; part < 2; ++part) {
      add_correlation(multipole->moments, move.shifts[part].at, move.ratios, cluster.series[part]);
    }
  }
  const Series gaussian = gaussian_moments(cluster.reference);
  for (int part = 0; part < 2; ++part) {
    add_correlation(cluster.series[part], gaussian.at, factorials<true>, cluster.taylor[part]);
  }
  read_moments<true>(lines, cluster.reference, 1 / unit_of(cluster.reference), cluster.taylor[0],
                     cluster.taylor[1]);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
