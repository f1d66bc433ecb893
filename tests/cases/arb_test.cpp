// The tests' own reference, and the library, against Arb.
#include "tests/cases/checks.hpp"
#include "tests/support/arb.hpp"

namespace simdvoigt::test {
namespace {

TEST_CASE("Arb: the reference agrees" * doctest::test_suite("references")) {
  Random random(10);
  for (const Domain domain : {Domain::upper, Domain::lower}) {
    Worst worst; // as a share of the bound
    for (const Point point : scattered(domain, random, scaled(4000), 1)) {
      const Targets own = exact(point.x, point.y);
      const Targets proven = exact_from_arb(point.x, point.y);
      for (int part = 0; part < part_count; ++part) {
        // Far beyond the largest double, only the sign counts.
        const bool huge = fabs(proven[part].value) > Wide{1e200} * 1e200;
        const Wide miss =
            huge ? (own[part].value * proven[part].value > Wide{1e250} * 1e250 * 1e250 ? 0
                                                                                       : infinity)
                 : fabs(own[part].value - proven[part].value);
        const auto error =
            static_cast<double>(miss / (reference_bounds[part] * own[part].scale + 1e-320));
        if (std::isnan(error) || error > worst.error) {
          worst = {error, point};
        }
      }
    }
    INFO(to_text(worst.at));
    CHECK(worst.error <= 1);
  }
}

TEST_CASE("Arb: the library agrees") {
  Random random(11);
  for (const Domain domain : domains) {
    const Points points = scattered(domain, random, scaled(400), 5);
    std::vector<Targets> targets;
    for (const Point point : points) {
      targets.push_back(exact_from_arb(point.x, point.y));
    }
    check_accuracy(domain, points, targets);
  }
}

} // namespace
} // namespace simdvoigt::test
