// For one instruction set and accuracy, a result depends on its own (x, y) alone.
#include "tests/cases/checks.hpp"

#include <cfenv>
#include <numeric>

namespace simdvoigt::test {
namespace {

TEST_CASE("same bits: alone, in a run, reversed, or among any neighbours") {
  Random random(30);
  for (const Function& function : all_functions()) {
    INFO(function.name);
    Points points = scattered(function.domain, random, scaled(20000), 150);
    const Points borders = along_borders(function.domain, random, 4);
    points.insert(points.end(), borders.begin(), borders.begin() + 400);
    const std::vector<Values> in_runs = evaluate(function, points);

    std::vector<Values> reversed = evaluate(function, Points(points.rbegin(), points.rend()));
    std::reverse(reversed.begin(), reversed.end());
    CHECK(differences(reversed, in_runs) == 0);

    // Shuffled, nearly every run is of one point.
    std::vector<std::size_t> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    Points shuffled;
    std::vector<Values> expected;
    for (const std::size_t i : order) {
      shuffled.push_back(points[i]);
      expected.push_back(in_runs[i]);
    }
    CHECK(differences(evaluate(function, shuffled), expected) == 0);
  }
}

TEST_CASE("same bits: every length, from every start") {
  for (const Function& function : all_functions()) {
    for (const double y : {1e-12, 0.3}) {
      // It passes through each region in turn, so a tail may end in any.
      Points row;
      for (int i = 0; i < 140; ++i) {
        row.push_back(into(function.domain, {0.5 * std::pow(1.13, i), y}));
      }
      const std::vector<Values> whole = evaluate(function, row);
      std::size_t wrong = 0;
      for (std::size_t length = 0; length <= 70; ++length) {
        for (std::size_t start = length % 3; start <= 70; start += 3 * scaled_stride()) {
          wrong += differences(evaluate(function, std::span(row).subspan(start, length)),
                               std::span(whole).subspan(start, length));
        }
      }
      INFO(function.name);
      CHECK(wrong == 0);
    }
  }
}

TEST_CASE("same bits: long stretches of sorted points, whole and in short pieces") {
  Random random(34);
  for (const Function& function : all_functions()) {
    const std::size_t count = function.domain == Domain::lower ? 10000 : 100000;
    const Points points = ramps(function.domain, random, scaled(count));
    const std::vector<Values> whole = evaluate(function, points);
    constexpr std::size_t piece = 31;
    std::size_t wrong = 0;
    for (std::size_t start = 0; start + piece <= points.size(); start += piece) {
      wrong += differences(evaluate(function, std::span(points).subspan(start, piece)),
                           std::span(whole).subspan(start, piece));
    }
    INFO(function.name);
    CHECK(wrong == 0);
  }
}

TEST_CASE("same bits: a long sorted row, with and without strangers in it") {
  Random random(31);
  for (const Function& function : all_functions()) {
    for (const double y : {1e-20, 1e-3, 2.0}) {
      Points row;
      for (const double x : even_grid(-60, 120.0 / 3001, 3001)) {
        row.push_back(into(function.domain, {x, y}));
      }
      std::vector<Values> expected = evaluate(function, row);
      for (std::size_t i = 0; i < row.size(); i += 1 + random.below(150)) {
        row[i] = into(function.domain, {random.log_uniform(0.1, 1e8), y});
        expected[i] = evaluate(function, std::span(row).subspan(i, 1))[0];
      }
      INFO(function.name);
      CHECK(differences(evaluate(function, row), expected) == 0);
    }
  }
}

TEST_CASE("same bits: a long unsorted row, whole, in place and in short pieces") {
  Random random(35);
  const auto check = [&]<class T>(T y, double x_max, bool has_strangers) {
    constexpr T huge = std::numeric_limits<T>::max();
    const std::vector<T> strangers{T(not_a_number), T(infinity), -huge, T(-0.0), T(1e10)};
    std::vector<T> x(6000 + random.below(200));
    for (T& at : x) {
      at = has_strangers && random.one_in(50) ? random.among(strangers)
                                              : T(random.uniform(-x_max, x_max));
    }
    std::vector<T> pieces(x.size());
    for (std::size_t start = 0; start < x.size(); start += 31) {
      const std::size_t size = std::min<std::size_t>(31, x.size() - start);
      voigt_batch(std::span<const T>(x).subspan(start, size), y,
                  std::span(pieces).subspan(start, size));
    }
    std::vector<T> whole(x.size());
    std::feclearexcept(FE_ALL_EXCEPT);
    voigt_batch(std::span<const T>(x), y, std::span(whole));
    CHECK((has_strangers || std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0));
    voigt_batch(std::span<const T>(x), y, std::span(x));
    INFO("y = ", y, ", x up to ", x_max, ", ", sizeof(T), " bytes");
    for (const std::vector<T>& values : {whole, x}) {
      CHECK(differences(Numbers(values.begin(), values.end()),
                        Numbers(pieces.begin(), pieces.end())) == 0);
    }
  };
  for (const double y : {0.0, 1e-20, 1e-6, 0.3, 5.0, 50.0}) {
    for (const double x_max : {8, 20, 100}) {
      for (const bool has_strangers : {false, true}) {
        check(y, x_max, has_strangers);
        check(static_cast<float>(y), x_max, has_strangers);
      }
    }
  }
}

TEST_CASE("same bits: every function gives the V of voigt_batch, and both forms give one w") {
  Random random(32);
  for (const Domain domain : domains) {
    Points points = scattered(domain, random, scaled(20000), 7);
    for (const Points& more : {layers(domain, random, scaled(10000)),
                               along_borders(domain, random, scaled(20)), extremes(domain)}) {
      points.insert(points.end(), more.begin(), more.end());
    }
    for (const Accuracy accuracy : accuracies) {
      std::array<Numbers, part_count> first;
      for (const Function& function : kernel_functions()) {
        if (function.domain != domain || function.accuracy != accuracy) {
          continue;
        }
        const std::vector<Values> values = evaluate(function, points);
        for (const Part part : function.parts) {
          Numbers own(values.size());
          std::transform(values.begin(), values.end(), own.begin(),
                         [part](const Values& all) { return all[part]; });
          INFO(function.name, ": ", part_names[part]);
          if (first[part].empty()) {
            first[part] = own;
          } else {
            CHECK(differences(own, first[part]) == 0);
          }
        }
      }
    }
  }
}

TEST_CASE("same bits: V is even in x, and Im w is odd") {
  Random random(33);
  for (const Function& function : all_functions()) {
    Points points = scattered(function.domain, random, scaled(5000));
    std::vector<Values> expected = evaluate(function, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i].x = -points[i].x;
      expected[i][im] = -expected[i][im];
      expected[i][d_dx] = -expected[i][d_dx];
    }
    INFO(function.name);
    CHECK(evaluate(function, points) == expected);
  }
}

} // namespace
} // namespace simdvoigt::test
