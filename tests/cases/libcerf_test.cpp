// The standard accuracy against libcerf, which is too coarse to judge the precise one.
#include "tests/cases/checks.hpp"
#include "tests/cases/mpmath_table.hpp"

#include <numbers>

// The header of libcerf 1.3 needs the complex type of C.
extern "C" double re_w_of_z(double x, double y);
extern "C" double im_w_of_z(double x, double y);

namespace simdvoigt::test {
namespace {

void check_against_libcerf(const Points& points) {
  std::vector<Targets> targets;
  for (const auto [x, y] : points) {
    const double real = re_w_of_z(x, y);
    const double imag = im_w_of_z(x, y);
    REQUIRE((std::isfinite(real) && std::isfinite(imag)));
    targets.push_back({{{real, real}, {imag, std::fabs(imag)}}});
  }
  for (const Function& function : kernel_functions()) {
    if (function.domain == Domain::upper && function.accuracy == Accuracy::standard) {
      const WorstOfParts worst = measure(function, points, targets);
      for (const Part part : {re, im}) {
        INFO(function.name, ": ", part_names[part], " at ", to_text(worst[part].at));
        CHECK(worst[part].error <= 1e-6);
      }
    }
  }
}

double libcerf_profile(const Line& line, double point) {
  const double distance = point - line.center;
  if (line.doppler_hwhm == 0) {
    return line.strength * line.lorentz_hwhm * std::numbers::inv_pi /
           (distance * distance + line.lorentz_hwhm * line.lorentz_hwhm);
  }
  const double per_unit = std::sqrt(std::numbers::ln2) / line.doppler_hwhm;
  return line.strength * per_unit * std::numbers::inv_sqrtpi *
         re_w_of_z(distance * per_unit, line.lorentz_hwhm * per_unit);
}

TEST_CASE("libcerf: it agrees with mpmath" * doctest::test_suite("references")) {
  for (const TableRow& row : mpmath_table) {
    const auto& [x, y, parts] = row;
    if (y >= 0) {
      INFO(to_text(Point{row.x, row.y}));
      CHECK(error_of(re_w_of_z(x, y), {parts[re], parts[re]}, 1e-300) <= 1e-11);
      CHECK(error_of(im_w_of_z(x, y), {parts[im], parts[im]}, 1e-300) <= 1e-11);
    }
  }
}

TEST_CASE("libcerf: seeded points, and both sides of every border") {
  Random random(20);
  check_against_libcerf(scattered(Domain::upper, random, scaled(200000)));
  check_against_libcerf(along_borders(Domain::upper, random, scaled(200)));
}

TEST_CASE("libcerf: sums of seeded lists on seeded grids") {
  Random random(21);
  for (const Spacing spacing : spacings) {
    const Numbers grid = make_grid(spacing, random, 2000, 2040, 6000);
    const Lines lines = make_lines(random, grid, 0.1, 60);
    const Numbers spectrum = sum_of(grid, lines);
    double worst = 0;
    for (std::size_t i = 0; i < grid.size(); i += scaled_stride(3)) {
      double sum = 0;
      for (const Line& line : lines) {
        sum += libcerf_profile(line, grid[i]);
      }
      worst = std::max(worst, relative_error(spectrum[i], sum));
    }
    CAPTURE(spacing);
    CHECK(worst <= 2e-6);
  }
}

} // namespace
} // namespace simdvoigt::test
