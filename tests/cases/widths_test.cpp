// The full width, and the conversions to half-widths.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

TEST_CASE("widths: fwhm is within 1e-12 at every ratio of the widths") {
  Random random(70);
  for (std::size_t trial = 0; trial < scaled(3000); ++trial) {
    const double doppler = random.log_uniform(1e-280, 1e280);
    const double ratio = trial % 2 == 0 ? random.log_uniform(1e-20, 1e20) : random.uniform(0, 8);
    const Line line{random.uniform(-9, 9), random.uniform(-9, 9), doppler, doppler * ratio};
    const Line unit{0, 1, line.doppler_hwhm, line.lorentz_hwhm};
    const Wide half_width = fwhm(line) / 2;
    const Wide half_peak = exact_profile(unit, 0).value / 2;
    INFO(to_text(line));
    CHECK(exact_profile(unit, half_width * (1 - Wide{1e-12})).value > half_peak);
    CHECK(exact_profile(unit, half_width * (1 + Wide{1e-12})).value < half_peak);
  }
}

TEST_CASE("widths: fwhm of a Gaussian or a Lorentzian is twice its half-width") {
  for (const double width : {1e-307, 0.3, 8e307}) {
    CHECK(relative_error(fwhm({5, 0, width, 0}), 2 * width) <= 1e-12);
    CHECK(relative_error(fwhm({5, 0, 0, width}), 2 * width) <= 1e-12);
  }
}

TEST_CASE("widths: the conversions") {
  constexpr Wide ln2 = wide_sqrt_ln2 * wide_sqrt_ln2;
  constexpr Wide light = 299792458;
  CHECK(hwhm_from_fwhm(3) == 1.5);
  CHECK(relative_error(hwhm_from_sigma(3), 3 * sqrt(2 * ln2)) <= 1e-15);
  CHECK(relative_error(hwhm_from_doppler_b(9e4, 3), 9e4 * sqrt(ln2) * 3000 / light) <= 1e-15);
  // From the molar gas constant and a mass in kg/mol, which is the dalton's measure to 2e-9.
  const Wide speed = sqrt(2 * ln2 * 8.31446261815324 * 296 / 0.028);
  CHECK(relative_error(hwhm_from_temperature(2100, 296, 28), 2100 * speed / light) <= 1e-9);
  CHECK(hwhm_from_sigma(0) == 0);
  CHECK(hwhm_from_doppler_b(9e4, 0) == 0);
  CHECK(hwhm_from_temperature(2100, 0, 28) == 0);
}

TEST_CASE("widths: a negative or non-finite argument is refused by name") {
  using Error = std::domain_error;
  for (const double bad : {-2.5, infinity, not_a_number}) {
    const std::string is = " = " + to_text(bad);
    check_refusal<Error>([&] { return hwhm_from_sigma(bad); }, {"sigma" + is});
    check_refusal<Error>([&] { return hwhm_from_fwhm(bad); }, {"full_width" + is});
    check_refusal<Error>([&] { return hwhm_from_doppler_b(bad, 1); }, {"center" + is});
    check_refusal<Error>([&] { return hwhm_from_doppler_b(1, bad); }, {"b_km_s" + is});
    check_refusal<Error>([&] { return hwhm_from_temperature(bad, 1, 1); }, {"center" + is});
    check_refusal<Error>([&] { return hwhm_from_temperature(1, bad, 1); }, {"kelvin" + is});
    check_refusal<Error>([&] { return hwhm_from_temperature(1, 1, bad); }, {"mass_da" + is});
  }
  check_refusal<Error>([] { return hwhm_from_temperature(1, 1, 0); }, {"mass_da = 0"});
}

} // namespace
} // namespace simdvoigt::test
