// The moments of lines about a reference, with a line in each lane.
//
// A Voigt profile is the mean of -Im(1/(ν - pole))/π over poles that are normally distributed about
// center - i·lorentz_hwhm, with variance u²/2, where u = doppler_hwhm/√ln 2. If δ is that mean pole
// less the reference's, and v is the variance less the reference's, the moments of the poles are
//
//   h₀ = 1    h₁ = δ    hₙ₊₁ = δ·hₙ + n·v·hₙ₋₁
//
// A derivative of the profile is one in δ with the sign changed, and ∂hₙ/∂δ = n·hₙ₋₁. So
// derivatives are the same series with other moments.
#pragma once

#include "kernels/lines/lines_in_lanes.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// hₙ for a batch of lines, times a first value, with all lengths in one unit.
class MomentRecurrence {
  using V = OneBatch;

public:
  MomentRecurrence(const LineArrays& lines, std::size_t i, const ReferenceLine& reference,
                   double per_unit, const ComplexLanes<V>& first)
      : h(first) {
    const LinesInLanes<V> own(lines, i);
    const V doppler = own.field(lines.doppler_hwhm) * V(per_unit);
    const double width = reference.doppler_width * per_unit;
    delta_ = {own.held(load<V>(lines.center + i) - V(reference.center)) * V(per_unit),
              own.held(V(reference.lorentz_hwhm) - load<V>(lines.lorentz_hwhm + i)) * V(per_unit)};
    variance_ = fma(doppler * doppler, V(0.5 / std::numbers::ln2), V(-0.5 * width * width));
  }

  void advance() {
    const ComplexLanes<V> next = fma(delta_, h, {n_variance_ * last_.re, n_variance_ * last_.im});
    last_ = h;
    h = next;
    n_variance_ = n_variance_ + variance_;
  }

  ComplexLanes<V> h;

private:
  ComplexLanes<V> delta_, last_{V(0.0), V(0.0)};
  V variance_, n_variance_ = V(0.0);
};

// The factor of hₙ in the moment n + k of the kth derivative.
inline double derivative_factor(int k, int n) {
  return k == 0 ? 1 : k == 1 ? -(n + 1) : (n + 1) * (n + 2);
}

// The moments of lines that have a strength or one term, times -1/π.
template <bool with_real>
[[gnu::flatten]] void sum_value_moments(const LineArrays& lines, const ReferenceLine& reference,
                                        double per_unit, double* re, double* im) {
  using V = OneBatch;
  V sums[2][series_terms];
#pragma GCC unroll 24
  for (int n = 0; n < series_terms; ++n) {
    if constexpr (with_real) {
      sums[0][n] = V(0.0);
    }
    sums[1][n] = V(0.0);
  }
  const auto start = [&](std::size_t i) {
    const LinesInLanes<V> own(lines, i);
    const V scale(-std::numbers::inv_pi * per_unit);
    return MomentRecurrence(lines, i, reference, per_unit,
                            lines.term_count > 0
                                ? own.term(0, scale)
                                : ComplexLanes<V>{own.field(lines.strength) * scale, V(0.0)});
  };
  // Two batches hide each other's latency.
  for (std::size_t i = 0; i < lines.count; i += 2 * width<V>) {
    MomentRecurrence a = start(i);
    MomentRecurrence b = start(i + width<V>);
    const auto step = [&](int n) {
      if constexpr (with_real) {
        sums[0][n] = sums[0][n] + (a.h.re + b.h.re);
      }
      sums[1][n] = sums[1][n] + (a.h.im + b.h.im);
      a.advance();
      b.advance();
    };
    for (int n = 0; n < reference.terms; n += 2) {
      step(n);
      step(n + 1);
    }
  }
  for (int n = 0; n < reference.terms; n += width<V>) {
    if constexpr (with_real) {
      store(re + n, sums_of_rows(sums[0] + n));
    }
    store(im + n, sums_of_rows(sums[1] + n));
  }
}

// The same for lines that have all three terms.
template <bool with_real>
[[gnu::flatten]] void sum_derivative_moments(const LineArrays& lines,
                                             const ReferenceLine& reference, double per_unit,
                                             double* re, double* im) {
  using V = OneBatch;
  using Number = ComplexLanes<V>;
  const Number zero{V(0.0), V(0.0)};
  Number sums[series_terms];
  for (int n = 0; n < reference.terms; ++n) {
    sums[n] = zero;
  }
  for (std::size_t i = 0; i < lines.count; i += width<V>) {
    const LinesInLanes<V> own(lines, i);
    const auto term = [&](int k) {
      return own.term(k, own.scale(k, per_unit, -std::numbers::inv_pi * per_unit));
    };
    const Number terms[] = {term(0), term(1), term(2)};
    MomentRecurrence moments(lines, i, reference, per_unit, {V(1.0), V(0.0)});
    // Horner's rule across the steps: each passes its share on to the next moment.
    Number first = zero;
    Number second = zero;
    V minus_n(0.0);
    for (int n = 0; n < reference.terms; ++n) {
      const Number sum =
          fma(terms[0], moments.h,
              {fma(minus_n, first.re, sums[n].re), fma(minus_n, first.im, sums[n].im)});
      if constexpr (with_real) {
        sums[n].re = sum.re;
      }
      sums[n].im = sum.im;
      first = fma(terms[1], moments.h, {minus_n * second.re, minus_n * second.im});
      second = fma(terms[2], moments.h, zero);
      minus_n = minus_n - V(1.0);
      moments.advance();
    }
  }
  for (int n = 0; n < reference.terms; ++n) {
    if constexpr (with_real) {
      re[n] = sum_of_lanes(sums[n].re);
    }
    im[n] = sum_of_lanes(sums[n].im);
  }
}

// Sums reference.terms moments, an even number. The far field needs only their imaginary parts.
template <bool with_real>
void sum_moments(const LineArrays& lines, const ReferenceLine& reference, double per_unit,
                 double* re, double* im) {
  (lines.term_count == Terms::count
       ? sum_derivative_moments<with_real>
       : sum_value_moments<with_real>)(lines, reference, per_unit, re, im);
}

// The transpose of sum_moments.
template <bool with_real>
[[gnu::flatten]] void read_moments(const LineArrays& lines, const ReferenceLine& reference,
                                   double per_unit, const double* re, const double* im) {
  using V = OneBatch;
  using Number = ComplexLanes<V>;
  double factors[series_terms][Terms::count][2];
  for (int n = 0; n < reference.terms; ++n) {
    for (int k = 0; k < Terms::count; ++k) {
      const bool counts = n + k < reference.terms;
      factors[n][k][0] = with_real && counts ? derivative_factor(k, n) * re[n + k] : 0;
      factors[n][k][1] = counts ? -derivative_factor(k, n) * im[n + k] : 0;
    }
  }
  for (std::size_t i = 0; i < lines.count; i += width<V>) {
    MomentRecurrence moments(lines, i, reference, per_unit, {V(1.0), V(0.0)});
    Number sums[] = {{V(0.0), V(0.0)}, {V(0.0), V(0.0)}, {V(0.0), V(0.0)}};
    for (int n = 0; n < reference.terms; ++n) {
#pragma GCC unroll 3
      for (int k = 0; k < Terms::count; ++k) {
        const Number factor{V(factors[n][k][0]), V(factors[n][k][1])};
        sums[k] = with_real ? fma(factor, moments.h, sums[k])
                            : Number{fnma(factor.im, moments.h.im, sums[k].re),
                                     fma(factor.im, moments.h.re, sums[k].im)};
      }
      moments.advance();
    }
    const LinesInLanes<V> own(lines, i);
#pragma GCC unroll 3
    for (int k = 0; k < Terms::count; ++k) {
      own.add_to_term(k, sums[k], own.scale(k, per_unit, -std::numbers::inv_pi * per_unit));
    }
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
