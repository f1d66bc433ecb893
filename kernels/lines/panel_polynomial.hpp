// The polynomials of panels: from values at the nodes, and on to the grid's points or bins.
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lines/lines_in_lanes.hpp"
#include "kernels/lines/panels.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

using NodeLanes = LanesUpTo<double, node_count>;

struct LagrangeBasis {
  double of_node[node_count][node_count];
};

// Row k holds the coefficients of the polynomial that is 1 at node k and 0 at the others.
inline constexpr LagrangeBasis lagrange = [] {
  LagrangeBasis basis{};
  for (int k = 0; k < node_count; ++k) {
    double* const row = basis.of_node[k];
    row[0] = 1;
    for (int other = 0; other < node_count; ++other) {
      for (int power = node_count - 1; other != k && power >= 0; --power) {
        const double shifted = power > 0 ? row[power - 1] : 0;
        row[power] =
            (shifted - panel_nodes[other] * row[power]) / (panel_nodes[k] - panel_nodes[other]);
      }
    }
  }
  return basis;
}();

template <class V> V value_at(const PanelPolynomial& polynomial, const V& t) {
  const double* const coefficients = polynomial.coefficients;
  const V t2 = t * t;
  V even(coefficients[node_count - 2]);
  V odd(coefficients[node_count - 1]);
  for (int n = node_count - 4; n >= 0; n -= 2) {
    even = fma(even, t2, V(coefficients[n]));
    odd = fma(odd, t2, V(coefficients[n + 1]));
  }
  return fma(odd, t, even);
}

inline void combine_rows(const double* factors, const LagrangeBasis& rows, double* result) {
  using V = NodeLanes;
  for (std::size_t i = 0; i < node_count; i += width<V>) {
    V sums[2] = {V(0.0), V(0.0)};
    for (int k = 0; k < node_count; k += 2) {
      sums[0] = fma(V(factors[k]), load<V>(rows.of_node[k] + i), sums[0]);
      sums[1] = fma(V(factors[k + 1]), load<V>(rows.of_node[k + 1] + i), sums[1]);
    }
    store(result + i, sums[0] + sums[1]);
  }
}

// Fits result.panel's polynomial to the values at its nodes, plus a wider panel's, if there is one.
[[gnu::flatten]] inline void fit_panel(const double* values, const PanelPolynomial* ancestor,
                                       PanelPolynomial& result) {
  using V = NodeLanes;
  double totals[node_count];
  for (std::size_t i = 0; i < node_count; i += width<V>) {
    V total = load<V>(values + i);
    if (ancestor != nullptr) {
      const double per_unit = 1 / ancestor->panel.half_width;
      const V shift((result.panel.middle - ancestor->panel.middle) * per_unit);
      const V stretch(result.panel.half_width * per_unit);
      total = total + value_at(*ancestor, fma(load<V>(panel_nodes + i), stretch, shift));
    }
    store(totals + i, total);
  }
  combine_rows(totals, lagrange, result.coefficients);
}

// The panels come in the order of the grid, but the processor's own prefetcher loses their trail.
template <class V> [[gnu::always_inline]] inline void prefetch_ahead(const double* from) {
  constexpr std::size_t distance = 2048, cache_line = 64; // in bytes
  for (std::size_t at = 0; at < sizeof(V); at += cache_line) {
    const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(from) + distance + at;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it may lie beyond the array.
    __builtin_prefetch(reinterpret_cast<void*>(address));
  }
}

// Adds value(coordinate) to the outputs. coordinate(0) is that of their points, and (1) of the
// next.
template <class V>
void add_over_panel(const Panel panel, const double* grid, double direction, std::size_t count,
                    double* out, auto value) {
  const double per_unit = direction / panel.half_width;
  for (std::size_t i = 0; i < count; i += width<V>) {
    prefetch_ahead<V>(grid + i);
    prefetch_ahead<V>(out + i);
    const auto coordinate = [&](std::size_t ahead) {
      return (load_up_to<V>(grid + i + ahead, count - i) - V(panel.middle * direction)) *
             V(per_unit);
    };
    store_up_to(out + i, load_up_to<V>(out + i, count - i) + value(coordinate), count - i);
  }
}

// The panel's positions are the grid's times `direction`.
[[gnu::flatten]] inline void add_panel_at_points(const PanelPolynomial& polynomial,
                                                 const double* grid, double direction,
                                                 std::size_t count, double* out) {
  add_over_panel<Lanes<double, 4>>(
      polynomial.panel, grid, direction, count, out,
      [&](auto coordinate) { return value_at(polynomial, coordinate(0)); });
}

// A bin's mean is the divided difference of the integral, which Horner's rule gives with no
// subtraction, however narrow the bin is.
[[gnu::flatten]] inline void add_panel_in_bins(const PanelPolynomial& polynomial,
                                               const double* edges, double direction,
                                               std::size_t count, double* out) {
  using V = NodeLanes;
  double integral[node_count];
  for (int n = 0; n < node_count; ++n) {
    integral[n] = polynomial.coefficients[n] / (n + 1);
  }
  add_over_panel<V>(polynomial.panel, edges, direction, count, out, [&](auto coordinate) {
    const V from = coordinate(0);
    const V to = coordinate(1);
    V partial(0.0);
    V mean(0.0);
    for (int n = node_count - 1; n >= 0; --n) {
      partial = fma(partial, from, V(integral[n]));
      mean = fma(mean, to, partial);
    }
    return mean;
  });
}

// Writes the polynomials of some runs, of an even number of terms, at t = (at[i] -
// middle)·per_unit. The runs and the values start with at[first]. The values are padded, and each
// run writes over what the one before wrote past its end.
[[gnu::flatten]] inline void evaluate_runs(const PolynomialRun* runs, std::size_t count, int terms,
                                           Coordinate coordinate, const double* at,
                                           std::size_t first, double* values) {
  const std::size_t end = runs[count - 1].end;
  const auto evaluate = [&]<class V>(std::type_identity<V>) {
    for (std::size_t k = 0, begin = first; k < count; begin = runs[k++].end) {
      const PolynomialRun run = runs[k];
      for (std::size_t i = begin; i < run.end; i += width<V>) {
        const V t =
            (load_up_to<V>(at + i, end - i) - V(coordinate.middle)) * V(coordinate.per_unit);
        store(values + (i - first), polynomial(run.coefficients, terms / 2 - 1, t));
      }
    }
  };
  if (2 * (end - first) <= width<OneBatch> * count) {
    evaluate(std::type_identity<OneBatch>());
    return;
  }
  evaluate(std::type_identity<Lanes<double>>());
}

// The transpose for one run, sums[n] += Σ weights[i]·tⁿ, for all node_count powers. In bins it
// takes the mean of tⁿ from at[i] to at[i + 1].
template <bool in_bins>
[[gnu::flatten]] void weigh_polynomial(double* sums, Coordinate coordinate, const double* at,
                                       std::size_t count, const double* weights) {
  using V = Lanes<double>;
  OneBatch totals[node_count];
  count_down(Constant<node_count>{}, [&](int n) { totals[n] = OneBatch(0.0); });
  for (std::size_t i = 0; i < count; i += width<V>) {
    const auto t_at = [&](std::size_t first) {
      return (load_up_to<V>(at + first, count - i) - V(coordinate.middle)) * V(coordinate.per_unit);
    };
    const auto add = [&](int n, const V& value) { totals[n] = totals[n] + sum_of_batches(value); };
    const V t = t_at(i);
    V power = select(first_lanes_of<V>(count - i), load_up_to<V>(weights + i, count - i), V(0.0));
    if constexpr (in_bins) {
      const V to = t_at(i + 1);
      V mean(0.0);
#pragma GCC unroll 16
      for (int n = 0; n < node_count; ++n) {
        mean = fma(mean, to, power);
        add(n, mean * V(1.0 / (n + 1)));
        power = power * t;
      }
    } else {
      const V t2 = t * t;
      V odd = power * t;
#pragma GCC unroll 8
      for (int n = 0; n < node_count; n += 2) {
        add(n, power);
        add(n + 1, odd);
        power = power * t2;
        odd = odd * t2;
      }
    }
  }
#pragma GCC unroll 16
  for (std::size_t n = 0; n < node_count; n += width<OneBatch>) {
    store(sums + n, load<OneBatch>(sums + n) + sums_of_rows(totals + n));
  }
}

// The transpose of fit_panel: from Σ weight·tⁿ to the weights of the nodes.
[[gnu::flatten]] inline void weigh_nodes(const double* sums, double* weights) {
  static constexpr LagrangeBasis by_power = [] {
    LagrangeBasis turned{};
    for (int k = 0; k < node_count * node_count; ++k) {
      turned.of_node[k / node_count][k % node_count] =
          lagrange.of_node[k % node_count][k / node_count];
    }
    return turned;
  }();
  combine_rows(sums, by_power, weights);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
