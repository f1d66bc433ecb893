// The modified Hartmann–Tran profile, with first-order line mixing. With
//
//   d = doppler_hwhm/√ln 2     C = gamma2 + i·delta2     N = narrowing + i·narrowing_shift
//   T = lorentz_hwhm + N - 3C/2 - i(ν - center)
//   A = the mean of 1/(T + C·|u|² + i·d·u_z) over the Maxwell distribution exp(-|u|²)
//   I = A/(π(1 - N·A))
//
// the profile is strength·(Re I + mixing·Im I). The signs are HAPI's, and its η is zero. Fields
// left at zero give the speed-dependent Voigt, Rautian and Voigt profiles.
#pragma once

#include <simdvoigt/export.h>
#include <simdvoigt/lines.hpp>

#ifdef SIMDVOIGT_CXX20

#include <span>

namespace simdvoigt {

/// All fields but `strength` and `mixing` have the grid's unit. Every field is finite, and the
/// first four are those of a valid Line. A function given any other line throws std::domain_error,
/// naming the field, before it writes anything.
struct HtLine {
  double center;              ///< With the pressure shift Δ₀ in it.
  double strength;            ///< The area under the profile; may be zero or negative.
  double doppler_hwhm;        ///< Half-width at half maximum of the Gaussian.
  double lorentz_hwhm;        ///< Γ₀, the collisional half-width's mean over the speeds.
  double gamma2 = 0;          ///< The width's speed dependence, from 0 to 2Γ₀/3.
  double delta2 = 0;          ///< The shift's speed dependence.
  double narrowing = 0;       ///< The real part of Dicke narrowing's ν_opt; not negative.
  double narrowing_shift = 0; ///< Its imaginary part.
  double mixing = 0;          ///< Rosenkranz's Y, at the gas's pressure.
};

/// out[i] = the line's profile at grid[i]. The grid may have any order, and `out` may be `grid`.
///
/// Re I is within 1e-6 of itself and Im I within 1e-6 of |I|, plus the effect of rounding
/// the terms of Im T. docs/accuracy.md has the limits for extreme narrowing. A line whose last five
/// fields are zero has the bits of profile_batch. An infinite point gives 0, and NaN gives NaN.
SIMDVOIGT_EXPORT void ht_profile_batch(std::span<const double> grid, const HtLine& line,
                                       std::span<double> out);

/// spectrum[i] += the sum of the lines' profiles at grid[i], with the rules and the options of
/// add_lines. Lines whose last five fields are zero are summed as add_lines sums them.
///
/// At each point the error is at most 2e-6 of Σ|strength|·(Re I + |mixing·Im I|); docs/accuracy.md
/// has the limits. A line's pedestal is the straight line through its values at its two cutoffs.
/// Accuracy::precise throws std::invalid_argument unless all the lines are Voigt lines.
SIMDVOIGT_EXPORT void add_ht_lines(std::span<const double> grid, std::span<const HtLine> lines,
                                   std::span<double> spectrum, const SumOptions& options = {});

/// The factor β of Konefał et al. (2020), by which to multiply `narrowing` so that hard collisions
/// mimic those of billiard balls. `mass_ratio` is the perturber's mass over the absorber's; from 5
/// on, β is 1. A negative or non-finite argument throws std::domain_error.
[[nodiscard]] SIMDVOIGT_EXPORT double narrowing_correction(double doppler_hwhm, double narrowing,
                                                           double mass_ratio);

} // namespace simdvoigt

#endif
