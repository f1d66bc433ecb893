#include "src/sum/multipole/stretch.hpp"

namespace simdvoigt {
namespace {

// A stretch's half-width is at most this share of the distance D from its middle to the nearest
// pole, and u is at most D over that number. With those, stretch_over needs at most 24 terms of the
// Lorentzian's series, and the terms from t¹⁶ on are below 3e-8 of the line.
constexpr double widest_stretch = 0.25;
constexpr double nearest_pole = 8.5;

double gap_to(Interval span, const Bounds& bounds) {
  return std::max(span.low - bounds.center.high, bounds.center.low - span.high);
}

double distance_to_pole(double gap, const Bounds& bounds) {
  return std::sqrt(gap * gap + bounds.lorentz_hwhm.low * bounds.lorentz_hwhm.low);
}

} // namespace

bool is_one_stretch(Interval span, const Bounds& bounds) {
  const double half = half_extent(span);
  return half <= widest_stretch * distance_to_pole(gap_to(span, bounds) + half, bounds);
}

// A line is the mean of Lorentzians whose poles are normally spread, with a variance v in units of
// D. For |t| ≤ ρ, the terms from order n on are within 2(n + 1)·E(ρ + √v·Z)ⁿ of it, and those from
// vᵏ on within (2k + 1)!!·(v/(1 - ρ)²)ᵏ.
Stretch stretch_over(Interval span, const Bounds& bounds) {
  constexpr double tolerance = 1e-7;
  const double half = half_extent(span);
  const double per_unit = 1 / distance_to_pole(gap_to(span, bounds) + half, bounds);
  const double rho = half * per_unit;
  const double doppler = bounds.doppler_hwhm.high * per_unit;
  const double variance = doppler * doppler * (0.5 / std::numbers::ln2);
  int length = 2;
  for (double odd = rho, even = rho * rho + variance;
       2 * (length + 1) * even > tolerance && length < series_terms; length += 2) {
    odd = rho * even + length * variance * odd;
    even = rho * odd + (length + 1) * variance * even;
  }
  int smoothings = 0;
  const double ratio = variance / ((1 - rho) * (1 - rho));
  for (double next = 3 * ratio; next > tolerance / 2 && 2 * (smoothings + 1) < length;) {
    next *= (2 * ++smoothings + 3) * ratio;
  }
  return {middle(span), per_unit, std::min(length, Stretch::most_terms), length, smoothings};
}

bool wings_begin_by(double gap, const Bounds& bounds, double margin) {
  gap = std::min(gap, 4 * largest_distance);
  const double distance = distance_to_pole(gap, bounds);
  // The last condition lets the widest line's half-width be squared in units of D.
  return gap > 0 && gap >= margin * core_radius(bounds) &&
         distance * sqrt_ln2 >= nearest_pole * bounds.doppler_hwhm.high &&
         bounds.total_width.high <= 1e30 * distance;
}

} // namespace simdvoigt
