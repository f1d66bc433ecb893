// Every function of (x, y) keeps its error bound.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

TEST_CASE("accuracy: seeded points over every exponent") {
  Random random(1);
  for (const Domain domain : domains) {
    check_accuracy(domain,
                   scattered(domain, random, scaled(domain == Domain::lower ? 60000 : 300000)));
  }
}

TEST_CASE("accuracy: long stretches of sorted points") {
  Random random(4);
  for (const Domain domain : {Domain::upper, Domain::single}) {
    check_accuracy(domain, ramps(domain, random, scaled(60000)));
  }
}

TEST_CASE("accuracy: both sides of every border") {
  Random random(2);
  for (const Domain domain : {Domain::upper, Domain::single}) {
    check_accuracy(domain, along_borders(domain, random, scaled(600)));
  }
}

TEST_CASE("accuracy: the ends of the number range") {
  for (const Domain domain : domains) {
    check_accuracy(domain, extremes(domain));
  }
}

TEST_CASE("accuracy: the grids of the paper's Table 2") {
  // The grids from y = 1e-10 and from 1e-20 share 25 of their 45 rows.
  constexpr int rows = 65;
  Numbers out(40000);
  Random random(3);
  for (const double x_max : {20, 100, 200}) {
    const Numbers x = even_grid(-x_max, 2 * x_max / 39999, out.size());
    for (int row = 0; row < rows; ++row) {
      const double y = std::pow(10, 0.5 * row - 20);
      voigt_batch(x, y, out);
      Worst worst;
      const std::size_t stride = scaled_stride(11);
      for (std::size_t i = random.below(stride); i < x.size(); i += stride) {
        const double error = error_of(out[i], exact(x[i], y)[re], 1e-300);
        worst = error > worst.error ? Worst{error, {x[i], y}} : worst;
      }
      INFO(to_text(worst.at));
      CHECK(worst.error <= 1e-6);
    }
  }
}

TEST_CASE("accuracy: the Gaussian's tail, down through the subnormal numbers") {
  Points points;
  for (const double y : {0.0, 5e-324, 1e-310, 1e-296, 1e-200, 1e-44, 1e-37}) {
    for (const double x : even_grid(0, 30.0 / static_cast<double>(scaled(3001)), scaled(3001))) {
      points.push_back({x, y});
    }
  }
  check_accuracy(Domain::upper, points);
  check_accuracy(Domain::single, points);
}

} // namespace
} // namespace simdvoigt::test
