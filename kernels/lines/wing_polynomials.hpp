// Voigt lines on a stretch of their wings, where each is a short polynomial.
//
// The complex Lorentzian i/(π(ζ + t)) has the Taylor coefficients (i/π)·(-1)ⁿ/ζⁿ⁺¹, whose real and
// imaginary parts each obey the recurrence of the real quadratic that has -1/ζ as a root. A
// Gaussian of variance v then acts on the series as exp((v/2)·d²/dt²).
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lines/lines_in_lanes.hpp"

#include <array>
#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

class WingSeries {
public:
  using V = Lanes<double>;
  static constexpr int longest = series_terms + Terms::count - 1;

  WingSeries(const LineArrays& lines, std::size_t i, const Stretch& stretch)
      : own(lines, i), stretch_(stretch) {
    const V per_unit(stretch.per_unit);
    const V x = select(first_lanes_of<V>(lines.count - i),
                       (V(stretch.middle) - load<V>(lines.center + i)) * per_unit, V(1.0));
    const V y = own.field(lines.lorentz_hwhm) * per_unit;
    const V doppler = own.field(lines.doppler_hwhm) * per_unit;
    variance_ = doppler * doppler * V(0.5 / std::numbers::ln2);
    norm_ = V(1.0) / fma(x, x, y * y);
    trace_ = V(-2.0) * x * norm_;
    first_ = {y * norm_, x * norm_};
  }

  // The series of π·Re F/per_unit, times a factor.
  void real_part(const V& factor, auto length, V* series) const {
    expand(first_.re * factor, first_.re * factor * trace_, length, series);
  }
  void imaginary_part(int length, V* series) const {
    expand(first_.im, fma(first_.im, trace_, norm_), length, series);
  }

  const LinesInLanes<V> own;

private:
  void expand(const V& first, const V& second, auto length, V* series) const {
    V lorentzian[longest];
    series[0] = lorentzian[0] = first;
    series[1] = lorentzian[1] = second;
    for (int n = 2; n < length; ++n) {
      series[n] = lorentzian[n] = fnma(norm_, lorentzian[n - 2], trace_ * lorentzian[n - 1]);
    }
    for (int k = length / 2 - 1 + length % 2; k > 0; --k) {
      if (k > stretch_.smoothings) {
        continue;
      }
      const V factor = variance_ * V(halves[k]);
      for (int n = 2 * (k - 1); n + 2 < length; ++n) {
        series[n] = fma(factor * V(double((n + 1) * (n + 2))), series[n + 2], lorentzian[n]);
      }
    }
  }

  // 1/(2k)
  static constexpr auto halves = [] {
    std::array<double, longest> table{};
    for (int k = 1; k < longest; ++k) {
      table[k] = 0.5 / k;
    }
    return table;
  }();

  const Stretch& stretch_;
  V variance_, norm_, trace_;
  ComplexLanes<V> first_;
};

// The factor of coefficient n + k in coefficient n of the kth derivative.
inline double rising_factorial(int k, int n) {
  return k == 0 ? 1 : k == 1 ? n + 1 : (n + 1) * (n + 2);
}

// There are at most WingPolynomials::capacity lines.
[[gnu::flatten]] inline void expand_wings(const LineArrays& lines, const Stretch& stretch,
                                          WingPolynomials& polynomials) {
  using V = WingSeries::V;
  const double unit = stretch.per_unit * std::numbers::inv_pi;
  for (std::size_t i = 0; i < lines.count; i += width<V>) {
    const WingSeries series(lines, i, stretch);
    if (lines.term_count == 0) {
      const auto expand = [&](auto length, auto terms) {
        V own[WingSeries::longest];
        series.real_part(series.own.field(lines.strength) * V(unit), length, own);
        for (int n = 0; n < terms; ++n) {
          store(polynomials.at[n] + i, own[n]);
        }
      };
      // The short series of dense lists stay in registers.
      stretch.length == 4   ? expand(Constant<4>{}, Constant<4>{})
      : stretch.length == 6 ? expand(Constant<6>{}, Constant<6>{})
                            : expand(stretch.length, stretch.terms);
      continue;
    }
    V re[WingSeries::longest];
    V im[WingSeries::longest];
    series.real_part(V(1.0), stretch.length + lines.term_count - 1, re);
    series.imaginary_part(stretch.length + lines.term_count - 1, im);
    for (int k = 0; k < lines.term_count; ++k) {
      const auto term = series.own.term(k, series.own.scale(k, stretch.per_unit, unit));
      for (int n = 0; n < stretch.terms; ++n) {
        const V before = k == 0 ? V(0.0) : load<V>(polynomials.at[n] + i);
        const V own = fnma(term.im, im[n + k], term.re * re[n + k]);
        store(polynomials.at[n] + i, fma(own, V(rising_factorial(k, n)), before));
      }
    }
  }
}

// Its transpose. `sums` has Σ weight·tⁿ over each line's part of the stretch.
[[gnu::flatten]] inline void read_wings(const LineArrays& lines, const Stretch& stretch,
                                        const WingPolynomials& sums) {
  using V = WingSeries::V;
  const double unit = stretch.per_unit * std::numbers::inv_pi;
  for (std::size_t i = 0; i < lines.count; i += width<V>) {
    const WingSeries series(lines, i, stretch);
    V re[WingSeries::longest];
    V im[WingSeries::longest];
    series.real_part(V(1.0), stretch.length + Terms::count - 1, re);
    series.imaginary_part(stretch.length + Terms::count - 1, im);
    for (int k = 0; k < Terms::count; ++k) {
      ComplexLanes<V> total{V(0.0), V(0.0)};
      for (int n = 0; n < stretch.terms; ++n) {
        const V sum = series.own.field(sums.at[n]) * V(rising_factorial(k, n));
        total = {fma(sum, re[n + k], total.re), fma(sum, im[n + k], total.im)};
      }
      series.own.add_to_term(k, total, series.own.scale(k, stretch.per_unit, unit));
    }
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
