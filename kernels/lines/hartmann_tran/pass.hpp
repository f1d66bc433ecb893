// The mask pass of the Hartmann–Tran profile. A vector that lies in one of the two outer regions
// takes that region's straight-line kernel. In any other, each region present is evaluated and the
// lanes are blended. A point meets the same operations on every path.
#pragma once

#include "kernels/lines/hartmann_tran/gaussian_term.hpp"
#include "kernels/lines/hartmann_tran/wing.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

template <class V> Complex<V> divided(const Ratio<V>& ratio) {
  // A line with narrowing_shift alone has a pole on the axis. No other norm comes near this.
  constexpr double least_norm = 1e-120;
  const V below = fma(ratio.below.re, ratio.below.re,
                      fma(ratio.below.im, ratio.below.im, V(least_norm)));
  return (V(1.0) / below) * times_conjugate(ratio.above, ratio.below);
}

template <class V> class Evaluator {
public:
  explicit Evaluator(const ScaledHtLine& line)
      : line_(line), moments_(line), u_re_(line.gamma0 + line.narrowing),
        farthest_(line.unit * farthest_x) {
    moments_.need(ht_wing_orders[0]);
  }

  // πI at any offset from the centre.
  Complex<V> operator()(const V& offset) {
    if (!all(abs(offset) < V(farthest_))) [[unlikely]] {
      return special_case(offset);
    }
    const V x = offset * V(line_.per_unit);
    const V u_norm = norm_at(x);
    if (all(V(max(line_.borders[0], line_.gaussian_border)) <= u_norm)) {
      return wing<0>(x);
    }
    if (all(both(V(max(line_.borders[1], line_.gaussian_border)) <= u_norm,
                 u_norm < V(line_.borders[0])))) {
      return wing<1>(x);
    }
    return blended(x);
  }

  // πI by one region's series.
  template <int region> Complex<V> wing(const V& x) {
    moments_.need(ht_wing_orders[region]);
    const Complex<V> q = series_variable(u_at(x), norm_at(x));
    return divided(wing_ratio(line_, x, wing_series<region>(moments_, q)));
  }

private:
  // From here only the Lorentzian is left. Up to here, no square overflows.
  static constexpr double farthest_x = 0x1p300;

  [[nodiscard]] Complex<V> u_at(const V& x) const {
    return {V(u_re_), V(line_.narrowing_shift) - x};
  }
  [[nodiscard]] V norm_at(const V& x) const {
    const V u_im = u_at(x).im;
    return fma(u_im, u_im, V(u_re_ * u_re_));
  }

  // Some lanes are huge, infinite or NaN.
  [[gnu::noinline]] Complex<V> special_case(V offset) {
    const auto ordinary = abs(offset) < V(farthest_);
    const V inverse = V(line_.unit) / select(ordinary, V(farthest_), offset);
    return blend<V>(ordinary, blended(select(ordinary, offset, V(farthest_)) * V(line_.per_unit)),
                    {V(line_.gamma0) * inverse * inverse, inverse});
  }

  [[gnu::noinline, gnu::flatten]] Complex<V> blended(V x) {
    const V border(line_.borders[ht_wing_regions - 1]);
    const V u_norm = norm_at(x);
    const auto in_wing = border <= u_norm;
    Ratio<V> ratio{};
    if (!all(in_wing)) {
      // The other lanes move to U's nearest approach, where nothing overflows.
      const V u_im = select(in_wing, V(0.0), u_at(x).im);
      ratio = core_ratio(line_, line_.gaussian_border > 0 ? narrow_core(u_im) : core(u_im));
      if (!any(in_wing)) {
        return divided(ratio);
      }
    }
    const Complex<V> q = series_variable(u_at(x), max(u_norm, border));
    Complex<V> m = wing_series(line_, moments_, q, u_norm, in_wing);
    if (any(both(in_wing, u_norm < V(line_.gaussian_border)))) {
      m = with_gaussian(m, x);
    }
    const Ratio<V> outer = wing_ratio(line_, x, m);
    return divided<V>(
        {blend(in_wing, outer.above, ratio.above), blend(in_wing, outer.below, ratio.below)});
  }

  [[gnu::noinline, gnu::flatten]] Complex<V> core(V u_im) const {
    return pole_sum(line_, CorePoint<V>(line_, u_im));
  }

  // A, for a line whose Gaussian tail stands above its Lorentzian wing.
  [[gnu::noinline, gnu::flatten]] Complex<V> narrow_core(V u_im) const {
    const CorePoint<V> at(line_, u_im);
    const Complex<V> z1 = z1_at(line_, at);
    const auto in_strip = z1.re < V(gaussian_strip);
    if (!any(in_strip)) {
      return core(u_im);
    }
    const Complex<V> split = even_pole_sum(line_, at) + gaussian(at, z1, in_strip);
    return all(in_strip) ? split : blend(in_strip, split, core(u_im));
  }

  // The wing's m of such a line.
  [[gnu::noinline, gnu::flatten]] Complex<V> with_gaussian(Complex<V> m, V x) const {
    const auto within = norm_at(x) < V(line_.gaussian_border);
    const Complex<V> u{V(u_re_), select(within, u_at(x).im, V(0.0))};
    const CorePoint<V> at(line_, u.im);
    const Complex<V> z1 = z1_at(line_, at);
    const auto wanted = both(within, z1.re < V(gaussian_strip));
    return blend(wanted, times_plus(u, gaussian(at, z1, wanted), m), m);
  }

  // One copy serves both of those.
  using Choice = decltype(V(0.0) < V(0.0));
  [[gnu::noinline, gnu::flatten]] Complex<V> gaussian(const CorePoint<V>& at, const Complex<V>& z1,
                                                      const Choice& wanted) const {
    return gaussian_term(line_, at, z1, wanted);
  }

  ScaledHtLine line_;
  Moments moments_;
  double u_re_, farthest_;
};

using Points = Lanes<double>;

inline Points profile_of(const ScaledHtLine& line, const Complex<Points>& value) {
  return fma(value.im, Points(line.im_weight), value.re * Points(line.re_weight));
}

// Adds the profile, less its pedestal, to at most `count` elements.
inline void add_to(double* out, std::size_t count, const ScaledHtLine& line, const Points& offset,
                   const Complex<Points>& value) {
  const Points pedestal = fma(offset, Points(line.pedestal_slope), Points(line.pedestal));
  store_up_to(out, load_up_to<Points>(out, count) + (profile_of(line, value) - pedestal), count);
}

// Adds the profile to `out`, or writes it there and, unless `im` is null, Im I beside it.
[[gnu::flatten]] inline void evaluate(const ScaledHtLine& given, const double* grid,
                                      std::size_t count, bool adds, double* out, double* im) {
  // No store can change a copy.
  const ScaledHtLine line = given;
  Evaluator<Points> evaluator(line);
  for (std::size_t i = 0; i < count; i += width<Points>) {
    const Points offset = load_up_to<Points>(grid + i, count - i) - Points(line.center);
    const Complex<Points> value = evaluator(offset);
    if (adds) {
      add_to(out + i, count - i, line, offset, value);
      continue;
    }
    store_up_to(out + i, profile_of(line, value), count - i);
    if (im != nullptr) {
      store_up_to(im + i, value.im * Points(line.re_weight), count - i);
    }
  }
}

[[gnu::flatten]] inline void add_wing(const ScaledHtLine& given, const double* grid,
                                      std::size_t count, double* out) {
  const ScaledHtLine line = given;
  Evaluator<Points> evaluator(line);
  for (std::size_t i = 0; i < count; i += width<Points>) {
    const Points offset = load_up_to<Points>(grid + i, count - i) - Points(line.center);
    add_to(out + i, count - i, line, offset,
           evaluator.wing<ht_smooth_wing_region>(offset * Points(line.per_unit)));
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
