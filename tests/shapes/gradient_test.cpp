// profile_gradient_batch: one line's derivatives in physical units.
#include "tests/cases/checks.hpp"
#include "tests/shapes/gradient_reference.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/guarded.hpp"

#include <cfenv>

namespace simdvoigt::test {
namespace {

// The slopes keep their bound, the profile has its own bits, and no flag is raised.
void check_gradient(const GradientScene& scene) {
  for (const Accuracy accuracy : accuracies) {
    INFO(to_text(scene.line), ", accuracy ", static_cast<int>(accuracy));
    const auto worst = scene.measure(accuracy);
    for (std::size_t k = 0; k < slope_count; ++k) {
      INFO(std::string(slope_names[k]), " at ", to_text(scene.grid[worst[k].index]));
      CHECK(worst[k].error <= gradient_bound(accuracy));
    }
    std::feclearexcept(FE_ALL_EXCEPT);
    const Gradient gradient = gradient_of(scene.grid, scene.line, accuracy);
    CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    Numbers profile = scene.grid;
    profile_batch(profile, scene.line, profile, accuracy);
    CHECK(differences(gradient[0], profile) == 0);
  }
}

TEST_CASE("gradient: values from mpmath") {
  struct Row {
    double point, lorentz_hwhm, values[4];
  };
  for (const Row& row :
       {Row{0.01, 0.003, {20.52910968, 2832.450528, 1041.823941, -179.7319758}},
        Row{30, 1e-7, {3.536777057e-11, 2.357851734e-12, 1.360664681e-15, 3.536777057e-4}},
        Row{2, 0, {0, 0, 0, 0.07958022705}},
        Row{1, 7, {0.04456334621, 1.782525883e-3, -9.46364646e-6, -6.111534946e-3}}}) {
    const Line line{0, 1, 0.008, row.lorentz_hwhm};
    for (const Accuracy accuracy : accuracies) {
      const Gradient got = gradient_of({&row.point, 1}, line, accuracy);
      for (std::size_t k = 0; k < got.size(); ++k) {
        INFO("output ", k, " at ", row.point);
        CHECK(std::fabs(got[k][0] - row.values[k]) <=
              gradient_bound(accuracy) * std::fabs(row.values[k]));
      }
    }
  }
}

TEST_CASE("gradient: seeded lines, with fields of any exponents") {
  Random random(160);
  for (std::size_t trial = 0; trial < scaled(2500); ++trial) {
    check_gradient(draw_gradient_scene(random));
  }
}

TEST_CASE("gradient: every ratio of the widths, and a zero of either sign") {
  Random random(161);
  for (int exponent = -1074; exponent <= 0; exponent += exponent < -60 ? 39 : 1) {
    for (const double small : {exponent % 2 == 0 ? 0.0 : -0.0, std::ldexp(0.7, exponent)}) {
      for (const Line& line : {Line{2000, 1e-20, small, 0.7}, Line{-3, -5, 0.7, small}}) {
        check_gradient({line, points_around(line, random, scaled(50))});
      }
    }
  }
}

TEST_CASE("gradient: the ends of the lines that the lanes take, and no strength") {
  Random random(162);
  for (const double width : {0.9e-90, 1e-90, 1e90, 1.1e90}) {
    for (const double strength : {0.0, 1e-290, 1e100, -1e150}) {
      for (const Line& line : {Line{0, strength, width, 0}, Line{0, strength, 0, width},
                               Line{-1e250, strength, width, width}}) {
        Numbers grid = points_around(line, random, 20);
        grid.insert(grid.end(), {0, 1e42 * width, 1e43 * width, 1e50 * width, 2e50 * width,
                                 std::numeric_limits<double>::max()});
        check_gradient({line, grid});
      }
    }
  }
}

TEST_CASE("gradient: a point's bits are its own, and infinity and NaN stay in their place") {
  Random random(163);
  for (const Line& line : {Line{0, 2, 1, 0}, Line{0, 2, 1, 1e-12}, Line{0, 2, 1, 0.3},
                           Line{0, 2, 1, 9}, Line{0, 2, 0, 1}, Line{0, 1e200, 1, 1}}) {
    Numbers grid = even_grid(-80, 0.17, 900);
    for (const double point : points_around(line, random, 200)) {
      grid.insert(grid.end(), {point, random.one_in(9) ? infinity * random.sign() : -point});
    }
    grid[500] = grid.back() = not_a_number;
    for (const Accuracy accuracy : accuracies) {
      const Gradient whole = gradient_of(grid, line, accuracy);
      std::size_t faults = 0;
      for (std::size_t i = 0; i < grid.size(); ++i) {
        const Gradient alone = gradient_of(Numbers{grid[i]}, line, accuracy);
        const Gradient mirrored = gradient_of(Numbers{-grid[i]}, line, accuracy);
        for (std::size_t k = 0; k < whole.size(); ++k) {
          const double value = whole[k][i];
          const bool right = std::isnan(grid[i])   ? std::isnan(value)
                             : std::isinf(grid[i]) ? value == 0
                                                   : mirrored[k][0] == (k == 1 ? -value : value);
          faults += differences(alone[k], {&value, 1}) + (right ? 0 : 1);
        }
      }
      INFO(to_text(line));
      CHECK(faults == 0);
    }
  }
}

TEST_CASE("gradient: any output may be the grid, and no other memory is touched or allocated") {
  const Line line{1, 2, 0.1, 0.01};
  const Guarded pages[4];
  for (std::size_t size = 0; size < 70; ++size) {
    Numbers grid = even_grid(-1, 0.3, size);
    if (size % 3 == 1) {
      grid[size / 2] = 1e200;
    }
    const Accuracy accuracy = accuracies[size / 2 % 2];
    const Gradient expected = gradient_of(grid, line, accuracy);
    std::span<double> out[4];
    for (std::size_t k = 0; k < 4; ++k) {
      out[k] = {static_cast<double*>(pages[k].place(size * sizeof(double), size % 5 != 0)), size};
    }
    for (const std::span<double> shared : out) {
      std::copy(grid.begin(), grid.end(), shared.begin());
      const std::size_t before = bytes_allocated();
      profile_gradient_batch(shared, line, out[0], out[1], out[2], out[3], accuracy);
      const std::size_t after = bytes_allocated();
      CHECK(after == before);
      for (std::size_t k = 0; k < 4; ++k) {
        CHECK(differences(out[k], expected[k]) == 0);
      }
    }
  }
}

TEST_CASE("gradient: misuse is refused by name, with nothing written") {
  Numbers memory(20, 7);
  const auto at = [&](std::size_t start, std::size_t size = 4) {
    return std::span(memory).subspan(start, size);
  };
  const auto call = [&](const Line& line, std::span<double> d_lorentz, Accuracy accuracy = {}) {
    return [=] { profile_gradient_batch(at(0), line, at(8), at(12), at(4), d_lorentz, accuracy); };
  };
  const Line line{0, 1, 1, 1};
  check_refusal<std::invalid_argument>(call(line, at(16, 3)), {"gradient_batch", "d_lorentz"});
  check_refusal<std::invalid_argument>(call(line, at(8)), {"out", "d_lorentz"});
  check_refusal<std::invalid_argument>(call(line, at(15)), {"d_center", "d_lorentz"});
  check_refusal<std::invalid_argument>(call(line, at(4)), {"d_doppler", "d_lorentz"});
  check_refusal<std::invalid_argument>(call(line, at(1)), {"grid", "d_lorentz"});
  check_refusal<std::invalid_argument>(call(line, at(16), Accuracy{5}), {"accuracy = 5"});
  check_refusal<std::domain_error>(call({0, 1, -1, 1}, at(16)), {"doppler_hwhm = -1"});
  check_refusal<std::domain_error>(call({infinity, 1, 1, 1}, at(16)), {"center"});
  check_refusal<std::domain_error>(call({0, 1, 0, 0}, at(16)), {"profile_gradient_batch"});
  CHECK(memory == Numbers(20, 7));
}

} // namespace
} // namespace simdvoigt::test
