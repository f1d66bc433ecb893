// Near the centre, the closed form, with a Taylor series wherever it would subtract two nearly
// equal values. Far from it, the asymptotic series and the Gaussian that this lacks.
#include "tests/shapes/ht_reference.hpp"

#include "tests/support/errors.hpp"

#include <algorithm>
#include <numbers>

namespace simdvoigt::test {
namespace {

constexpr Wide root_pi = 1 / std::numbers::inv_sqrtpi_v<Wide>;

// √π·w(iz). Rounding may leave Re z just below zero.
WideNumber f_of(WideNumber z) {
  const Targets w = exact_upper(-z.imag(), std::max<Wide>(z.real(), 0));
  return root_pi * WideNumber{w[re].value, w[im].value};
}

// Two points are close if they lie within this of their middle.
constexpr Wide close_half = 0.03L;

// (f(middle + half) - f(middle - half))/(2·half) for close points, from f′ = 2z·f - 2.
WideNumber mean_slope(WideNumber middle, WideNumber half) {
  WideNumber before = f_of(middle);
  WideNumber term = Wide{2} * (middle * before - Wide{1});
  WideNumber sum = 0;
  WideNumber power = 1;
  for (int n = 1; n < 24; ++n) {
    if (n % 2 == 1) {
      sum += term * power;
      power *= half * half;
    }
    before = std::exchange(term, (middle * term + before) * (Wide{2} / (n + 1)));
  }
  return sum;
}

} // namespace

ExactHt::ExactHt(const HtLine& line)
    : line_(line),
      unit_(std::ldexp(Wide{1}, std::ilogb(std::max({line.doppler_hwhm, line.lorentz_hwhm,
                                                     std::fabs(line.delta2)})))),
      d_(line.doppler_hwhm / unit_ / std::sqrt(std::numbers::ln2_v<Wide>)),
      gamma0_(line.lorentz_hwhm / unit_),
      c_(std::min(line.gamma2 / unit_, gamma0_ / 1.5L), line.delta2 / unit_),
      n_(line.narrowing / unit_, line.narrowing_shift / unit_), moments_{1} {
  // The moments of C·(|u|² - 3/2) + i·d·u_z from its cumulants. Until the end, each is over n!.
  decltype(moments_) cumulants{};
  WideNumber power = 1;
  for (std::size_t n = 2; n < moments_.size(); ++n) {
    const Wide order = n;
    cumulants[n] = power * (c_ * c_ * (1.5L / order) - d_ * d_ / 4);
    power *= c_;
    for (std::size_t k = 2; k <= n; ++k) {
      moments_[n] += cumulants[k] * moments_[n - k] * (k / order);
    }
  }
  Wide factorial = 1;
  for (std::size_t n = 1; n < moments_.size(); ++n) {
    factorial *= n;
    moments_[n] *= factorial;
  }
}

WideNumber ExactHt::root(WideNumber t) const {
  const WideNumber r = std::sqrt(d_ * d_ + Wide{4} * c_ * t);
  // On the cut, Z₁ + Z₂ = R/C must still point to the right.
  return r.real() == 0 && r.imag() * c_.imag() < 0 ? -r : r;
}

WideNumber ExactHt::core(WideNumber t) const {
  if (c_ == Wide{0}) {
    return f_of(t / d_) / d_;
  }
  const WideNumber r = root(t);
  const WideNumber middle = r / (Wide{2} * c_);
  const WideNumber half = d_ / (Wide{2} * c_);
  if (std::abs(half) < close_half) {
    return -mean_slope(middle, half) / c_;
  }
  WideNumber a = (f_of(Wide{2} * t / (d_ + r)) - f_of(middle + half)) / d_;
  // Past the edge that delta2 gives a line, Z₁ is close to the conjugate of Z₂.
  const WideNumber mirrored_half{-half.real(), middle.imag()};
  if (std::abs(mirrored_half) < close_half) {
    a.real(2 * (mirrored_half * mean_slope({middle.real(), -half.imag()}, mirrored_half)).real() /
           d_);
  }
  return a;
}

WideNumber ExactHt::gaussian(WideNumber t) const {
  const WideNumber r = root(t);
  const WideNumber z1 = Wide{2} * t / (d_ + r);
  if (z1.real() > 1 || std::abs(z1) > 40) {
    return 0;
  }
  if (std::abs(c_) * 100 < d_) {
    return root_pi * std::exp(z1 * z1) / d_;
  }
  const Wide d = std::max(d_, 1e-30L);
  const WideNumber middle = r / (Wide{2} * c_);
  const WideNumber half = d / (Wide{2} * c_);
  if ((middle + half).real() > 2) {
    return root_pi * std::exp(z1 * z1) / d;
  }
  return -2 * root_pi * std::exp(middle * middle + half * half) *
         std::sinh(Wide{2} * middle * half) / d;
}

WideNumber ExactHt::operator()(Wide distance) const {
  const WideNumber s{gamma0_, -distance / unit_};
  const WideNumber u = s + n_;
  const WideNumber t{std::max<Wide>(gamma0_ - 1.5L * c_.real(), 0) + n_.real(),
                     u.imag() - 1.5L * c_.imag()};
  const auto ratio = [&](WideNumber above, WideNumber below) {
    // A line with narrowing_shift alone has a pole on the axis, and a point may fall on it.
    return above / (below == Wide{0} ? 1e-100L : below) / (std::numbers::pi_v<Wide> * unit_);
  };
  if (std::abs(u) < 10 * d_ + 100 * std::abs(c_)) {
    const WideNumber a = core(t);
    return ratio(a, Wide{1} - n_ * a);
  }
  const WideNumber q = Wide{-1} / u;
  WideNumber m = 0;
  for (std::size_t n = moments_.size() - 1; n >= 1; --n) {
    m = (m + moments_[n]) * q;
  }
  m += u * gaussian(t);
  return ratio(Wide{1} + m, s - n_ * m);
}

WideNumber ExactHt::slack(Wide distance, WideNumber value) const {
  // A few roundings of these terms lead to Im T, and to the place of an edge. An edge that lies
  // many widths from narrowing_shift has no height.
  const Wide shift = std::min<Wide>(std::fabs(line_.narrowing_shift), 100 * unit_);
  const Wide step = 8 * 0x1p-53L * (std::fabs(distance) + std::fabs(line_.delta2) + shift);
  const WideNumber up = (*this)(distance + step) - value;
  const WideNumber down = (*this)(distance - step) - value;
  const Wide least = 1e-300L / std::min<Wide>(unit_, 1);
  // This share passes 1 only on a resonance too sharp for doubles to place.
  const Wide share = 1e-10L * std::abs(value * Wide{line_.narrowing_shift});
  if (share > 1) {
    return {std::numeric_limits<Wide>::infinity(), std::numeric_limits<Wide>::infinity()};
  }
  return {std::max(std::fabs(up.real()), std::fabs(down.real())) + share * value.real() + least,
          std::max(std::fabs(up.imag()), std::fabs(down.imag())) + share * std::abs(value) + least};
}

SumTarget ExactHt::profile(Wide distance) const {
  const WideNumber value = (*this)(distance);
  const WideNumber excused = slack(distance, value);
  const Wide size = std::fabs(line_.strength);
  const Wide mixing = line_.mixing;
  return {line_.strength * (value.real() + mixing * value.imag()),
          size * (value.real() + std::fabs(mixing * value.imag())),
          size * (excused.real() + (mixing == 0 ? 0 : std::fabs(mixing) * excused.imag())) +
              1e-300L};
}

HtErrors ExactHt::errors(Wide distance, WideNumber value, double re, double im) const {
  if (std::isnan(value.real() + value.imag()) || value.real() < -1e-300L * std::abs(value)) {
    return {infinity, infinity};
  }
  const auto beyond = [&](WideNumber excused) {
    return HtErrors{error_of(re, SumTarget{value.real(), value.real(), excused.real()}),
                    error_of(im, SumTarget{value.imag(), std::abs(value), excused.imag()})};
  };
  // The slack triples the work, and most points are well within the bound without it.
  const HtErrors strict = beyond(0);
  return std::max(strict.re, strict.im) < ht_bound / 10 ? strict : beyond(slack(distance, value));
}

} // namespace simdvoigt::test
