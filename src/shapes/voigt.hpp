// From a line in physical units to the kernel's x and y.
#pragma once

#include "kernels/lines/limits.hpp"
#include "kernels/passes/scaled_line.hpp"
#include "src/backends/backend.hpp"

#include <simdvoigt/lines.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace simdvoigt {

inline bool is_valid(const Line& line) {
  return std::isfinite(line.center) && std::isfinite(line.strength) &&
         std::isfinite(line.doppler_hwhm) && std::isfinite(line.lorentz_hwhm) &&
         line.doppler_hwhm >= 0 && line.lorentz_hwhm >= 0 &&
         (line.doppler_hwhm > 0 || line.lorentz_hwhm > 0);
}

inline double larger_width(const Line& line) {
  return std::max(line.doppler_hwhm, line.lorentz_hwhm);
}

// Whether the kernels can take a valid line as it stands. Every physical line is ordinary, in any
// system of units.
inline bool is_ordinary(const Line& line) {
  return larger_width(line) >= ordinary_widths.low && larger_width(line) <= ordinary_widths.high &&
         std::fabs(line.center) <= 1e250 && std::fabs(line.strength) <= largest_ordinary_strength;
}

// Whether it is ordinary, and distances between it and points within `farthest` of zero can be
// squared, also in units of its width.
[[gnu::always_inline]] inline bool is_in_range(const Line& line, double farthest) {
  const double width = larger_width(line);
  farthest = std::max(std::fabs(line.center), farthest);
  return width >= std::max(farthest * (1 / largest_distance), ordinary_widths.low) &&
         width <= ordinary_widths.high && farthest <= largest_distance &&
         std::fabs(line.strength) <= largest_ordinary_strength;
}

// For an ordinary line.
inline ScaledLine scaled(const Line& line) {
  const double width = std::max(line.doppler_hwhm, line.lorentz_hwhm * (sqrt_ln2 / largest_y));
  const double per_unit = sqrt_ln2 / width;
  return {.center = line.center,
          .per_unit = per_unit,
          .y = line.lorentz_hwhm * per_unit,
          .scale = line.strength * per_unit * std::numbers::inv_sqrtpi,
          .unit = width * (1 / sqrt_ln2),
          .wing = line.strength * line.lorentz_hwhm * std::numbers::inv_pi,
          .pedestal = 0};
}

// The line with its widths multiplied by 2^-exponent, where the larger is then from 1 to 2.
struct Normalised {
  Line line;
  int exponent;
};
Normalised normalised(const Line& line);

// a - b = digits·2^exponent
struct Difference {
  double digits;
  int exponent;
};
Difference difference(double a, double b);

// Past 2^32 widths, only the Lorentzian's 1/distance² is left.
inline bool is_far_beyond(const Difference& offset, int width_exponent) {
  return offset.digits != 0 && offset.exponent - width_exponent > 32;
}

// The profile of any valid line at one point, with the exponents kept apart from the digits.
double profile_at(const Line& line, double point, const Kernels& kernels);

// The same at many points, in any order. `out` may be `grid`.
inline void voigt_profile(const Line& line, const double* grid, std::size_t count, double* out,
                          const Kernels& kernels) {
  if (is_ordinary(line)) {
    kernels.profile(grid, count, scaled(line), false, out);
  } else {
    std::transform(grid, grid + count, out,
                   [line, &kernels](double point) { return profile_at(line, point, kernels); });
  }
}

// |a - b|, or infinity where that overflows, without raising a flag.
double distance_between(double a, double b);

} // namespace simdvoigt
