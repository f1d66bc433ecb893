// add_lines keeps its error bound at every point, on every kind of grid and list.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

// Returns whether the automatic method did other than the direct one.
bool check_alone(const Numbers& grid, const Line& line, const SumOptions& options = {}) {
  const std::vector<Numbers> spectra{sum_of(grid, in_shares(line), options)};
  const WorstPoint worst = measure_sums(grid, spectra, Lines{line}, options, scaled_stride())[0];
  INFO(to_text(line), " at ", to_text(grid[worst.index]));
  CHECK(worst.error <= 2e-6);
  SumOptions direct = options;
  direct.method = SumMethod::direct;
  return differences(spectra[0], sum_of(grid, in_shares(line), direct)) > 0;
}

TEST_CASE("sum: seeded lists on rising and falling grids of every spacing") {
  Random random(80);
  for (const Spacing spacing : spacings) {
    Numbers grid = make_grid(spacing, random, 1000, 1030, 2000 + random.below(500));
    const Lines lines = make_lines(random, grid, random.log_uniform(0.01, 1), 30);
    CAPTURE(spacing);
    check_sum(grid, lines);
    std::reverse(grid.begin(), grid.end());
    check_sum(grid, lines, {.cutoff = 20, .subtract_pedestal = random.one_in(2)});
  }
}

TEST_CASE("sum: one line's wings on the panel tree, where no other line dilutes their error") {
  Random random(81);
  std::size_t interpolated = 0;
  const std::size_t trials = scaled(150) + 10;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const SeededGrid seeded = draw_grid(random);
    const Numbers grid = seeded.points();
    INFO(to_text(seeded));
    interpolated += check_alone(grid, make_lines(random, grid, 1, 1)[0]) ? 1 : 0;
  }
  CHECK(interpolated > trials / 2);
}

TEST_CASE("sum: where a Gaussian core gives way to a faint Lorentzian wing") {
  // The grid is so fine that the core, and not the pole, decides which panels are usable.
  const Numbers grid = even_grid(-2, 0.01, 4000);
  for (const double lorentz : {1e-290, 1e-200, 1e-120, 1e-80, 1e-40, 1e-12, 1e-3, 1.0, 10.0}) {
    check_alone(grid, {0, 1, 1, lorentz});
  }
}

TEST_CASE("sum: pure Gaussian tails, alone and over a far weaker line") {
  const Numbers grid = even_grid(0, 0.02, 2500);
  Lines lines = in_shares({10, 1, 1, 0});
  check_sum(grid, lines);
  const Lines weak = in_shares({45, 1e-200, 0.1, 0.1});
  lines.insert(lines.end(), weak.begin(), weak.end());
  check_sum(grid, lines);
}

TEST_CASE("sum: weak lines beside the cutoff of one that is 1e20 times as strong") {
  Random random(82);
  const Numbers grid = even_grid(0, 0.01, 5000);
  Lines lines = make_lines(random, grid, 0.1, 40);
  for (Line& line : lines) {
    line.strength = 1e-20;
  }
  lines[20] = {11.003, 1, 0.01, 0.05};
  check_sum(grid, lines, {.cutoff = 20});
  check_sum(grid, lines, {.cutoff = 20, .subtract_pedestal = true});
}

TEST_CASE("sum: a dense list whose windows end on the points, or within a rounding of them") {
  Random random(84);
  for (const double step : {0.01, 0x1p-7}) {
    Numbers grid = even_grid(1000, step, 1500);
    Lines lines;
    for (std::size_t i = 0; i < 1200; ++i) {
      const double center =
          grid[700 + i / 12] + (random.one_in(2) ? 0 : step * random.uniform(0, 1));
      lines.push_back({center, random.log_uniform(0.1, 1), 0.01, 0.05});
    }
    check_sum(grid, lines, {.cutoff = 600 * step});
    std::reverse(grid.begin(), grid.end());
    check_sum(grid, lines, {.cutoff = 600 * step});
  }
}

TEST_CASE("sum: neighbours with every damping and strengths of any size share a cell") {
  Random random(85);
  const Numbers grid = even_grid(0, 0.01, 3000);
  for (const std::size_t count : {40, 65, 129}) {
    for (const double strength : {1e-250, 1.0, 1e99, 1e145}) {
      Lines lines;
      for (std::size_t i = 0; i < count; ++i) {
        lines.push_back({random.uniform(14, 16), strength * random.log_uniform(0.01, 100),
                         random.uniform(0.04, 0.06), random.log_uniform(1e-9, 0.1)});
      }
      check_sum(grid, lines);
    }
  }
}

TEST_CASE("sum: negative and zero strengths") {
  Random random(83);
  const Numbers grid = even_grid(0, 0.01, 2000);
  Lines lines = make_lines(random, grid, 0.1, 40);
  for (Line& line : lines) {
    line.strength = random.one_in(5) ? 0 : random.uniform(-1, 1);
  }
  check_sum(grid, lines);
}

TEST_CASE("sum: lines far off the grid still count") {
  const Numbers grid = even_grid(1000, 0.01, 1500);
  for (const double center : {999.0, 1020.0, -1e4, 1e12, -1e60, 1e140}) {
    check_alone(grid, {center, 1, 0.005, 0.05});
  }
}

TEST_CASE("sum: a grid whose steps are a few units in the last place") {
  for (const double step : {0x1p-33, 0x1p-32, 0x1p-29}) {
    const Numbers grid = even_grid(0x1p20, step, 3000);
    CHECK(check_alone(grid, {grid[700], 1, 3 * step, 2 * step}));
  }
}

TEST_CASE("sum: any unit, and lines whose fields have any exponents") {
  Random random(84);
  for (const double unit : {1e-250, 1e-140, 1e-85, 1e-20, 1e20, 1e88, 1e140, 1e250}) {
    const Numbers grid = even_grid(-5 * unit, 0.01 * unit, 1200);
    check_alone(grid, {0, unit, 0.02 * unit, 0.01 * unit});
    check_alone(grid, {0, 1, 0.02 * unit, 0.01 * unit});
  }
  for (std::size_t trial = 0; trial < scaled(600); ++trial) {
    const Line line = any_line(random);
    Numbers grid = points_around(line, random, 40);
    std::sort(grid.begin(), grid.end());
    INFO(to_text(line));
    check_sum(grid, {line});
  }
}

TEST_CASE("sum: grids of a few points, or of one point repeated") {
  Random random(85);
  const Lines lines = make_lines(random, Numbers{0, 1}, 0.1, 30);
  for (const std::size_t size : {1, 2, 7, 33, 383, 385, 1025}) {
    check_sum(even_grid(0, 1.0 / static_cast<double>(size), size), lines);
    check_sum(Numbers(size, 0.5), lines);
  }
}

TEST_CASE("sum: it adds to the spectrum, so a list can come in chunks") {
  Random random(86);
  const Numbers grid = even_grid(0, 0.01, 2000);
  const Lines lines = make_lines(random, grid, 0.1, 100);
  std::vector<Numbers> spectra;
  for (const SumOptions& options : sum_methods) {
    Numbers& spectrum = spectra.emplace_back(grid.size());
    std::size_t start = 0;
    for (const std::size_t size : {0, 1, 60, 0, 9, 30}) {
      add_lines(grid, std::span(lines).subspan(start, size), spectrum, options);
      start += size;
    }
  }
  const auto worst = measure_sums(grid, spectra, lines, {}, scaled_stride());
  for (std::size_t way = 0; way < worst.size(); ++way) {
    CHECK(worst[way].error <= bound_of(sum_methods[way]));
  }
  CHECK(sum_of({}, lines).empty());
}

} // namespace
} // namespace simdvoigt::test
