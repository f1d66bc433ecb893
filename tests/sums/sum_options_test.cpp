// The cutoffs, the pedestal and the threads of add_lines.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

// By each method, the points from `first` to `last` get something, and the others keep their bits.
void check_window(const Numbers& grid, const Line& line, SumOptions options, double first,
                  double last) {
  constexpr double background = 1e-30;
  for (const SumOptions& way : sum_methods) {
    options.method = way.method;
    options.accuracy = way.accuracy;
    Numbers spectrum(grid.size(), background);
    add_lines(grid, Lines(40, line), spectrum, options);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      const bool inside = first <= grid[i] && grid[i] <= last;
      wrong += (inside ? spectrum[i] > background : spectrum[i] == background) ? 0 : 1;
    }
    INFO("the window from ", first, " to ", last);
    CHECK(wrong == 0);
  }
}

TEST_CASE("sum options: a cutoff includes its ends, and nothing beyond them") {
  const Line line{16, 1, 0.125, 0.25};
  Numbers repeated = even_grid(0, 1.0 / 64, 2049);
  for (double& point : repeated) {
    point = std::floor(point * 8) / 8;
  }
  for (const Numbers& grid :
       {even_grid(0, 1.0 / 64, 2049), even_grid(32, -1.0 / 64, 2049), repeated}) {
    for (const double cutoff : {0.0, 0.25, 12.0, 12.125, 16.0}) {
      check_window(grid, line, {.cutoff = cutoff}, 16 - cutoff, 16 + cutoff);
    }
    check_window(grid, line, {.cutoff = std::nextafter(12.0, 0.0)}, 4.001, 27.999);
    check_window(grid, line, {.cutoff = infinity}, 0, 32);
    check_window(grid, {-25, 1, 0.125, 0.25}, {.cutoff = 25}, 0, 0);
    check_window(grid, {57, 1, 0.125, 0.25}, {.cutoff = 25}, 32, 32);
    check_window(grid, {58, 1, 0.125, 0.25}, {.cutoff = 25}, 33, 33);
  }
}

TEST_CASE("sum options: cutoff_halfwidths counts the larger width, and the wider window holds") {
  const Numbers grid = even_grid(0, 1.0 / 64, 2049);
  for (const Line& line : {Line{16, 1, 0.125, 0.25}, Line{16, 1, 0.25, 0.125}}) {
    check_window(grid, line, {.cutoff_halfwidths = 40}, 6, 26);
    check_window(grid, line, {.cutoff = 3, .cutoff_halfwidths = 40}, 6, 26);
    check_window(grid, line, {.cutoff = 12, .cutoff_halfwidths = 40}, 4, 28);
    check_window(grid, line, {.cutoff_halfwidths = 0}, 16, 16);
    check_window(grid, line, {.cutoff_halfwidths = infinity}, 0, 32);
  }
}

TEST_CASE("sum options: cutoffs and pedestals on seeded lists") {
  Random random(90);
  for (const Spacing spacing : spacings) {
    const Numbers grid = make_grid(spacing, random, 50, 80, 1500);
    const Lines lines = make_lines(random, grid, 0.5, 40);
    CAPTURE(spacing);
    check_sum(grid, lines, {.cutoff_halfwidths = 3, .subtract_pedestal = true});
    check_sum(grid, lines, {.cutoff = 15, .cutoff_halfwidths = 100, .subtract_pedestal = true});
  }
}

TEST_CASE("sum options: the pedestal brings a line to zero at its cutoff") {
  const Numbers grid{-26, -25, 0, 25, 26};
  const Lines lines{{0, 1, 0.005, 0.05}};
  for (SumOptions options : sum_methods) {
    const Numbers whole = sum_of(grid, lines, options);
    options.subtract_pedestal = true;
    CHECK(differences(sum_of(grid, lines, options), whole) == 0);
    options.cutoff = 25;
    const Numbers lowered = sum_of(grid, lines, options);
    CHECK((lowered[0] == 0 && lowered[4] == 0));
    CHECK(std::fabs(lowered[1]) <= bound_of(options) * whole[1]);
    CHECK(std::fabs(lowered[3]) <= bound_of(options) * whole[3]);
  }
}

TEST_CASE("threads: add_lines gives the same bits for any number") {
  Random random(91);
  for (const Spacing spacing : spacings) {
    Numbers grid = make_grid(spacing, random, 100, 160, 5000 + random.below(3000));
    if (random.one_in(2)) {
      std::reverse(grid.begin(), grid.end());
    }
    // Enough work for each thread to be started, with the lines crowded toward one end.
    const Lines lines = make_lines(random, std::span(grid).first(grid.size() * 2 / 3), 0.1, 300);
    const SumOptions ways[] = {{},
                               {.cutoff = 15, .subtract_pedestal = true},
                               {.cutoff = 1, .method = SumMethod::direct},
                               {.cutoff_halfwidths = 20, .accuracy = Accuracy::precise}};
    for (SumOptions options : ways) {
      const Numbers expected = sum_of(grid, lines, options);
      for (const int threads : {0, 2, 3, 7, 1000}) {
        options.threads = threads;
        INFO("spacing ", spacing, ", ", threads, " threads");
        CHECK(differences(sum_of(grid, lines, options), expected) == 0);
      }
    }
    if (test_scale() < 1 && spacing == Spacing::geometric) {
      break;
    }
  }
}

} // namespace
} // namespace simdvoigt::test
