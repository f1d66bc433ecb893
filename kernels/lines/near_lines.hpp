// The Voigt lines of a cell, with or without mixing, over the rising offsets of its near zone.
//
// A line has few offsets in each of its regions, so on its own it would spend its time in set-up
// and between loops. Here the lines are set up together, with a line in each lane. Each block of
// offsets then goes through the lines that have it in their core, in their near wing and in their
// far wing, and keeps its sum in registers. Two lines' convergents share one division.
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lines/lines_in_lanes.hpp"
#include "kernels/regions/borders.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <bool with_mixing> class NearLines {
  using Tier = tables::Standard;
  using V = Lanes<double, 2>;
  static constexpr std::size_t capacity = most_near_lines;
  static constexpr int parts = with_mixing ? 2 : 1; // V, and Im w over x
  static constexpr std::size_t block = width<V> < 8 ? 8 : width<V>;

  static V joined(const V& x, auto part) {
    return with_mixing ? fma(x, part(parts - 1), part(0)) : part(0);
  }

  // One convergent of each line, as polynomials in s = x² + y². The numerators have its scales.
  template <int region> struct Wings {
    static constexpr int order = Tier::orders[region];
    static constexpr double floor = Tier::borders[region];
    double p[parts][order][capacity], q[order][capacity];

    void set(std::size_t i, const OneBatch& y2, const OneBatch* factors) {
      const auto at_y = [&](const auto& row) {
        OneBatch sum(row[std::size(row) - 1]);
        count_down(Constant<sizeof row / sizeof *row - 1>{},
                   [&](int j) { sum = fma(sum, y2, OneBatch(row[j])); });
        return sum;
      };
      count_down(Constant<order>{}, [&](int k) {
        store(p[0][k] + i, at_y(tables::Convergent<order>::real[k]) * factors[0]);
        if constexpr (with_mixing) {
          store(p[1][k] + i, at_y(tables::Convergent<order>::imag[k]) * factors[1]);
        }
        store(q[k] + i, at_y(tables::Convergent<order>::denominator[k]));
      });
    }

    [[nodiscard]] std::pair<V, V> fraction(int line, const V& x, const V& s) const {
      const auto horner = [&](V sum, const auto& rows) {
        count_down(Constant<order - 1>{}, [&](int k) { sum = fma(sum, s, V(rows[k][line])); });
        return sum;
      };
      return {joined(x, [&](int part) { return horner(V(p[part][order - 1][line]), p[part]); }),
              horner(s + V(q[order - 1][line]), q)};
    }
  };

public:
  // `farthest` is the greatest magnitude of an offset.
  NearLines(const LineArrays& lines, double origin, double farthest) : count_(lines.count) {
    for (std::size_t i = 0; i < count_; i += width<OneBatch>) {
      set_up(lines, i, origin, farthest);
    }
    for (LineSet left = with_core_; left != 0;) {
      collapse_core(take_first(left));
    }
  }

  [[nodiscard]] LineSet taken() const { return taken_; }

  void add(const double* offsets, std::size_t count, double* values) const {
    // With the sets found well ahead, a mispredicted end of a loop hardly holds up the arithmetic.
    constexpr std::size_t most_blocks = 24;
    for (std::size_t done = 0; done < count; done += most_blocks * block) {
      const std::size_t blocks = min((count - done + block - 1) / block, most_blocks);
      Sets sets[most_blocks];
      for (std::size_t k = 0; k < blocks; ++k) {
        sets[k] = regions_of(offsets[done + k * block], offsets[done + k * block + block - 1]);
      }
      for (std::size_t i = 0; i < blocks * block; i += width<V>) {
        const auto [core, near, far] = sets[i / block];
        const V at = load<V>(offsets + done + i);
        V sum = load<V>(values + done + i);
        add_cores(core, at, sum);
        add_wings<true>(near_, near, at, sum);
        add_wings<false>(far_, far, at, sum);
        store(values + done + i, sum);
      }
    }
  }

private:
  static int take_first(LineSet& lines) {
    const int first = std::countr_zero(lines);
    lines &= lines - 1;
    return first;
  }

  // As scaled() does for one line.
  void set_up(const LineArrays& lines, std::size_t i, double origin, double farthest) {
    using L = OneBatch;
    // With these, no product of two lines' polynomials overflows.
    constexpr double largest_x = 1e8;
    constexpr double largest_scale = 1e100;
    // The lowest bands of the core, and the strip below them, need an exponential.
    constexpr double least_y = Tier::bands[1].y_end;
    static_assert(!Tier::bands[2].adds_gaussian);

    const LinesInLanes<L> own(lines, i);
    const auto held = first_lanes_of<L>(count_ - i);
    const L lorentz = own.field(lines.lorentz_hwhm);
    const L width = max(own.field(lines.doppler_hwhm), lorentz * L(sqrt_ln2 / largest_y));
    const L center = own.held(load<L>(lines.center + i) - L(origin));
    const L per_unit = L(sqrt_ln2) / select(held, width, L(1.0));
    const L unit_area = per_unit * L(std::numbers::inv_sqrtpi);
    const ComplexLanes<L> scale =
        with_mixing ? own.term(0, unit_area)
                    : ComplexLanes<L>{own.field(lines.strength) * unit_area, L(0.0)};
    const auto suits = both(
        both(L(least_y) <= lorentz * per_unit, abs(scale.re) + abs(scale.im) < L(largest_scale)),
        abs(center) + L(farthest) < width * L(largest_x));
    const L y = or_zero(suits, lorentz * per_unit);
    store(per_unit_ + i, or_zero(suits, per_unit));
    store(shift_ + i, or_zero(suits, center) * per_unit);
    store(y_ + i, y);
    store(y2_ + i, y * y);
    store(scales_[0] + i, scale.re * L(1 / Tier::core_scale));
    store(scales_[1] + i, scale.im * L(1 / Tier::core_scale));
    const L factors[] = {y * or_zero(suits, scale.re) * L(std::numbers::inv_sqrtpi),
                         or_zero(suits, scale.im) * L(std::numbers::inv_sqrtpi)};
    near_.set(i, y * y, factors);
    far_.set(i, y * y, factors);
    taken_ |= LineSet{set_lanes(suits)} << i;
    with_core_ |= LineSet{set_lanes(both(suits, y * y < L(core_border<Tier>)))} << i;
  }

  // Shorter polynomials get zeros, so that one length serves all the lines.
  void collapse_core(int line) {
    const int band = band_index<Tier>(y_[line]);
    const auto& own = Tier::bands[band];
    UnrolledCore<Tier>::collapsed[band](y_[line], cores_[real][line]);
    if constexpr (with_mixing) {
      collapse<Tier, 2>(AnyFit{own.fits[imag]}, y_[line] - own.y_center, cores_[imag][line]);
    }
    for (int part = 0; part < parts; ++part) {
      const int terms = own.fits[part].t_terms;
      for (std::size_t k = 0; k < most_zeros; k += width<OneBatch>) {
        store(cores_[part][line] + terms + k, OneBatch(0.0));
      }
      core_terms_[part] = max(core_terms_[part], terms);
    }
    t_center_[line] = own.t_center;
  }

  // Which lines have some offsets of an interval in the core, and which need each convergent for
  // the others. It rounds s as the kernels do.
  struct Sets {
    LineSet core, near, far;
  };
  [[nodiscard]] Sets regions_of(double low, double high) const {
    using L = OneBatch;
    LineSet core = 0;
    LineSet wing = 0;
    LineSet near = 0;
    for (std::size_t i = 0; i < count_; i += width<L>) {
      const L ahead = fnma(L(low), load<L>(per_unit_ + i), load<L>(shift_ + i));
      const L behind = fnma(L(high), load<L>(per_unit_ + i), load<L>(shift_ + i));
      const L nearest = min(ahead, max(behind, L(0.0)));
      const L farthest = max(abs(ahead), abs(behind));
      const L least = fma(nearest, nearest, load<L>(y2_ + i));
      const L greatest = fma(farthest, farthest, load<L>(y2_ + i));
      core |= LineSet{set_lanes(least < L(near_.floor))} << i;
      wing |= LineSet{set_lanes(L(near_.floor) <= greatest)} << i;
      near |= LineSet{set_lanes(least < L(far_.floor))} << i;
    }
    return {core & taken_, near & wing & taken_, ~near & taken_};
  }

  // It is minus x, which gives Im w the sign that it has in the real part of scale·w.
  [[nodiscard]] V x_of(int line, const V& at) const {
    return fnma(at, V(per_unit_[line]), V(shift_[line]));
  }

  // scale·(t/c)·p(t - t_center), as in chebyshev_core.hpp.
  void add_cores(LineSet lines, const V& at, V& sum) const {
    while (lines != 0) {
      const int line = take_first(lines);
      const V x = x_of(line, at);
      const V t = V(Tier::core_scale) / fma(x, x, V(Tier::core_scale));
      const auto inside = fma(x, x, V(y2_[line])) < V(core_border<Tier>);
      const V profile = joined(x, [&](int part) {
        return V(scales_[part][line]) *
               polynomial(cores_[part][line], core_terms_[part] / 2 - 1, t - V(t_center_[line]));
      });
      sum = fma(or_zero(inside, t), profile, sum);
    }
  }

  template <bool meets_core>
  void add_wings(const auto& wings, LineSet lines, const V& at, V& sum) const {
    const auto fraction = [&](int line) -> std::pair<V, V> {
      const V x = x_of(line, at);
      const V s = fma(x, x, V(y2_[line]));
      if constexpr (meets_core) {
        const auto [p, q] = wings.fraction(line, x, max(s, V(wings.floor)));
        return {or_zero(V(wings.floor) <= s, p), q};
      }
      return wings.fraction(line, x, s);
    };
    while ((lines & (lines - 1)) != 0) {
      const auto [p, q] = fraction(take_first(lines));
      const auto [other_p, other_q] = fraction(take_first(lines));
      sum = sum + fma(p, other_q, other_p * q) / (q * other_q);
    }
    if (lines != 0) {
      const auto [p, q] = fraction(take_first(lines));
      sum = sum + p / q;
    }
  }

  // Enough to fill up the shortest of the core's polynomials, in whole batches.
  static constexpr std::size_t most_zeros = 16;
  static_assert(std::end(Tier::bands)[-1].fits[real].t_terms + most_zeros >= Tier::most_terms);

  std::size_t count_;
  LineSet taken_ = 0, with_core_ = 0;
  int core_terms_[parts] = {};
  alignas(64) double per_unit_[capacity], shift_[capacity], y_[capacity], y2_[capacity],
      scales_[2][capacity], t_center_[capacity];
  Wings<inner_region<Tier> - 1> near_;
  Wings<2> far_; // from 16 Doppler half-widths on
  double cores_[parts][capacity][Tier::most_terms + most_zeros + 4];
};

// Adds those of at most most_near_lines lines that it returns. The offsets, from the origin, are
// padded. There is no pedestal.
template <bool with_mixing>
[[gnu::flatten]] LineSet add_near_lines(const LineArrays& lines, double origin,
                                        const double* offsets, std::size_t count, double* values) {
  const NearLines<with_mixing> near(lines, origin, max(-offsets[0], offsets[count - 1]));
  if (near.taken() != 0) {
    near.add(offsets, count, values);
  }
  return near.taken();
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
