// Inputs of kinds that other Voigt codes have got wrong. The values are from mpmath.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

// Each double function that gives this part at the point gives this value.
void check_known(Point point, Part part, double value) {
  const Point neighbours[] = {point, {1e4, point.y}};
  for (const Function& function : kernel_functions()) {
    if (function.domain == (point.y < 0 ? Domain::lower : Domain::upper) &&
        std::count(function.parts.begin(), function.parts.end(), part) == 1) {
      INFO(function.name, ": ", part_names[part], " at ", to_text(point));
      CHECK(relative_error(evaluate(function, neighbours)[0][part], value) <= function.bound(part));
    }
  }
}

// The profile is `value` at the point, from profile_batch and from add_lines.
void check_known(const Line& line, double point, double value) {
  INFO(to_text(line));
  for (const SumOptions& options : sum_methods) {
    Numbers out(1);
    profile_batch(Numbers{point}, line, out, options.accuracy);
    CHECK(relative_error(out[0], value) <= bound_of(options));
    CHECK(relative_error(sum_of(Numbers{point}, Lines{line}, options)[0], value) <=
          bound_of(options));
  }
}

TEST_CASE("known faults: negative or halved values in a Doppler-dominated line") {
  check_known({4, 1e-6}, re, 1.517847268214769e-7);
  check_known({6, 1e-12}, re, 1.660729281684097e-14);
}

TEST_CASE("known faults: the Gaussian term lost at tiny y") {
  check_known({10.5, 1e-60}, re, 1.31532589485747e-48);
  check_known({26, 0}, re, 2.611741761284055e-294);
}

TEST_CASE("known faults: a step at a region's border") {
  check_known({4.999, 0.1}, re, 2.407942288907991e-3);
  check_known({5.001, 0.1}, re, 2.405881824184501e-3);
}

TEST_CASE("known faults: NaN at the line's centre") {
  check_known({0, 0.01}, re, 0.9888154610463425);
  check_known({0, 30}, re, 0.01879588886141675);
}

TEST_CASE("known faults: one far point picks the method for the whole batch") {
  check_known({1, 0.5}, re, 0.3549003328675779);
}

TEST_CASE("known faults: overflow in the sum of squares") {
  check_known({1e100, 1e100}, re, 2.820947917738781e-101);
  check_known({1, 1e200}, re, 5.641895835477563e-201);
}

TEST_CASE("known faults: derivatives that cancel or are swapped") {
  check_known({1e7, 1}, d_dx, -1.128379167095524e-21);
  check_known({1e7, 1}, d_dy, 5.641895835477478e-15);
  check_known({30, 1e-8}, d_dx, -4.193171054415646e-13);
  check_known({1, 0.5}, d_dx, -0.3669289466040551);
  check_known({1, 0.5}, d_dy, -0.08773539596573326);
}

TEST_CASE("known faults: the lower half-plane") {
  check_known({1, -1}, re, -1.137037878351197);
  check_known({1, -1}, im, 2.026813791854195);
  for (const Function& function : kernel_functions()) {
    if (function.domain == Domain::lower) {
      CHECK(evaluate(function, Points{{0, -27}})[0][re] == infinity);
      CHECK(evaluate(function, Points{{0, -27}})[0][im] == 0);
    }
  }
}

TEST_CASE("known faults: NaN or zero at a zero width") {
  check_known({0, 1, 0, 1}, 1, 0.1591549430918953);
  check_known({0, 1, hwhm_from_sigma(1e-310), 1}, 1, 0.1591549430918953);
  check_known({0, 1, 0.001, 0}, 0, 469.7186393498257);
}

TEST_CASE("known faults: width conventions mixed up") {
  check_known({0, 1, hwhm_from_sigma(2), 0.5}, 1, 0.1491062285208676);
  check_known({0, 1, hwhm_from_sigma(1), 1}, 0, 0.2087092805203677);
}

TEST_CASE("known faults: a full width from a rule of thumb") {
  CHECK(relative_error(fwhm({0, 1, hwhm_from_sigma(1), 3}), 6.861640388105687) <= 1e-12);
}

TEST_CASE("known faults: a line off the grid is dropped, or heaped on the edge") {
  const Numbers spectrum = sum_of(even_grid(1000, 0.01, 5000), Lines{{999, 1, 0.005, 0.05}});
  CHECK(relative_error(spectrum[0], 0.01587665878080879) <= 2e-6);
}

TEST_CASE("known faults: a hidden cutoff leaves a step") {
  check_known({0, 1, 0.005, 0.05}, 2.51, 2.525248446092442e-3);
}

TEST_CASE("known faults: no pedestal removal") {
  for (const Numbers& grid : {Numbers{10, 20, 30}, Numbers{10, 11}, Numbers{10}}) {
    for (SumOptions options : sum_methods) {
      options.cutoff = 25;
      options.subtract_pedestal = true;
      const Numbers spectrum = sum_of(grid, Lines{{0, 1, 0.005, 0.05}}, options);
      CHECK(relative_error(spectrum[0], 1.33686359175014e-4) <= bound_of(options));
    }
  }
}

TEST_CASE("known faults: an empty spectrum on a falling grid") {
  const Numbers spectrum = sum_of(Numbers{1010, 1005, 1000}, Lines{{1000, 1, 0.005, 0.05}});
  CHECK(relative_error(spectrum[1], 6.365574939740264e-4) <= 2e-6);
}

} // namespace
} // namespace simdvoigt::test
