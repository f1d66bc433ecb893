// A threshold leaves out only what is below it.
#include "tests/cases/checks.hpp"
#include "tests/support/crowds.hpp"

namespace simdvoigt::test {
namespace {

TEST_CASE("sum options: a line is left out only where it is below the threshold") {
  Random random(110);
  std::size_t shortened = 0;
  const std::size_t trials = scaled(400);
  for (std::size_t trial = 0; trial < trials; ++trial) {
    Line line{0, random.sign(), 1, random.one_in(10) ? 0 : random.log_uniform(1e-12, 1e3)};
    line.doppler_hwhm = line.lorentz_hwhm > 0 && random.one_in(10) ? 0 : 1;
    const double step =
        std::max(line.doppler_hwhm, line.lorentz_hwhm) * random.log_uniform(0.01, 9);
    const Numbers grid = even_grid(-200 * step, step, 401);
    SumOptions options = sum_methods[trial % 3];
    const Numbers whole = sum_of(grid, Lines{line}, options);
    options.threshold = std::fabs(whole[200 + random.below(100)]) * random.uniform(0.9, 1.1);
    const Numbers cut = sum_of(grid, Lines{line}, options);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      const bool left_out = cut[i] == 0 && std::fabs(whole[i]) < options.threshold;
      wrong += left_out || cut[i] == whole[i] ? 0 : 1;
    }
    INFO(to_text(line), " with a threshold of ", options.threshold);
    CHECK(wrong == 0);
    shortened += cut[0] != whole[0] ? 1 : 0;
  }
  CHECK(shortened > trials * 2 / 3);
}

TEST_CASE("sum options: a threshold in crowds, at points and in bins") {
  Random random(111);
  for (std::size_t trial = 0; trial < scaled(2) * trouble_count; ++trial) {
    Crowd crowd = make_crowd(static_cast<Trouble>(trial % trouble_count), random);
    crowd.lines.resize(100);
    crowd.options.threshold = random.log_uniform(1e-12, 1);
    for (const Sampling sampling : {Sampling::points, Sampling::bins}) {
      const Numbers spectrum = sum_of(sampling, crowd.grid, crowd.lines, crowd.options);
      CAPTURE(trial);
      CHECK(against_precise_sum(sampling, crowd, spectrum, crowd.options.threshold).error <= 2e-6);
      crowd.grid = edges_from(crowd.grid, random);
    }
  }
}

TEST_CASE("sum options: a threshold just below the peaks keeps them, in the tree too") {
  const Numbers grid = even_grid(-2, 0.01, 401);
  for (const Line& line : {Line{0, 1, 1, 1e-9}, Line{0, 1, 0, 1}, Line{0, -1, 1, 1}}) {
    const double peak = sum_of(Numbers{0}, Lines{line})[0];
    const SumOptions options{.threshold = 0.999 * std::fabs(peak)};
    CHECK(relative_error(sum_of(grid, Lines(5000, line), options)[200], 5000 * peak) <= 3e-6);
    CHECK(sum_of(grid, Lines(5000, line), {.threshold = infinity}) == Numbers(grid.size()));
  }
}

} // namespace
} // namespace simdvoigt::test
