// What the library's own sums and bindings use of the Hartmann–Tran profile.
#include "src/api/ht_profile.hpp"
#include "tests/cases/checks.hpp"
#include "tests/shapes/ht_samples.hpp"

namespace simdvoigt::test {
namespace {

// An ordinary line, with a centre, a strength and mixing.
HtLine line_for_sums(Random& random) {
  HtLine line = draw_ht_line(random.one_in(2) ? HtKind::physical : HtKind::any_ratio, random);
  line.center = random.uniform(-3, 3) * largest_width(line);
  line.strength = random.sign() * random.log_uniform(1e-30, 1e3);
  line.mixing = random.one_in(2) ? 0 : random.sign() * random.log_uniform(1e-6, 1);
  return is_ordinary_ht(line) ? line : line_for_sums(random);
}

TEST_CASE("ht: the complex I keeps the bound, and its real part has the profile's bits") {
  Random random(1320);
  for (std::size_t trial = 0; trial < scaled(400); ++trial) {
    HtLine line = draw_ht_line(random.among(std::span(ht_kinds)), random);
    line.strength = 1;
    if (random.one_in(3)) {
      line.gamma2 = line.delta2 = line.narrowing = line.narrowing_shift = 0;
    }
    Numbers grid = ht_points(line, random, 40);
    if (random.one_in(2)) {
      std::sort(grid.begin(), grid.end());
    }
    Numbers real(grid.size());
    Numbers imaginary = grid;
    ht_profile(line, imaginary.data(), grid.size(), real.data(), imaginary.data());
    INFO(to_text(line));
    CHECK(real == ht_values(line, grid).re);
    const ExactHt exact(line);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      INFO("at ", to_text(grid[i]));
      const Wide distance = Wide{grid[i]} - line.center;
      CHECK(exact.errors(distance, exact(distance), real[i], imaginary[i]).im <= ht_bound);
    }
  }
}

TEST_CASE("ht: adding takes off the straight line through the ends") {
  Random random(1321);
  for (std::size_t trial = 0; trial < scaled(150); ++trial) {
    HtLine line = line_for_sums(random);
    line.center = 0;
    const double cutoff = largest_width(line) * random.log_uniform(0.1, 1e4);
    ScaledHtLine own = scaled_ht(line);
    set_pedestal(own, cutoff);
    const Numbers grid = even_grid(-cutoff, cutoff / 16, 33);
    const ExactHt exact(line);
    const SumTarget left = exact.profile(-cutoff);
    const SumTarget right = exact.profile(cutoff);
    const auto before = static_cast<double>(left.magnitude);
    Numbers spectrum(grid.size(), before);
    backend().hartmann_tran->evaluate(own, grid.data(), grid.size(), true, spectrum.data(),
                                      nullptr);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      SumTarget target = exact.profile(grid[i]);
      const Wide along = (grid[i] / cutoff + 1) / 2;
      target.value += before - (1 - along) * left.value - along * right.value;
      target.magnitude += left.magnitude + right.magnitude;
      target.slack += left.slack + right.slack;
      INFO(to_text(line), " at ", to_text(grid[i]));
      CHECK(error_of(spectrum[i], target) <= ht_bound);
    }
  }
}

TEST_CASE("ht: the kernel of wings adds what the whole one does") {
  Random random(1322);
  for (std::size_t trial = 0; trial < scaled(100); ++trial) {
    ScaledHtLine own = scaled_ht(line_for_sums(random));
    set_pedestal(own, 50 * own.far_wing);
    Numbers grid(1 + random.below(40));
    for (double& point : grid) {
      point = own.center + random.sign() * own.far_wing * random.log_uniform(1.0001, 50);
    }
    Numbers whole(grid.size(), own.pedestal);
    Numbers wing = whole;
    backend().hartmann_tran->evaluate(own, grid.data(), grid.size(), true, whole.data(), nullptr);
    backend().hartmann_tran->add_wing(own, grid.data(), grid.size(), wing.data());
    CHECK(wing == whole);
  }
}

TEST_CASE("ht: the far field keeps its bound from its distance") {
  Random random(1323);
  for (std::size_t trial = 0; trial < scaled(2000); ++trial) {
    const HtLine line = line_for_sums(random);
    const ScaledHtLine own = scaled_ht(line);
    const double shift = random.one_in(4) ? 0 : largest_width(line) * random.log_uniform(1e-2, 1e5);
    const double origin = line.center + random.sign() * shift;
    const double distance = far_field_distance(own, origin);
    const double length = distance * random.log_uniform(1e-3, 10);
    const int terms = random.one_in(4) ? ht_most_far_field_terms : 16;
    double sums[ht_most_far_field_terms] = {};
    // Twice, since it adds.
    backend().hartmann_tran->add_far_field(own, origin, length, terms, sums);
    backend().hartmann_tran->add_far_field(own, origin, length, terms, sums);
    const ExactHt exact(line);
    for (const double times : {-1.0, 1.0, random.sign() * random.log_uniform(1, 1e6)}) {
      const Wide xi = times * distance;
      Wide value = 0;
      for (int n = terms - 1; n >= 0; --n) {
        value = (value + sums[n] / 2) * length / xi;
      }
      INFO(to_text(line), " about ", to_text(origin), ", at ", times, " distances");
      CHECK(error_of(static_cast<double>(value),
                     exact.profile(xi + (Wide{origin} - line.center))) <= 5e-7);
    }
  }
}

} // namespace
} // namespace simdvoigt::test
