// Crowds of Gaussians, whose tails are followed only where nothing hides them.
#include "tests/cases/checks.hpp"
#include "tests/support/crowds.hpp"

namespace simdvoigt::test {
namespace {

TEST_CASE("sum: Gaussian tails count at a band's edge, in a gap, and from a line far stronger") {
  for (std::uint64_t seed = 0; seed < scaled(24); ++seed) {
    const Sampling sampling = seed % 4 == 3 ? Sampling::bins : Sampling::points;
    const Crowd crowd = gaussian_crowd_of(seed, sampling);
    const Numbers spectrum = sum_of(sampling, crowd.grid, crowd.lines, crowd.options);
    const WorstPoint worst = against_precise_sum(sampling, crowd, spectrum);
    INFO("seed ", seed, " at ", crowd.grid[worst.index]);
    CHECK(worst.error <= 2e-6);
  }
}

TEST_CASE("sum options: where lines merge, a threshold that keeps many of them goes unused") {
  Random random(141);
  const Numbers grid = even_grid(0, 0.001, 3000);
  Lines lines(15000);
  for (Line& line : lines) {
    line = {random.uniform(0, 3), random.log_uniform(1e-6, 1), 0.008, 0.05};
  }
  CHECK(differences(sum_of(grid, lines, {.threshold = 6e-3}), sum_of(grid, lines)) == 0);
}

} // namespace
} // namespace simdvoigt::test
