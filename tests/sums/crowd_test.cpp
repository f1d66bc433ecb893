// Dense lists, whose lines are merged, against direct precise sums.
#include "tests/cases/checks.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/crowds.hpp"

#include <cfenv>

namespace simdvoigt::test {
namespace {

void check_crowd(Sampling sampling, const Crowd& crowd) {
  std::feclearexcept(FE_ALL_EXCEPT);
  const Numbers spectrum = sum_of(sampling, crowd.grid, crowd.lines, crowd.options);
  CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
  const WorstPoint worst = against_precise_sum(sampling, crowd, spectrum);
  INFO("at index ", worst.index, " of ", spectrum.size());
  CHECK(worst.error <= 2e-6);
}

// Lines as a hot molecule has them: many to a point, of three isotopologues.
Crowd hot_band(Random& random, std::size_t points, std::size_t count, double pressure) {
  Crowd crowd{even_grid(2000, 0.001, points), Lines(count), {}};
  for (Line& line : crowd.lines) {
    line = {random.uniform(2000, crowd.grid.back()), random.log_uniform(1e-30, 1),
            0.007 * std::sqrt(17.0 / static_cast<double>(16 + random.below(3))),
            pressure * random.uniform(0.02, 0.06)};
  }
  return crowd;
}

TEST_CASE("sum: crowds with each kind of trouble, at points and in bins") {
  Random random(100);
  for (std::size_t trial = 0; trial < scaled(4) * trouble_count; ++trial) {
    CAPTURE(trial);
    Crowd crowd = make_crowd(static_cast<Trouble>(trial % trouble_count), random);
    if (random.one_in(2)) {
      crowd = with_one_strong_line(crowd, outlier_of(crowd.lines, random));
    }
    check_crowd(Sampling::points, crowd);
    crowd.grid = edges_from(crowd.grid, random);
    crowd.lines.resize(std::min<std::size_t>(crowd.lines.size(), 300));
    check_crowd(Sampling::bins, crowd);
  }
}

TEST_CASE("sum: crowds in any unit") {
  Random random(101);
  for (const double unit : {1e-85, 1e-40, 1e40, 1e88, 1e96}) {
    for (const Trouble trouble : {Trouble::any_widths, Trouble::far_cutoff}) {
      Crowd crowd = make_crowd(trouble, random);
      crowd.lines.resize(100);
      for (double& point : crowd.grid) {
        point *= unit;
      }
      const double strength = random.one_in(2) ? 1e150 : 1e-150;
      for (Line& line : crowd.lines) {
        line = {line.center * unit, line.strength * strength, line.doppler_hwhm * unit,
                line.lorentz_hwhm * unit};
      }
      crowd.options.cutoff = crowd.options.cutoff.value_or(infinity) * unit;
      CAPTURE(unit);
      check_crowd(Sampling::points, crowd);
    }
  }
}

TEST_CASE("sum: a million lines at one centre") {
  const Numbers grid = even_grid(-1, 0.002, 1000);
  const Lines kinds{{0.0123, 1, 0.007, 2e-5}, {0.0123, 1e-3, 0.0071, 3e-3}, {0.0123, 1, 0, 0.04}};
  const std::size_t copies = scaled(333334);
  Lines lines;
  for (std::size_t i = 0; i < copies; ++i) {
    lines.insert(lines.end(), kinds.begin(), kinds.end());
  }
  Numbers spectrum = sum_of(grid, lines, {.cutoff = 0.9});
  for (double& value : spectrum) {
    value /= static_cast<double>(copies);
  }
  CHECK(measure_sums(grid, {&spectrum, 1}, kinds, {.cutoff = 0.9})[0].error <= 2e-6);
}

TEST_CASE("sum: centres that crowd toward a point as a geometric series") {
  Crowd crowd{even_grid(-0.5, 0.001, 1000), {}, {}};
  for (int power = 60; power > -55; --power) {
    const double center = std::pow(30.0, power);
    crowd.lines.push_back({center, center, 1e-5, 1e-8});
  }
  check_crowd(Sampling::points, crowd);
}

TEST_CASE("sum: a hot band, sorted and shuffled, in many batches") {
  Random random(102);
  for (const double pressure : {1.0, 1e-3}) {
    Crowd crowd = hot_band(random, 3000, scaled(20000), pressure);
    crowd.options = {.cutoff = 2, .subtract_pedestal = pressure == 1};
    const Numbers shuffled = sum_of(crowd.grid, crowd.lines, crowd.options);
    std::sort(crowd.lines.begin(), crowd.lines.end(),
              [](const Line& a, const Line& b) { return a.center < b.center; });
    const Numbers sorted = sum_of(crowd.grid, crowd.lines, crowd.options);
    // Every 13th point is enough for the slow sum.
    const auto thinned = [](const Numbers& all) {
      Numbers some;
      for (std::size_t i = 0; i < all.size(); i += 13) {
        some.push_back(all[i]);
      }
      return some;
    };
    crowd.grid = thinned(crowd.grid);
    CHECK(against_precise_sum(Sampling::points, crowd, thinned(shuffled)).error <= 2e-6);
    CHECK(against_precise_sum(Sampling::points, crowd, thinned(sorted)).error <= 2e-6);
  }
}

TEST_CASE("threads: a long list has the same bits for any number, within its memory") {
  Random random(103);
  const std::pair<std::size_t, std::size_t> sizes[] = {{4000, 60000}, {40000, 3000}};
  for (const auto& [points, count] : sizes) {
    Crowd crowd = hot_band(random, points, count, 0.1);
    crowd.lines[7].lorentz_hwhm = 0;
    crowd.lines[count / 2].lorentz_hwhm = 5;
    for (const Sampling sampling : {Sampling::points, Sampling::bins}) {
      SumOptions options{.cutoff = sampling == Sampling::points ? 3 : infinity};
      const Numbers expected = sum_of(sampling, crowd.grid, crowd.lines, options);
      for (const int threads : {2, 5, 1000}) {
        options.threads = threads;
        const std::size_t before = bytes_allocated();
        const Numbers spectrum = sum_of(sampling, crowd.grid, crowd.lines, options);
        const std::size_t scratch = bytes_allocated() - before - sizeof(double) * spectrum.size();
        INFO(crowd.lines.size(), " lines on ", threads, " threads");
        CHECK(differences(spectrum, expected) == 0);
        CHECK(scratch <= 16 * (points + count));
      }
    }
  }
}

} // namespace
} // namespace simdvoigt::test
