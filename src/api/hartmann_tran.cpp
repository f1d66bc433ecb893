#include "src/api/line_checks.hpp"
#include "src/shapes/ht_profile.hpp"

namespace simdvoigt {

void ht_profile_batch(std::span<const double> grid, const HtLine& line, std::span<double> out) {
  static constexpr Check check("ht_profile_batch");
  check.output("grid", grid, "out", out);
  if (!is_valid_ht(line)) {
    refuse(check, "line", line);
  }
  ht_profile(line, grid.data(), grid.size(), out.data(), nullptr);
}

double narrowing_correction(double doppler_hwhm, double narrowing, double mass_ratio) {
  static constexpr Check check("narrowing_correction");
  check.finite_and_not_negative("doppler_hwhm", doppler_hwhm);
  check.finite_and_not_negative("narrowing", narrowing);
  check.finite_and_not_negative("mass_ratio", mass_ratio);
  // The fit of Konefał et al., doi:10.1016/j.jqsrt.2019.106784. Its b is positive, so the tanh
  // tends to 1 as the Doppler width vanishes, and to -1 as the narrowing does.
  const double alpha = mass_ratio;
  if (alpha >= 5 || doppler_hwhm == 0) {
    return 1;
  }
  const double a = 0.0534 + 0.1585 * std::exp(-0.451 * alpha);
  if (narrowing == 0) {
    return 1 - 2 * a;
  }
  const double b = 1.9595 + alpha * (-0.1258 + alpha * (0.0056 + alpha * 0.005));
  const double c = -0.0546 + alpha * (0.0672 + alpha * (-0.0125 + alpha * 0.0003));
  // The quotient itself might overflow.
  const double log_ratio = std::log10(narrowing) - std::log10(doppler_hwhm);
  return a * std::tanh(b * log_ratio + c) + 1 - a;
}

} // namespace simdvoigt
