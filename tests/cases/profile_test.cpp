// profile_batch: one line in physical units.
#include "tests/cases/checks.hpp"

#include <numeric>

namespace simdvoigt::test {
namespace {

void check_profile(const Line& line, const Numbers& grid) {
  std::vector<Numbers> profiles(2, Numbers(grid.size(), 7));
  profile_batch(grid, line, profiles[0]);
  profile_batch(grid, line, profiles[1], Accuracy::precise);
  const auto worst = measure_sums(grid, profiles, Lines{line}, {});
  INFO(to_text(line), " at ", to_text(grid[worst[0].index]), ", ", to_text(grid[worst[1].index]));
  CHECK(worst[0].error <= 1e-6);
  CHECK(worst[1].error <= 1e-13);
}

TEST_CASE("profile: lines whose fields have any exponents") {
  Random random(60);
  for (std::size_t trial = 0; trial < scaled(4000); ++trial) {
    const Line line = any_line(random);
    check_profile(line, points_around(line, random, 27));
  }
}

TEST_CASE("profile: every ratio of the widths, from the Gaussian to the Lorentzian") {
  Random random(61);
  for (int exponent = -1074; exponent <= 0; exponent += exponent < -60 ? 39 : 1) {
    for (const double small : {0.0, std::ldexp(0.7, exponent)}) {
      for (const Line& line : {Line{2000, 1e-20, small, 0.7}, Line{-3, -5, 0.7, small}}) {
        check_profile(line, points_around(line, random, scaled(100)));
      }
    }
  }
}

TEST_CASE("profile: the strength is the area, and the widths are half-widths") {
  for (const Accuracy accuracy : accuracies) {
    const double bound = bound_of({.accuracy = accuracy});
    // The trapezoidal rule is exact to rounding for a Gaussian that is sampled this finely.
    Numbers values = even_grid(0, 0.125, 161);
    profile_batch(values, {10, 3, 0.5, 0}, values, accuracy);
    CHECK(relative_error(0.125 * std::accumulate(values.begin(), values.end(), 0.0), 3) <= bound);
    for (const Line& line : {Line{10, 3, 0.5, 0}, Line{10, 3, 0, 0.5}}) {
      values = {10, 10.5};
      profile_batch(values, line, values, accuracy);
      CHECK(relative_error(values[1] / values[0], 0.5) <= 2 * bound);
    }
  }
}

TEST_CASE("profile: a zero strength gives zero, and a negative one the mirror image") {
  const Numbers grid = even_grid(-30, 0.37, 200);
  Numbers positive(grid.size());
  Numbers other(grid.size(), 7);
  profile_batch(grid, {1, 0, 0.5, 0.1}, other);
  CHECK(other == Numbers(grid.size(), 0));
  profile_batch(grid, {1, 2, 0.5, 0.1}, positive);
  profile_batch(grid, {1, -2, 0.5, 0.1}, other);
  std::transform(other.begin(), other.end(), other.begin(), std::negate());
  CHECK(differences(other, positive) == 0);
}

} // namespace
} // namespace simdvoigt::test
