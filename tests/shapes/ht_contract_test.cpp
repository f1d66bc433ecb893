// What the Hartmann–Tran profile promises besides its bound.
#include "tests/cases/checks.hpp"
#include "tests/shapes/ht_samples.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/guarded.hpp"

#include <simdvoigt/simdvoigt.h>

#include <cfenv>
#include <cstring>

namespace simdvoigt::test {
namespace {

constexpr HtLine full_line{100, 2, 0.006, 0.02, 0.002, -0.001, 0.004, 0.001, 0.01};

Numbers ht_profile_of(const Numbers& grid, const HtLine& line) {
  Numbers out(grid.size());
  ht_profile_batch(grid, line, out);
  return out;
}

bool have_same_bits(std::span<const double> a, std::span<const double> b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0);
}

// Calls use(line, grid) for seeded lines of every kind. A quarter have mixing alone.
void for_ht_lines(std::uint64_t seed, std::size_t trials, std::size_t points, const auto& use) {
  Random random(seed);
  for (std::size_t trial = 0; trial < scaled(trials); ++trial) {
    HtLine line = draw_ht_line(random.among(std::span(ht_kinds)), random);
    if (random.one_in(4)) {
      line.gamma2 = line.delta2 = line.narrowing = line.narrowing_shift = 0;
    }
    line.mixing = random.sign() * (random.one_in(8) ? random.any_magnitude() : random.unit());
    INFO(to_text(line));
    use(line, ht_points(line, random, points));
  }
}

TEST_CASE("ht: a point's bits do not depend on its neighbours") {
  for_ht_lines(1311, 200, 200, [](const HtLine& line, Numbers grid) {
    // A random order blends the regions, and a sorted one gives runs.
    for (int order = 0; order < 2; ++order) {
      Numbers singly(grid.size());
      for (std::size_t i = 0; i < grid.size(); ++i) {
        ht_profile_batch({&grid[i], 1}, line, {&singly[i], 1});
      }
      CHECK(have_same_bits(singly, ht_profile_of(grid, line)));
      std::sort(grid.begin(), grid.end());
    }
  });
}

TEST_CASE("ht: a Voigt line has the bits of profile_batch") {
  for_ht_lines(1312, 300, 40, [](const HtLine& line, const Numbers& grid) {
    const HtLine voigt{line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm};
    Numbers expected(grid.size());
    profile_batch(grid, {line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm},
                  expected);
    CHECK(have_same_bits(ht_profile_of(grid, voigt), expected));
  });
}

TEST_CASE("ht: finite input raises no flag, and nothing is allocated") {
  for_ht_lines(1313, 1500, 32, [](const HtLine& line, Numbers grid) {
    grid.push_back(line.center);
    const std::size_t before = bytes_allocated();
    std::feclearexcept(FE_ALL_EXCEPT);
    ht_profile_batch(grid, line, grid);
    const int flags = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const std::size_t allocated = bytes_allocated() - before;
    CHECK(flags == 0);
    CHECK(allocated == 0);
  });
}

TEST_CASE("ht: fields of any exponents raise no flag, and give no negative value") {
  Random random(1314);
  const auto any = [&] { return random.one_in(4) ? 0 : random.any_magnitude(); };
  for (std::size_t trial = 0; trial < scaled(3000); ++trial) {
    HtLine line{random.sign() * any(), any(), random.any_magnitude(), any(), 0,
                random.sign() * any(), any(), random.sign() * any()};
    line.gamma2 = std::min(any(), line.lorentz_hwhm / 1.5);
    Numbers grid = ht_points(line, random, 12);
    std::feclearexcept(FE_ALL_EXCEPT);
    ht_profile_batch(grid, line, grid);
    const int flags = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    INFO(to_text(line));
    CHECK(flags == 0);
    CHECK(std::all_of(grid.begin(), grid.end(), [](double value) { return value >= 0; }));
  }
}

TEST_CASE("ht: infinity gives 0, and NaN gives NaN in its element alone") {
  for_ht_lines(1315, 60, 21, [](const HtLine& line, Numbers grid) {
    Numbers expected = ht_profile_of(grid, line);
    grid[3] = infinity;
    grid[9] = -infinity;
    grid[10] = not_a_number;
    Numbers out = ht_profile_of(grid, line);
    CHECK(std::isnan(out[10]));
    expected[3] = expected[9] = expected[10] = out[10] = 0;
    CHECK(out == expected);
  });
}

TEST_CASE("ht: any length and alignment, in place, touches nothing else") {
  const Guarded memory;
  const HtLine mixing_only{100, 2, 0.006, 0.02, 0, 0, 0, 0, 0.01};
  for (const HtLine& line : {full_line, mixing_only}) {
    for (const double step : {1e-4, 0.02, 5.0}) {
      for (std::size_t size = 0; size < 420; size += size < 70 ? 1 : 61) {
        const Numbers grid = even_grid(99.99, step, size);
        for (const bool at_end : {false, true}) {
          const std::span points(static_cast<double*>(memory.place(size * sizeof(double), at_end)),
                                 size);
          std::copy(grid.begin(), grid.end(), points.begin());
          ht_profile_batch(points, line, points);
          CHECK(have_same_bits(points, ht_profile_of(grid, line)));
        }
      }
    }
  }
}

TEST_CASE("ht: a bad line is refused by name, with nothing written") {
  const Numbers grid{99, 100, 101};
  Numbers out(3, 7.0);
  const auto check_field = [&](double HtLine::*field, const std::string& name, double value) {
    HtLine line = full_line;
    line.*field = value;
    check_refusal<std::domain_error>([&] { ht_profile_batch(grid, line, out); },
                                     {"ht_profile_batch", "line." + name + " = "});
  };
  for (const auto& [field, name] : {std::pair{&HtLine::center, "center"},
                                    {&HtLine::strength, "strength"},
                                    {&HtLine::doppler_hwhm, "doppler_hwhm"},
                                    {&HtLine::lorentz_hwhm, "lorentz_hwhm"},
                                    {&HtLine::gamma2, "gamma2"},
                                    {&HtLine::delta2, "delta2"},
                                    {&HtLine::narrowing, "narrowing"},
                                    {&HtLine::narrowing_shift, "narrowing_shift"},
                                    {&HtLine::mixing, "mixing"}}) {
    for (const double value : {not_a_number, infinity, -infinity}) {
      check_field(field, name, value);
    }
  }
  check_field(&HtLine::doppler_hwhm, "doppler_hwhm", -1e-9);
  check_field(&HtLine::lorentz_hwhm, "lorentz_hwhm", -1e-9);
  check_field(&HtLine::narrowing, "narrowing", -1e-300);
  check_field(&HtLine::gamma2, "gamma2", -1e-300);
  check_field(&HtLine::gamma2, "gamma2", full_line.lorentz_hwhm * 0.66666666666667);
  check_refusal<std::domain_error>(
      [&] {
        ht_profile_batch(grid, {0, 1, 0, 0, 0, 1, 1}, out);
      },
      {"needs a width"});
  check_refusal<std::invalid_argument>(
      [&] { ht_profile_batch(grid, full_line, std::span(out).first(2)); }, {"out has size 2"});
  check_refusal<std::invalid_argument>(
      [&] { ht_profile_batch(std::span(out).last(2), full_line, std::span(out).first(2)); },
      {"overlaps"});
  CHECK(out == Numbers(3, 7.0));
  check_refusal<std::domain_error>([] { return narrowing_correction(-1, 1, 1); }, {"doppler_hwhm"});
  check_refusal<std::domain_error>([] { return narrowing_correction(1, infinity, 1); },
                                   {"narrowing = "});
  check_refusal<std::domain_error>([] { return narrowing_correction(1, 1, not_a_number); },
                                   {"mass_ratio"});
}

TEST_CASE("ht: gamma2 may be at its limit, however that is rounded") {
  Random random(1316);
  for (int trial = 0; trial < 200; ++trial) {
    const double gamma0 = random.log_uniform(1e-3, 1e3);
    for (const double gamma2 : {2 * gamma0 / 3, gamma0 * (2.0 / 3), gamma0 - gamma0 / 3}) {
      CHECK(ht_profile_of({0}, {0, 1, 0, gamma0, gamma2})[0] * gamma0 ==
            doctest::Approx(3 / std::numbers::pi).epsilon(ht_bound));
    }
  }
}

TEST_CASE("ht: the C functions give the same values, and statuses") {
  const Numbers grid = even_grid(99.5, 0.01, 100);
  Numbers out(grid.size());
  simdvoigt_ht_line line{100, 2, 0.006, 0.02, 0.002, -0.001, 0.004, 0.001, 0.01};
  CHECK(simdvoigt_ht_profile_batch(grid.data(), grid.size(), &line, out.data()) == SIMDVOIGT_OK);
  CHECK(simdvoigt_ht_profile_batch(nullptr, 0, &line, nullptr) == SIMDVOIGT_OK);
  CHECK(simdvoigt_ht_profile_batch(grid.data(), 1, nullptr, out.data()) ==
        SIMDVOIGT_INVALID_ARGUMENT);
  line.gamma2 = 1;
  CHECK(simdvoigt_ht_profile_batch(grid.data(), 1, &line, out.data()) == SIMDVOIGT_DOMAIN_ERROR);
  CHECK(std::strstr(simdvoigt_last_error(), "line.gamma2 = 1") != nullptr);
  CHECK(out == ht_profile_of(grid, full_line));

  double beta = 0;
  CHECK(simdvoigt_narrowing_correction(1, 2, 3, &beta) == SIMDVOIGT_OK);
  CHECK(simdvoigt_narrowing_correction(1, -2, 3, &beta) == SIMDVOIGT_DOMAIN_ERROR);
  CHECK(simdvoigt_narrowing_correction(1, 2, 3, nullptr) == SIMDVOIGT_INVALID_ARGUMENT);
  CHECK(beta == narrowing_correction(1, 2, 3));
}

} // namespace
} // namespace simdvoigt::test
