// From a Hartmann–Tran line in physical units to the kernels' terms, with its regions' borders.
#pragma once

#include "kernels/lines/hartmann_tran/scaled_ht_line.hpp"
#include "src/shapes/voigt.hpp"

#include <simdvoigt/hartmann_tran.hpp>

#include <bit>

namespace simdvoigt {

inline Line voigt_part(const HtLine& line) {
  return {line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm};
}

// Whether I is the Faddeeva function. The line may still have mixing.
inline bool has_voigt_shape(const HtLine& line) {
  return line.gamma2 == 0 && line.delta2 == 0 && line.narrowing == 0 && line.narrowing_shift == 0;
}

// 2Γ₀/3, with room for however a caller rounds it.
inline double largest_gamma2(const HtLine& line) { return line.lorentz_hwhm * (2.0 / 3 + 0x1p-51); }

inline bool is_valid_ht(const HtLine& line) {
  return is_valid(voigt_part(line)) && std::isfinite(line.gamma2) && std::isfinite(line.delta2) &&
         std::isfinite(line.narrowing) && std::isfinite(line.narrowing_shift) &&
         std::isfinite(line.mixing) && line.gamma2 >= 0 && line.gamma2 <= largest_gamma2(line) &&
         line.narrowing >= 0;
}

inline double largest_width(const HtLine& line) {
  return std::max({line.doppler_hwhm, line.lorentz_hwhm, std::fabs(line.delta2)});
}

// Whether the kernels can take a valid line as it stands, as is_ordinary(Line) tells.
inline bool is_ordinary_ht(const HtLine& line) {
  return is_ordinary(voigt_part(line)) && std::fabs(line.delta2) <= 1e90 &&
         std::fabs(line.strength) <= 1e120 && std::fabs(line.mixing) <= 1e30;
}

// The half-width of the slowest molecules. The profile is a positive function that a Lorentzian of
// this half-width has smoothed.
inline double least_width(const HtLine& line) {
  return std::max(line.lorentz_hwhm - 1.5 * line.gamma2, 0.0);
}

// Whether narrowing gives an ordinary line a peak too sharp for a quadrature to find. Once |N| is
// well above the Doppler width d, the peak's half-width is about lorentz_hwhm + d²·Re(1/N).
inline bool is_too_sharp_for_bins(const HtLine& line) {
  const double d = line.doppler_hwhm;
  const double n = std::max(line.narrowing, std::fabs(line.narrowing_shift));
  return d > 0 && n > 4 * d &&
         line.lorentz_hwhm + (line.narrowing / n) * (d / n) * d < 1e-9 * largest_width(line);
}

// Whether all of an ordinary line is surely below a threshold. |I| is at most 1/(π·least_width),
// and the pedestal is no larger than the profile.
inline bool is_below(const HtLine& line, double threshold) {
  const double most = 2 * std::fabs(line.strength) * (1 + std::fabs(line.mixing));
  return line.strength == 0 || most < std::numbers::pi * least_width(line) * threshold;
}

namespace ht_borders {

// A multiple of each of d, gamma2 and |delta2|. Their odd digits keep borders off round inputs.
struct Reach {
  double doppler, gamma2, delta2;

  [[nodiscard]] double of(const ScaledHtLine& line) const {
    return doppler * line.doppler + gamma2 * line.gamma2 + delta2 * std::fabs(line.delta2);
  }
};

// The |U| from which the terms that the two outer series lack are 4e-7 of Re A, at the worst
// gamma2. delta2 needs most, since with gamma2 it gives the first such term a real part.
inline constexpr Reach wings[] = {{12.91373, 37.29467, 51.13729}, {6.173419, 22.37161, 26.11843}};
// The far wing starts beyond both of those, and beyond the second by these multiples of Γ₀ and |N|.
inline constexpr double far_wing_gamma0 = 5.713283;
inline constexpr double far_wing_narrowing = 13.71647;
// Nearer than this, the Gaussian that the series lacks can count for any line.
inline constexpr Reach least_core{6.173419, 22.37161, 33.71539};
// From here the longest series is exact to rounding.
inline constexpr Reach greatest_core{8.017351, 48.13627, 48.13627};

// The coarse poles' error in 1/A is 1e-10·d, and a larger share of delta2. A line whose Γ₀ is less
// than this has its Gaussian term set apart.
inline constexpr Reach least_gamma0{3.137419e-4, 0, 2.713561e-2};
// Up to this many d, the Gaussian of a line with a small C is itself large enough.
inline constexpr double tall_gaussian = 3.071437;
// Dividing by 1 - N·A magnifies errors by up to 1 + |N|/Γ₀. Past this, the fine poles are needed.
inline constexpr double most_coarse_gain = 53.71463;
// No border needs more than this gain, since narrowing gives the wing a real part of its own.
inline constexpr double most_gain = 1.037e10;

// The |Z|² from which exp(-|Z|²) underflows, or is 1e-7 of the faintest wing that a line can have
// with this ratio of Γ₀ + N to its other widths.
inline double gaussian_end(double gamma) {
  constexpr double underflow = 751.3;
  return gamma > 0 ? std::min(32.37 - 1.21 * std::log(gamma), underflow) : underflow;
}

inline void set(ScaledHtLine& line) {
  const double n = line.narrowing + std::fabs(line.narrowing_shift);
  const bool is_narrow = line.gamma0 < least_gamma0.of(line);
  const double gain = n == 0 ? 1 : n < most_gain * line.gamma0 ? 1 + n / line.gamma0 : most_gain;
  line.needs_fine_poles =
      gain > most_coarse_gain || line.gamma0 < least_gamma0.delta2 * std::fabs(line.delta2);

  // The errors fall as the 8th and 16th powers of |U|.
  double stretch = std::sqrt(std::sqrt(gain));
  double borders[ht_wing_regions];
  for (int region = 0; region + 1 < ht_wing_regions; ++region) {
    stretch = std::sqrt(stretch);
    borders[region] = stretch * wings[region].of(line);
  }
  const double core = std::clamp(borders[1], least_core.of(line), greatest_core.of(line));
  borders[ht_wing_regions - 1] = core;
  for (int region = 0; region < ht_wing_regions; ++region) {
    const double border = std::max(borders[region], core);
    line.borders[region] = border * border;
  }

  double start = core;
  double end = core;
  if (is_narrow) {
    const double z2 =
        gaussian_end((line.gamma0 + std::min(line.narrowing, 1.0)) / Reach{1, 1, 1}.of(line));
    start = has_one_gaussian(line) ? tall_gaussian * line.doppler : 0;
    end = std::max(core, Reach{std::sqrt(z2), z2, z2}.of(line));
  }
  line.gaussian_start = start * start;
  line.gaussian_end = end * end;
  line.far_wing =
      line.unit * std::max(std::max(borders[0], end) + std::fabs(line.narrowing_shift),
                           borders[1] + far_wing_gamma0 * line.gamma0 + far_wing_narrowing * n);
}

} // namespace ht_borders

// For an ordinary line. It has no pedestal.
inline ScaledHtLine scaled_ht(const HtLine& line) {
  // A power of two rounds nothing.
  constexpr std::uint64_t exponent_bits = 0x7ffULL << 52;
  const double unit =
      std::bit_cast<double>(std::bit_cast<std::uint64_t>(largest_width(line)) & exponent_bits);
  const double per_unit = 1 / unit;
  // Narrowing this far above the widths has left nothing of them but Γ₀.
  const double most = unit * 0x1p100;
  const double gamma0 = line.lorentz_hwhm * per_unit;
  const double weight = line.strength * per_unit * std::numbers::inv_pi;
  ScaledHtLine result{.center = line.center,
                      .unit = unit,
                      .per_unit = per_unit,
                      .re_weight = weight,
                      .im_weight = weight * line.mixing,
                      .pedestal = 0,
                      .pedestal_slope = 0,
                      .far_wing = 0,
                      .doppler = line.doppler_hwhm * per_unit * (1 / sqrt_ln2),
                      .gamma0 = gamma0,
                      .gamma2 = std::min(line.gamma2 * per_unit, gamma0 * (2.0 / 3)),
                      .delta2 = line.delta2 * per_unit,
                      .narrowing = std::min(line.narrowing, most) * per_unit,
                      .narrowing_shift = std::clamp(line.narrowing_shift, -most, most) * per_unit,
                      .borders = {},
                      .gaussian_start = 0,
                      .gaussian_end = 0,
                      .needs_fine_poles = false};
  ht_borders::set(result);
  return result;
}

// The rest is for lines whose narrowing is at most this many times Γ₀, in each part.
inline constexpr double most_narrowing_in_series = 100;

// The distance from which only a Lorentzian wing is left of the speeds' spread. Narrowing adds a
// wing that falls as 1/distance⁴, which this keeps below 2% of the Lorentzian's.
inline double spread_of(const ScaledHtLine& line) {
  const double n = line.narrowing + std::fabs(line.narrowing_shift);
  const double gain = n > line.gamma0 ? n / line.gamma0 : 1;
  return line.unit * std::sqrt(std::max(gain * line.borders[1], line.gaussian_end));
}

// The distance from which an HtSeries is within 3e-7 of |strength|·(Re I + |mixing·Im I|). The
// factors are an envelope of its errors.
inline double series_radius(const ScaledHtLine& line) {
  const double poles = 2.05 * line.unit * (line.gamma0 + line.narrowing);
  const double shift = 2 * line.unit * (std::fabs(line.narrowing_shift) + std::fabs(line.delta2));
  const double spread = spread_of(line);
  return std::sqrt(poles * poles + spread * spread) + shift;
}

// Whether Re Z₁ stays above a limit on the whole axis, so that the quadrature of broad.hpp is
// within 3e-7. On the line Re Z = ζ, the real part of T = Z·d + Z²·C is at most ζd + ζ²|C|²/gamma2.
inline bool is_broad(const ScaledHtLine& line) {
  constexpr double zeta = 2.55;
  const double room =
      line.gamma0 + line.narrowing - (1.5 + zeta * zeta) * line.gamma2 - zeta * line.doppler;
  const double shift = zeta * line.delta2;
  return line.narrowing + std::fabs(line.narrowing_shift) <= line.gamma0 && room > 0 &&
         shift * shift <= room * line.gamma2;
}

// A line for points within its series' radius. If it has no Gaussian term of its own, the core's
// poles hold that far, and are faster than a short stretch of each wing region.
inline ScaledHtLine with_wide_core(ScaledHtLine line) {
  const double u = line.gamma0 + line.narrowing;
  if (line.gamma0 >= ht_borders::least_gamma0.of(line) && u <= 2 * line.gamma0 &&
      std::fabs(line.narrowing_shift) <= line.gamma0 && u * u < line.borders[0]) {
    line.far_wing = line.gaussian_start = HUGE_VAL;
  }
  return line;
}

} // namespace simdvoigt
