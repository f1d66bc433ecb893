// Near the centre, the closed form, with a Taylor series wherever it would subtract two nearly
// equal values. Far from it, the asymptotic series and the Gaussian that this lacks.
#include "tests/shapes/ht_reference.hpp"

#include "tests/support/errors.hpp"

#include <algorithm>
#include <utility>

namespace simdvoigt::test {
namespace {

constexpr Wide root_pi = 1 / wide_inv_sqrtpi;

// √π·w(iz). Rounding may leave Re z just below zero.
WideComplex f_of(WideComplex z) {
  const Targets w = exact_upper(-z.im, std::max<Wide>(z.re, 0));
  return WideComplex{w[re].value, w[im].value} * root_pi;
}

// Two points are close if they lie within this of their middle.
constexpr Wide close_half = 0.03;

// (f(middle + half) - f(middle - half))/(2·half) for close points, from f′ = 2z·f - 2.
WideComplex mean_slope(WideComplex middle, WideComplex half) {
  WideComplex before = f_of(middle);
  WideComplex term = (middle * before - 1) * 2;
  WideComplex sum;
  WideComplex power{1};
  for (int n = 1; n < 24; ++n) {
    if (n % 2 == 1) {
      sum = sum + term * power;
      power = power * half * half;
    }
    before = std::exchange(term, (middle * term + before) * (Wide{2} / (n + 1)));
  }
  return sum;
}

} // namespace

ExactHt::ExactHt(const HtLine& line)
    : line_(line),
      unit_(ldexp(Wide{1},
                  std::ilogb(std::max({line.doppler_hwhm, line.lorentz_hwhm, fabs(line.delta2)})))),
      d_(line.doppler_hwhm / unit_ / wide_sqrt_ln2),
      gamma0_(line.lorentz_hwhm / unit_), c_{std::min(line.gamma2 / unit_, gamma0_ / 1.5),
                                             line.delta2 / unit_},
      n_{line.narrowing / unit_, line.narrowing_shift / unit_}, moments_{WideComplex{1}} {
  // The moments of C·(|u|² - 3/2) + i·d·u_z from its cumulants. Until the end, each is over n!.
  decltype(moments_) cumulants{};
  WideComplex power{1};
  for (std::size_t n = 2; n < moments_.size(); ++n) {
    const Wide order = n;
    cumulants[n] = power * (c_ * c_ * (1.5 / order) - d_ * d_ / 4);
    power = power * c_;
    for (std::size_t k = 2; k <= n; ++k) {
      moments_[n] = moments_[n] + cumulants[k] * moments_[n - k] * (k / order);
    }
  }
  Wide factorial = 1;
  for (std::size_t n = 1; n < moments_.size(); ++n) {
    factorial *= n;
    moments_[n] = moments_[n] * factorial;
  }
}

WideComplex ExactHt::root(WideComplex t) const {
  const WideComplex r = sqrt(c_ * t * 4 + d_ * d_);
  // On the cut, Z₁ + Z₂ = R/C must still point to the right.
  return r.re == 0 && r.im * c_.im < 0 ? -r : r;
}

WideComplex ExactHt::core(WideComplex t) const {
  if (norm(c_) == 0) {
    return f_of(t / d_) / d_;
  }
  const WideComplex r = root(t);
  const WideComplex middle = r / (c_ * 2);
  const WideComplex half = WideComplex{d_} / (c_ * 2);
  if (modulus(half) < close_half) {
    return -mean_slope(middle, half) / c_;
  }
  WideComplex a = (f_of(t * 2 / (r + d_)) - f_of(middle + half)) / d_;
  // Past the edge that delta2 gives a line, Z₁ is close to the conjugate of Z₂.
  const WideComplex mirrored_half{-half.re, middle.im};
  if (modulus(mirrored_half) < close_half) {
    a.re = 2 * (mirrored_half * mean_slope({middle.re, -half.im}, mirrored_half)).re / d_;
  }
  return a;
}

WideComplex ExactHt::gaussian(WideComplex t) const {
  const WideComplex r = root(t);
  const WideComplex z1 = t * 2 / (r + d_);
  if (norm(r + d_) == 0 || z1.re > 1 || modulus(z1) > 40) {
    return {};
  }
  if (modulus(c_) * 100 < d_) {
    return exp(z1 * z1) * root_pi / d_;
  }
  const Wide d = std::max<Wide>(d_, 1e-30);
  const WideComplex middle = r / (c_ * 2);
  const WideComplex half = WideComplex{d} / (c_ * 2);
  if ((middle + half).re > 2) {
    return exp(z1 * z1) * root_pi / d;
  }
  return exp(middle * middle + half * half) * sinh(middle * half * 2) * (-2 * root_pi / d);
}

WideComplex ExactHt::operator()(Wide distance) const {
  const WideComplex s{gamma0_, -distance / unit_};
  const WideComplex u = s + n_;
  const WideComplex t{std::max<Wide>(gamma0_ - 1.5 * c_.re, 0) + n_.re, u.im - 1.5 * c_.im};
  const auto ratio = [&](WideComplex above, WideComplex below) {
    // A line with narrowing_shift alone has a pole on the axis, and a point may fall on it.
    return above / (norm(below) == 0 ? WideComplex{1e-100} : below) / (wide_pi * unit_);
  };
  if (modulus(u) < 10 * d_ + 100 * modulus(c_)) {
    const WideComplex a = core(t);
    return ratio(a, -n_ * a + 1);
  }
  const WideComplex q = WideComplex{-1} / u;
  WideComplex m;
  for (std::size_t n = moments_.size() - 1; n >= 1; --n) {
    m = (m + moments_[n]) * q;
  }
  m = m + u * gaussian(t);
  return ratio(m + 1, s - n_ * m);
}

WideComplex ExactHt::slack(Wide distance, WideComplex value) const {
  // A few roundings of these terms lead to Im T, and to the place of an edge. An edge that lies
  // many widths from narrowing_shift has no height.
  const Wide shift = std::min<Wide>(fabs(line_.narrowing_shift), 100 * unit_);
  const Wide step = 8 * 0x1p-53 * (fabs(distance) + fabs(line_.delta2) + shift);
  const WideComplex up = (*this)(distance + step) - value;
  const WideComplex down = (*this)(distance - step) - value;
  const Wide least = 1e-300 / std::min<Wide>(unit_, 1);
  // This share passes 1 only on a resonance too sharp for doubles to place.
  const Wide share = 1e-10 * modulus(value * Wide{line_.narrowing_shift});
  if (share > 1) {
    const Wide unbounded = std::numeric_limits<long double>::infinity();
    return {unbounded, unbounded};
  }
  return {std::max(fabs(up.re), fabs(down.re)) + share * value.re + least,
          std::max(fabs(up.im), fabs(down.im)) + share * modulus(value) + least};
}

SumTarget ExactHt::profile(Wide distance) const {
  const WideComplex value = (*this)(distance);
  const WideComplex excused = slack(distance, value);
  const Wide size = fabs(line_.strength);
  const Wide mixing = line_.mixing;
  return {line_.strength * (value.re + mixing * value.im),
          size * (value.re + fabs(mixing * value.im)),
          size * (excused.re + (mixing == 0 ? 0 : fabs(mixing) * excused.im)) + 1e-300};
}

HtErrors ExactHt::errors(Wide distance, WideComplex value, double re, double im) const {
  if (isnan(value.re + value.im) || value.re < -1e-300 * modulus(value)) {
    return {infinity, infinity};
  }
  const auto beyond = [&](WideComplex excused) {
    return HtErrors{error_of(re, SumTarget{value.re, value.re, excused.re}),
                    error_of(im, SumTarget{value.im, modulus(value), excused.im})};
  };
  // The slack triples the work, and most points are well within the bound without it.
  const HtErrors strict = beyond({});
  return std::max(strict.re, strict.im) < ht_bound / 10 ? strict : beyond(slack(distance, value));
}

} // namespace simdvoigt::test
