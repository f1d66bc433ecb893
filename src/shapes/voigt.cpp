#include "src/shapes/voigt.hpp"

#include "kernels/lanes/scaling.hpp"

namespace simdvoigt {

Difference difference(double a, double b) {
  // Halving is exact for large numbers, and only they can overflow.
  const bool large = std::isgreater(std::fabs(a), 1.0) && std::isgreater(std::fabs(b), 1.0);
  Difference result{};
  result.digits = std::frexp(large ? a / 2 - b / 2 : a - b, &result.exponent);
  result.exponent += large ? 1 : 0;
  return result;
}

Normalised normalised(const Line& line) {
  const int exponent = std::ilogb(larger_width(line));
  return {
      {0, 1, std::ldexp(line.doppler_hwhm, -exponent), std::ldexp(line.lorentz_hwhm, -exponent)},
      exponent};
}

double distance_between(double a, double b) {
  const Difference offset = difference(a, b);
  return times_power_of_two(std::fabs(offset.digits), offset.exponent);
}

double profile_at(const Line& line, double point, const Kernels& kernels) {
  if (!std::isfinite(point)) {
    return std::isnan(point) ? point : 0;
  }
  const Difference offset = difference(point, line.center);
  const auto [unit_line, width_exponent] = normalised(line);
  int strength_exponent = 0;
  const double strength = std::frexp(line.strength, &strength_exponent);
  if (is_far_beyond(offset, width_exponent)) {
    int lorentz_exponent = 0;
    const double lorentz = std::frexp(line.lorentz_hwhm, &lorentz_exponent);
    return times_power_of_two(strength * lorentz * std::numbers::inv_pi /
                                  (offset.digits * offset.digits),
                              strength_exponent + lorentz_exponent - 2 * offset.exponent);
  }
  const ScaledLine unit = scaled(unit_line);
  const double x = std::ldexp(offset.digits, offset.exponent - width_exponent) * unit.per_unit;
  return times_power_of_two(strength * unit.scale * kernels.point(x, unit.y),
                            strength_exponent - width_exponent);
}

} // namespace simdvoigt
