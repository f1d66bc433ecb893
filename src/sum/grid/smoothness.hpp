// Where a group's multipole holds, and where its profiles are polynomials, by src/sum/limits.hpp.
#pragma once

#include "kernels/lines/groups.hpp"
#include "src/sum/limits.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace simdvoigt {

inline double extent(Interval interval) { return interval.high - interval.low; }
inline double middle(Interval interval) { return interval.low + extent(interval) / 2; }
inline double half_extent(Interval interval) {
  return std::max(interval.high - middle(interval), middle(interval) - interval.low);
}

// ln(1/y), or up to 0.06 more. It is 709 at y = 0.
inline double log_of_reciprocal(double y) {
  const auto bits = static_cast<double>(std::bit_cast<std::int64_t>(std::fabs(y)));
  return (1023 - bits * 0x1p-52) * std::numbers::ln2;
}

// The x from which exp(-x²) is below 1e-7 of the wing, y/(√π·x²), for a y of at most 1.
inline double core_x(double y) {
  return std::sqrt(limits::core_offset + limits::core_slope * log_of_reciprocal(y));
}

// The distance from a group's centres within which a Gaussian core may show. A y above 1 hides it.
inline double core_radius(const Bounds& bounds) {
  const double u = bounds.doppler_hwhm.high / sqrt_ln2;
  return bounds.lorentz_hwhm.low >= u ? 0 : u * core_x(bounds.lorentz_hwhm.low / u);
}

// The distance from the middle of a group's centres beyond which its multipole holds.
inline double multipole_radius(const Bounds& bounds) {
  const double half = half_extent(bounds.center);
  const double lorentz = bounds.lorentz_hwhm.high;
  const double u = bounds.doppler_hwhm.high / sqrt_ln2;
  const double converged =
      std::sqrt(limits::radius_per_spread2 * half * half +
                limits::radius_per_lorentz2 * lorentz * lorentz +
                limits::radius_per_doppler2 * u * u) +
      std::min(limits::excess_per_spread * half, limits::excess_per_doppler * u);
  return std::max(converged, half + core_radius(bounds));
}

// Where a group's profiles are polynomials of degree 15, which a panel's nodes interpolate and
// eight Gauss–Legendre nodes integrate. All positions are offsets from an origin.
struct Smoothness {
  double origin;
  Interval centers;
  // A stretch whose gap to the centres is at least `core` may have that gap as its half-width.
  double core = 0;
  // Any panel may have this half-width, and any piece of a bin that one.
  double panel_half_width = 0;
  double piece_half_width = 0;
  // The profiles end at this distance from the origin, which may lie inside a bin.
  double cutoff = HUGE_VAL;
  bool allows_panels = true;

  [[nodiscard]] double gap(double low, double high) const {
    return std::max(low - centers.high, centers.low - high);
  }

  [[nodiscard]] bool suits_panel(double low, double high) const {
    const double clear = gap(low, high) >= core ? gap(low, high) : 0;
    const double half = (high - low) / 2;
    return half * half <= clear * clear + panel_half_width * panel_half_width &&
           std::max(clear, panel_half_width) > 0 && std::max(-low, high) <= cutoff;
  }
};

// Of a polynomial of at most that degree.
inline Smoothness polynomial_smoothness(double origin) {
  return {origin, {}, 0, 4 * largest_distance, 4 * largest_distance};
}

// Of a multipole, beyond its radius.
inline Smoothness far_field_smoothness(const Bounds& bounds) {
  const double origin = middle(bounds.center);
  return {origin, {bounds.center.low - origin, bounds.center.high - origin}};
}

// Of the lines themselves, anywhere.
inline Smoothness near_field_smoothness(const Bounds& bounds, double margin = 1) {
  Smoothness result = far_field_smoothness(bounds);
  result.core = margin * core_radius(bounds);
  const double lorentz = bounds.lorentz_hwhm.low;
  const double u = bounds.doppler_hwhm.low / sqrt_ln2;
  result.panel_half_width =
      limits::panel_per_lorentz * lorentz +
      limits::panel_per_doppler * std::min(u, limits::panel_doppler_per_lorentz * lorentz);
  // Of each line's total width, a third is its Lorentz half-width or a quarter is its u.
  const double widest = bounds.doppler_hwhm.high / sqrt_ln2;
  const double per_u = lorentz >= limits::piece_tail_y * widest
                           ? limits::piece_per_doppler
                           : limits::piece_in_tail * widest / result.core;
  result.piece_half_width =
      std::max({result.panel_half_width, per_u * u, per_u * bounds.total_width.low / 4});
  return result;
}

inline Bounds bounds_of_one(double center, double doppler_hwhm, double lorentz_hwhm) {
  const double total = lorentz_hwhm + doppler_weight * doppler_hwhm;
  return {
      {center, center}, {doppler_hwhm, doppler_hwhm}, {lorentz_hwhm, lorentz_hwhm}, {total, total}};
}

} // namespace simdvoigt
