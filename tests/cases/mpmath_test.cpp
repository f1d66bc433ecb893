// The library and the tests' own reference, each against a table from mpmath.
#include "tests/cases/checks.hpp"
#include "tests/cases/mpmath_table.hpp"

namespace simdvoigt::test {
namespace {

TEST_CASE("mpmath: the reference agrees" * doctest::test_suite("references")) {
  for (const TableRow& row : mpmath_table) {
    const Targets targets = exact(row.x, row.y);
    for (int part = 0; part < (row.y < 0 ? 2 : part_count); ++part) {
      INFO(part_names[part], " at ", to_text(Point{row.x, row.y}));
      CHECK(fabs(targets[part].value - row.parts[part]) <=
            reference_bounds[part] * targets[part].scale + 1e-320);
    }
  }
}

TEST_CASE("mpmath: the library agrees") {
  for (const Domain domain : {Domain::upper, Domain::lower}) {
    Points points;
    std::vector<Targets> targets;
    for (const TableRow& row : mpmath_table) {
      if ((row.y < 0) == (domain == Domain::lower)) {
        points.push_back({row.x, row.y});
        const long double* const parts = row.parts;
        const Wide larger_term = exact(row.x, row.y)[re].scale;
        targets.push_back({{{parts[re], row.y < 0 ? larger_term : parts[re]},
                            {parts[im], row.y < 0 ? larger_term : std::fabs(parts[im])},
                            {parts[d_dx], std::fabs(parts[d_dx])},
                            {parts[d_dy], modulus({parts[d_dx], parts[d_dy]})}}});
      }
    }
    check_accuracy(domain, points, targets);
  }
}

} // namespace
} // namespace simdvoigt::test
