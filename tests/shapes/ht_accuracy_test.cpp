// The Hartmann–Tran profile against its references.
#include "tests/cases/checks.hpp"
#include "tests/shapes/ht_samples.hpp"
#include "tests/shapes/ht_sums.hpp"
#include "tests/shapes/ht_table.hpp"

#include <filesystem>
#include <fstream>
#include <iterator>
#include <numbers>
#include <sstream>

namespace simdvoigt::test {
namespace {

void check_ht(const HtLine& line, const Numbers& grid) {
  const HtWorst worst = HtScene(line, grid).measure();
  INFO(to_text(line), ": Re I at ", to_text(worst.re_at), ", Im I at ", to_text(worst.im_at));
  CHECK(worst.error.re <= ht_bound);
  CHECK(worst.error.im <= ht_bound);
}

void check_row(const HtRow& row, WideComplex got, double bound) {
  INFO(to_text(row.line), " at ", to_text(row.offset));
  CHECK(fabs(got.re - row.re) <= bound * row.re);
  CHECK(fabs(got.im - row.im) <= bound * modulus({row.re, row.im}));
}

TEST_CASE("ht: the reference agrees with mpmath" * doctest::test_suite("references")) {
  for (const HtRow& row : ht_table) {
    check_row(row, ExactHt(row.line)(row.offset), ht_reference_bound);
  }
}

TEST_CASE("ht: the library agrees with mpmath") {
  for (const HtRow& row : ht_table) {
    const HtValues got = ht_values(row.line, {&row.offset, 1});
    check_row(row, {got.re[0], got.im[0]}, ht_bound);
  }
}

TEST_CASE("ht: seeded lines keep the bound") {
  Random random(1301);
  for (const HtKind kind : ht_kinds) {
    for (std::size_t trial = 0; trial < scaled(kind == HtKind::any_unit ? 300 : 1200); ++trial) {
      const HtLine line = draw_ht_line(kind, random);
      check_ht(line, ht_points(line, random, 48));
    }
  }
}

TEST_CASE("ht: the search's worst line keeps the bound on both sides of that border") {
  check_ht({0, 1, 6.1008723e-3, 1.5728637e-6, 1.0485758e-6, 2.0609329e-4},
           even_grid(0.105, 2e-6, 300));
}

TEST_CASE("ht: the bound holds as each field goes to zero") {
  Random random(1302);
  for (const auto field : {&HtLine::doppler_hwhm, &HtLine::lorentz_hwhm, &HtLine::gamma2,
                           &HtLine::delta2, &HtLine::narrowing, &HtLine::narrowing_shift}) {
    for (const double share : {1e-2, 1e-4, 1e-7, 1e-10, 1e-16, 1e-40, 1e-160, 1e-310, 0.0}) {
      HtLine line{0, 1, 1, 0.6, 0.1, -0.05, 0.3, 0.1};
      line.*field *= share;
      line.gamma2 = std::min(line.gamma2, line.lorentz_hwhm / 1.5);
      check_ht(line, ht_points(line, random, scaled(100)));
    }
  }
}

TEST_CASE("ht: strength and mixing weigh the two parts") {
  Random random(1303);
  for (std::size_t trial = 0; trial < scaled(400); ++trial) {
    HtLine line = draw_ht_line(random.among(std::span(ht_kinds)), random);
    if (random.one_in(3)) {
      line.gamma2 = line.delta2 = line.narrowing = line.narrowing_shift = 0;
    }
    line.strength *= random.uniform(-1, 1);
    line.mixing = random.sign() * random.log_uniform(1e-6, 3);
    const Numbers grid = ht_points(line, random, 24);
    Numbers out(grid.size());
    ht_profile_batch(grid, line, out);
    const ExactHt exact(line);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      INFO(to_text(line), " at ", to_text(grid[i]));
      CHECK(error_of(out[i], exact.profile(Wide{grid[i]} - line.center)) <= ht_bound);
    }
  }
}

TEST_CASE("ht: the area is the strength") {
  // With offset = tan θ, the midpoint rule in θ converges geometrically.
  constexpr std::size_t count = 4000;
  Numbers grid(count);
  for (std::size_t i = 0; i < count; ++i) {
    grid[i] = std::tan(std::numbers::pi * ((static_cast<double>(i) + 0.5) / count - 0.5));
  }
  Numbers out(count);
  ht_profile_batch(grid, {0, 2.5, 0.7, 0.5, 0.1, -0.04, 0.3, 0.05}, out);
  double area = 0;
  for (std::size_t i = 0; i < count; ++i) {
    area += out[i] * (1 + grid[i] * grid[i]) * std::numbers::pi / count;
  }
  CHECK(relative_error(area, 2.5) <= ht_bound);
}

TEST_CASE("ht: narrowing_correction has another code's values, and its limits") {
  // The values of NIST's MATS, from its HTP_wBeta_from_DF_select.
  CHECK(relative_error(narrowing_correction(1, 1, 1), 0.8456986967308908L) < 1e-14);
  CHECK(relative_error(narrowing_correction(0.006, 0.01, 0.9), 0.9024008450792903L) < 1e-14);
  CHECK(relative_error(narrowing_correction(1, 0.5, 2.5), 0.847760844283468L) < 1e-14);
  CHECK(relative_error(narrowing_correction(2, 0.05, 4.5), 0.8518336193967502L) < 1e-14);
  CHECK(narrowing_correction(1, 1, 5) == 1);
  CHECK(narrowing_correction(0, 1, 1) == 1);
  CHECK(relative_error(narrowing_correction(1e-300, 1e300, 1), 1) < 1e-15);
  CHECK(relative_error(narrowing_correction(1e300, 1e-300, 1), narrowing_correction(1, 0, 1)) <
        1e-15);
}

// The rows of numbers in one of the files of real data.
std::vector<Numbers> o2_rows(const std::string& path) {
  std::ifstream file(path);
  std::vector<Numbers> rows;
  for (std::string text; std::getline(file, text);) {
    if (!text.starts_with('#')) {
      std::istringstream fields(text);
      rows.emplace_back(std::istream_iterator<double>(fields), std::istream_iterator<double>());
    }
  }
  REQUIRE(!rows.empty());
  return rows;
}

TEST_CASE("ht: the profiles of a band of O2 add up to SciPy's" * doctest::test_suite("o2")) {
  const char* const folder = std::getenv("SIMDVOIGT_TEST_DATA");
  if (folder == nullptr || *folder == '\0' ||
      !std::filesystem::exists(std::string(folder) + "/o2")) {
    skipped = true;
    return;
  }
  for (const char* const pressure : {"1atm", "0.03atm"}) {
    const std::string stem = std::string(folder) + "/o2/o2_296K_" + pressure;
    const std::vector<Numbers> expected = o2_rows(stem + ".expected");
    Numbers grid;
    for (const Numbers& row : expected) {
      grid.push_back(row.at(0));
    }
    Numbers sum(grid.size());
    Numbers out(grid.size());
    std::vector<HtLine> lines;
    for (const Numbers& f : o2_rows(stem + ".lines")) {
      lines.push_back({f[0], f[1], f[2], f[3], f[4], f[5], f[6], 0, f.at(7)});
      ht_profile_batch(grid, lines.back(), out);
      std::transform(sum.begin(), sum.end(), out.begin(), sum.begin(), std::plus());
    }
    const auto worst_of = [&](const Numbers& got) {
      double worst = 0;
      for (std::size_t i = 0; i < grid.size(); ++i) {
        worst = std::max(worst, error_of(got[i], Target{expected[i][1], expected[i].at(2)}, 0));
      }
      return worst;
    };
    CHECK(worst_of(sum) <= ht_bound);
    for (const SumMethod method : {SumMethod::automatic, SumMethod::direct}) {
      CHECK(worst_of(HtSum{grid, lines, {.method = method}}.spectrum()) <= ht_sum_bound);
    }
  }
}

} // namespace
} // namespace simdvoigt::test
