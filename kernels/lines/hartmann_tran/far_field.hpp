// A line's profile as a series in 1/ξ, where ξ is the distance from its centre.
//
// Each molecule gives A a pole at ξ = a + Λ, where a = -i(Γ₀ + N), Λ = -iL, and L is as in
// wing.hpp. So m = Σ kₙ/ξⁿ⁺¹, where kₙ is the mean of Λ·(a + Λ)ⁿ. With p = -iΓ₀,
//   πI = i(1 + m)/(ξ - p - iN·m) = i·Σ eₙ/ξⁿ⁺¹,
// and that division of series gives each eₙ from those before it.
#pragma once

#include "kernels/lines/hartmann_tran/wing.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// The eₙ for n < terms, with ξ in units of some length. width_of(field) gives a ScaledHtLine's
// field in that unit, for one line or for a line in each lane.
template <class V, int terms> void expand(auto width_of, Complex<V>* e) {
  using Number = Complex<V>;
  using Line = ScaledHtLine;
  const V zero(0.0);
  const V d = width_of(&Line::doppler);
  const MomentRule<V> rule({width_of(&Line::delta2), zero - width_of(&Line::gamma2)}, d * d);
  const Number p{zero, zero - width_of(&Line::gamma0)};
  const Number i_n{zero - width_of(&Line::narrowing_shift), width_of(&Line::narrowing)};
  const Number a = p - i_n;
  const bool narrows = any(zero < abs(i_n.re) + i_n.im);

  Number k[terms];
  k[0] = {zero, zero};
  k[1] = rule.variance();
  Number power = a;
  Number last_power{V(1.0), zero};
  for (int n = 2; n + 1 < terms; ++n) {
    k[n] = rule.next(n, k[n - 1], k[n - 2], power, last_power);
    last_power = power;
    power = times_plus(a, power, k[n - 1]);
  }

  e[0] = {V(1.0), zero};
  for (int n = 1; n < terms; ++n) {
    Number driven = k[n - 1];
    if (narrows) {
      Number sum{zero, zero};
      for (int j = n - 2; j > 0; --j) {
        sum = sum + k[j] * e[n - 2 - j];
      }
      driven = times_plus(i_n, sum, driven);
    }
    e[n] = times_plus(p, e[n - 1], driven);
  }
}

// HtKernels::expand_lines, with a line in each lane.
[[gnu::flatten]] inline void expand_lines(const ScaledHtLine* lines, std::size_t count,
                                          HtSeries* series) {
  using V = Lanes<double, 1>;
  for (std::size_t first = 0; first < count; first += width<V>) {
    const auto gather = [&](auto value_of) {
      double lanes[width<V>];
      for (std::size_t lane = 0; lane < width<V>; ++lane) {
        lanes[lane] = value_of(min(first + lane, count - 1));
      }
      return load<V>(lanes);
    };
    const V scale = gather([&](std::size_t i) { return lines[i].unit; }) /
                    gather([&](std::size_t i) { return series[i].radius; });
    const auto scaled = [&](double ScaledHtLine::*field) {
      return scale * gather([&](std::size_t i) { return lines[i].*field; });
    };
    Complex<V> e[ht_series_terms];
    expand<V, ht_series_terms>(scaled, e);
    const V re_weight = scaled(&ScaledHtLine::re_weight);
    const V im_weight = scaled(&ScaledHtLine::im_weight);
    double terms[ht_series_terms][width<V>];
    for (int n = 0; n < ht_series_terms; ++n) {
      store(terms[n], im_weight * e[n].re - re_weight * e[n].im);
    }
    for (std::size_t lane = 0; lane < min(width<V>, count - first); ++lane) {
      for (int n = 0; n < ht_series_terms; ++n) {
        series[first + lane].terms[n] = terms[n][lane];
      }
    }
  }
}

// Σ coefficients[n]·qⁿ⁺¹, for an even number of terms.
template <int terms, class V> V power_series(const double* coefficients, const V& q) {
  const V q2 = q * q;
  V even(coefficients[terms - 2]);
  V odd(coefficients[terms - 1]);
#pragma GCC unroll 16
  for (int n = terms - 4; n >= 0; n -= 2) {
    even = fma(even, q2, V(coefficients[n]));
    odd = fma(odd, q2, V(coefficients[n + 1]));
  }
  return fma(odd, q, even) * q;
}

// It touches at most `count` elements.
template <class V>
void add_less_pedestal(const ScaledHtLine& line, const V& offset, const V& profile, double* out,
                       std::size_t count) {
  const V pedestal = fma(offset, V(line.pedestal_slope), V(line.pedestal));
  store_up_to(out, load_up_to<V>(out, count) + (profile - pedestal), count);
}

// HtKernels::add_series.
[[gnu::flatten]] inline void add_series(const ScaledHtLine& line, const HtSeries& series,
                                        const double* grid, std::size_t count, double* out) {
  using V = Lanes<double>;
  for (std::size_t i = 0; i < count; i += width<V>) {
    const V offset = load_up_to<V>(grid + i, count - i) - V(line.center);
    const V profile = power_series<ht_series_terms>(series.terms, V(series.radius) / offset);
    add_less_pedestal(line, offset, profile, out + i, count - i);
  }
}

// A short series for a single line. It holds out to infinity, and passes NaN on.
class FarWing {
public:
  // It is expanded when a point first needs it.
  void need(const ScaledHtLine& line) {
    if (length_ == 0) [[unlikely]] {
      prepare(line);
    }
  }

  template <class V> [[nodiscard]] V profile(const V& offset) const {
    return sum(profile_, offset);
  }
  template <class V> [[nodiscard]] V dispersion(const V& offset) const {
    return sum(dispersion_, offset);
  }

private:
  static constexpr int terms = ht_far_wing_terms;

  [[gnu::noinline, gnu::flatten]] void prepare(const ScaledHtLine& line) {
    length_ = line.far_wing;
    Complex<double> e[terms];
    const double scale = line.unit / length_;
    expand<double, terms>([&](double ScaledHtLine::*field) { return scale * line.*field; }, e);
    for (int n = 0; n < terms; ++n) {
      profile_[n] = (line.im_weight * scale) * e[n].re - (line.re_weight * scale) * e[n].im;
      dispersion_[n] = (line.re_weight * scale) * e[n].re;
    }
  }

  template <class V> V sum(const double* coefficients, const V& offset) const {
    return power_series<terms>(coefficients, V(length_) / offset);
  }

  double length_ = 0;
  double profile_[terms], dispersion_[terms];
};

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
