// Infinities, NaN, signed zeros and overflow.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

// Puts the odd point at each place in a row of ordinary ones, which must keep their bits, and
// returns the values that it gets there.
std::vector<Values> among_neighbours(const Function& function, Point odd) {
  Points row;
  for (const double x : even_grid(-9, 1.25, 35)) {
    row.push_back(into(function.domain, {x, 0.25}));
    row.back().y = function.y_per_point ? row.back().y : odd.y;
  }
  const std::vector<Values> plain = evaluate(function, row);
  std::vector<Values> own;
  std::size_t disturbed = 0;
  for (std::size_t place = 0; place < row.size(); place += test_scale() < 1 ? 17 : 1) {
    Points points = row;
    points[place] = odd;
    std::vector<Values> values = evaluate(function, points);
    own.push_back(std::exchange(values[place], plain[place]));
    disturbed += differences(values, plain);
  }
  CHECK(disturbed == 0);
  return own;
}

// The same amid a long stretch of one region.
Values amid_a_run(const Function& function, Point odd) {
  Points row(1100, {5000, function.y_per_point ? into(function.domain, {0, 0.25}).y : odd.y});
  const std::vector<Values> plain = evaluate(function, row);
  row[555] = odd;
  std::vector<Values> values = evaluate(function, row);
  const Values own = std::exchange(values[555], plain[555]);
  CHECK(differences(values, plain) == 0);
  return own;
}

// Every part that the function gives at the point is `expected`, which may be NaN.
void check_limit(const Function& function, Point point, double expected) {
  INFO(function.name, " at ", to_text(point));
  std::size_t wrong = 0;
  std::vector<Values> results = among_neighbours(function, point);
  results.push_back(amid_a_run(function, point));
  for (const Values& values : results) {
    for (const Part part : function.parts) {
      wrong += (std::isnan(expected) ? std::isnan(values[part]) : values[part] == expected) ? 0 : 1;
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("limits: an infinite x gives zero, and NaN gives NaN in that element only") {
  for (const Function& function : all_functions()) {
    for (const double height : {0.0, 1e-30, 0.5, 7.0, 1e30}) {
      const double y = into(function.domain, {0, height}).y;
      check_limit(function, {infinity, y}, 0);
      check_limit(function, {-infinity, y}, 0);
      check_limit(function, {not_a_number, y}, not_a_number);
    }
  }
}

TEST_CASE("limits: an infinite y gives zero, and NaN gives NaN") {
  for (const Function& function : kernel_functions()) {
    if (function.domain != Domain::lower) {
      for (const double x : {0.0, -3.0, 0x1p100, infinity}) {
        check_limit(function, {x, infinity}, 0);
        check_limit(function, {x, not_a_number}, not_a_number);
        check_limit(function, {x, -not_a_number}, not_a_number);
      }
      check_limit(function, {not_a_number, infinity}, not_a_number);
    }
  }
}

TEST_CASE("limits: a negative y in an array gives NaN there") {
  for (const Function& function : kernel_functions()) {
    if (function.has_y_array() && !function.gives_w()) {
      const bool single = function.domain == Domain::single;
      Values nan{};
      for (const Part part : function.parts) {
        nan[part] = not_a_number;
      }
      for (const double y :
           {single ? -1.5e-45 : -5e-324, -1e-9, -2.0, single ? -1e38 : -1e300, -infinity}) {
        check_limit(function, {1, y}, not_a_number);
        const std::vector<Values> run = evaluate(function, Points(300, {1, y}));
        CHECK(differences(run, std::vector<Values>(300, nan)) == 0);
      }
    }
  }
}

TEST_CASE("limits: y = -0 is y = 0") {
  for (const Function& function : all_functions()) {
    for (const double x : {0.0, 2.0, 9.0, 26.0, 50.0, 1e10}) {
      if (function.domain != Domain::lower) {
        INFO(function.name, " at x = ", to_text(x));
        CHECK(evaluate(function, Points(9, {x, -0.0})) == evaluate(function, Points(9, {x, 0.0})));
      }
    }
  }
}

TEST_CASE("limits: overflow below the real axis gives each part its own sign") {
  for (const Function& function : kernel_functions()) {
    if (function.domain != Domain::lower) {
      continue;
    }
    for (const double x : even_grid(-0.105, 0.01, 22)) {
      const Values w = evaluate(function, Points{{x, -30}})[0];
      CHECK(w[re] == std::copysign(infinity, std::cos(60 * x)));
      CHECK(w[im] == std::copysign(infinity, std::sin(60 * x)));
    }
    CHECK(evaluate(function, Points{{0, -infinity}})[0][re] == infinity);
    check_limit(function, {1, -infinity}, not_a_number);
  }
}

} // namespace
} // namespace simdvoigt::test
