// The derivatives of a Voigt line's profile in its centre and its half-widths.
//
// With F the complex profile as a function of point - center + i·lorentz_hwhm, they are -Re F′,
// doppler_hwhm·Re F″/(2 ln 2) and -Im F′. These hold where either width is zero too.
#pragma once

#include "src/backends/sum_kernels.hpp"
#include "src/shapes/voigt.hpp"

namespace simdvoigt {

// Throws std::invalid_argument for a value outside the enum.
inline const DerivativeKernels& derivative_kernels(Accuracy accuracy) {
  return backend().sums->derivatives[&kernels(accuracy) == &backend().precise ? 1 : 0];
}

// Whether a valid line's slope_factors are finite. They hold one more 1/width than its profile.
inline bool has_ordinary_slopes(const Line& line) {
  return is_ordinary(line) && std::fabs(line.strength) <= 1e100;
}

// What multiplies each part of w′ and w″, for `unit` = scaled(line). `rates` are the derivatives of
// the line's fields in the caller's own variables.
inline Slopes<double> slope_factors(const Line& line, const ScaledLine& unit,
                                    const Slopes<double>& rates) {
  const double first = unit.scale * unit.per_unit;
  const double spread = line.doppler_hwhm * unit.per_unit * (0.5 / std::numbers::ln2);
  return {-first * rates.center, first * spread * rates.doppler, -first * rates.lorentz};
}

// For any valid line, at points in any order. One of the outputs may be `grid`. The rates are not
// zero, and have about one magnitude.
void voigt_slopes(const Line& line, const Slopes<double>& rates, const double* grid,
                  std::size_t count, const Slopes<double*>& out, const DerivativeKernels& kernels);

} // namespace simdvoigt
