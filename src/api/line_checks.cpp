#include "src/api/line_checks.hpp"

#include "src/shapes/hartmann_tran.hpp"

namespace simdvoigt {

void refuse(const Check& check, const std::string& name, const Line& line) {
  check.finite((name + ".center").c_str(), line.center);
  check.finite((name + ".strength").c_str(), line.strength);
  check.finite_and_not_negative((name + ".doppler_hwhm").c_str(), line.doppler_hwhm);
  check.finite_and_not_negative((name + ".lorentz_hwhm").c_str(), line.lorentz_hwhm);
  check.out_of_domain(name + ".doppler_hwhm", line.doppler_hwhm,
                      "and so is lorentz_hwhm: a line needs a width");
}

void refuse(const Check& check, const std::string& name, const HtLine& line) {
  if (!is_valid(voigt_part(line))) {
    refuse(check, name, voigt_part(line));
  }
  check.finite_and_not_negative((name + ".gamma2").c_str(), line.gamma2);
  check.finite((name + ".delta2").c_str(), line.delta2);
  check.finite_and_not_negative((name + ".narrowing").c_str(), line.narrowing);
  check.finite((name + ".narrowing_shift").c_str(), line.narrowing_shift);
  check.finite((name + ".mixing").c_str(), line.mixing);
  check.out_of_domain(name + ".gamma2", line.gamma2,
                      "is more than 2/3 of lorentz_hwhm = " + to_text(line.lorentz_hwhm) +
                          ": the slowest molecules would have a negative width");
}

} // namespace simdvoigt
