#include "kernels/lanes/scaling.hpp"
#include "src/api/line_checks.hpp"
#include "src/shapes/voigt.hpp"

namespace simdvoigt {
namespace {

// CODATA 2022. The first two are exact.
constexpr double speed_of_light = 299792458; // m/s
constexpr double boltzmann = 1.380649e-23;   // J/K
constexpr double dalton = 1.66053906892e-27; // kg

} // namespace

double fwhm(const Line& line) {
  if (!is_valid(line)) {
    refuse(Check("fwhm"), "line", line);
  }
  const auto [unit_line, exponent] = normalised(line);
  const ScaledLine unit = scaled(unit_line);
  const Kernels& precise = kernels(Accuracy::precise);
  const double half_peak = precise.point(0, unit.y) / 2;
  // Whiting's estimate is within 1.3%, and each Newton step squares the error.
  double x = unit.y / 2 + std::sqrt(unit.y * unit.y / 4 + std::numbers::ln2);
  for (int step = 0; step < 4; ++step) {
    double value = 0;
    double d_dx = 0;
    double d_dy = 0;
    precise.gradient(&x, 1, unit.y, &value, &d_dx, &d_dy);
    x -= (value - half_peak) / d_dx;
  }
  return times_power_of_two(2 * x / unit.per_unit, exponent);
}

double hwhm_from_sigma(double sigma) {
  Check("hwhm_from_sigma").finite_and_not_negative("sigma", sigma);
  return sigma * (std::numbers::sqrt2 * sqrt_ln2);
}

double hwhm_from_fwhm(double full_width) {
  Check("hwhm_from_fwhm").finite_and_not_negative("full_width", full_width);
  return full_width / 2;
}

double hwhm_from_doppler_b(double center, double b_km_s) {
  const Check check("hwhm_from_doppler_b");
  check.finite_and_not_negative("center", center);
  check.finite_and_not_negative("b_km_s", b_km_s);
  return center * (b_km_s * (1000 * sqrt_ln2 / speed_of_light));
}

double hwhm_from_temperature(double center, double kelvin, double mass_da) {
  const Check check("hwhm_from_temperature");
  check.finite_and_not_negative("center", center);
  check.finite_and_not_negative("kelvin", kelvin);
  check.finite_and_not_negative("mass_da", mass_da);
  if (mass_da == 0) {
    check.out_of_domain("mass_da", mass_da, "is not above zero");
  }
  const double b = std::sqrt(2 * boltzmann / dalton) * std::sqrt(kelvin) / std::sqrt(mass_da);
  return center * (b * (sqrt_ln2 / speed_of_light));
}

} // namespace simdvoigt
