#include "src/shapes/voigt_slopes.hpp"

#include "kernels/lanes/scaling.hpp"

namespace simdvoigt {
namespace {

// Any valid line at one point, with the exponents kept apart from the digits.
Slopes<double> slopes_at(const Line& line, Slopes<double> rates, double point,
                         const DerivativeKernels& kernels) {
  if (!std::isfinite(point)) {
    const double limit = std::isnan(point) ? point : 0;
    return {limit, limit, limit};
  }
  const Difference offset = difference(point, line.center);
  auto [unit_line, width_exponent] = normalised(line);
  int exponent = 0;
  unit_line.strength = std::frexp(line.strength, &exponent);
  const int shared = std::ilogb(rates.lorentz);
  rates = {std::ldexp(rates.center, -shared), std::ldexp(rates.doppler, -shared),
           std::ldexp(rates.lorentz, -shared)};
  exponent += shared;
  if (is_far_beyond(offset, width_exponent)) {
    const Difference doppler = difference(line.doppler_hwhm, 0);
    const Difference lorentz = difference(line.lorentz_hwhm, 0);
    // -Im F′ = strength/(π·offset²), and each further derivative follows from that.
    const double first = unit_line.strength * std::numbers::inv_pi / offset.digits / offset.digits;
    const double second = 2 * first * lorentz.digits / offset.digits;
    const double third = 1.5 / std::numbers::ln2 * second * doppler.digits / offset.digits;
    exponent -= 2 * offset.exponent;
    const int second_exponent = exponent + lorentz.exponent - offset.exponent;
    return {times_power_of_two(second * rates.center, second_exponent),
            times_power_of_two(third * rates.doppler,
                               second_exponent + doppler.exponent - offset.exponent),
            times_power_of_two(first * rates.lorentz, exponent)};
  }
  const ScaledLine unit = scaled(unit_line);
  const double distance = std::ldexp(offset.digits, offset.exponent - width_exponent);
  Slopes<double> digits{};
  kernels.line_slopes(unit, slope_factors(unit_line, unit, rates), &distance, 1,
                      {&digits.center, &digits.doppler, &digits.lorentz});
  exponent -= 2 * width_exponent;
  return {times_power_of_two(digits.center, exponent), times_power_of_two(digits.doppler, exponent),
          times_power_of_two(digits.lorentz, exponent)};
}

} // namespace

void voigt_slopes(const Line& line, const Slopes<double>& rates, const double* grid,
                  std::size_t count, const Slopes<double*>& out, const DerivativeKernels& kernels) {
  const bool ordinary = has_ordinary_slopes(line);
  for (std::size_t i = 0; i < count; ++i) {
    if (ordinary) {
      const ScaledLine unit = scaled(line);
      i += kernels.line_slopes(unit, slope_factors(line, unit, rates), grid + i, count - i,
                               {out.center + i, out.doppler + i, out.lorentz + i});
    }
    if (i < count) {
      const Slopes<double> slopes = slopes_at(line, rates, grid[i], kernels);
      out.center[i] = slopes.center;
      out.doppler[i] = slopes.doppler;
      out.lorentz[i] = slopes.lorentz;
    }
  }
}

} // namespace simdvoigt
