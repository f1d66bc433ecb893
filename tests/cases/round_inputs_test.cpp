// A fit that starts from round numbers meets no border within the steps of its finite differences.
#include "tests/cases/checks.hpp"
#include "tests/support/partition.hpp"

#include <numbers>

namespace simdvoigt::test {
namespace {

// The decimals of so many digits from 10^low up to 10^high, and the ratios of small numbers.
Numbers round_numbers(int digits, int low, int high) {
  Numbers numbers;
  const int first = static_cast<int>(std::lround(std::pow(10, digits - 1)));
  for (int decade = low; decade < high; ++decade) {
    for (int mantissa = first; mantissa < 10 * first; ++mantissa) {
      numbers.push_back(mantissa * std::pow(10, decade) / first);
    }
  }
  for (int numerator = 1; digits > 1 && numerator <= 12; ++numerator) {
    for (const double denominator : {3, 4, 6, 7, 8, 9, 11, 12}) {
      numbers.push_back(numerator / denominator);
    }
  }
  return numbers;
}

// What inputs in standard deviations or in half-widths are multiplied by.
Numbers round_scales() {
  Numbers scales;
  for (const double two : {1.0, 0.5, 2.0}) {
    for (const double log : {1.0, std::numbers::ln2, 1 / std::numbers::ln2}) {
      scales.push_back(std::sqrt(two * log));
    }
  }
  return scales;
}

// The worst second difference along x and y, relative to the value. It is a jump's height.
Worst worst_jump(const Numbers& xs, double y) {
  const auto step_of = [](double value) { return std::ldexp(1.0, std::ilogb(value) - 32); };
  Numbers values[3];
  for (int side = 0; side < 3; ++side) {
    values[side] = xs;
    for (double& x : values[side]) {
      x += (side - 1) * step_of(x);
    }
    voigt_batch(values[side], y + (side - 1) * step_of(y), values[side]);
  }
  Worst worst;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const double jump = std::fabs((values[0][i] + values[2][i]) / values[1][i] - 2);
    worst = jump <= worst.error ? worst : Worst{jump, {xs[i], y}};
  }
  return worst;
}

TEST_CASE("round inputs: a finite difference finds no jump") {
  const Numbers ys = round_numbers(2, -12, 4);
  for (const double scale : round_scales()) {
    Numbers xs = round_numbers(2, -1, 4);
    for (double& x : xs) {
      x *= scale;
    }
    Worst worst;
    for (std::size_t i = 0; i < ys.size(); i += scaled_stride(ys[i] < 0.01 ? 9 : 1)) {
      const Worst own = worst_jump(xs, ys[i] * scale);
      worst = own.error <= worst.error ? worst : own;
    }
    INFO(to_text(worst.at));
    // A border's jump is about 1e-7.
    CHECK(worst.error <= 1e-10);
  }
}

TEST_CASE("round inputs: the slope in y at (1, 0.25) from a step of 1.5e-8") {
  constexpr double step = 1.5e-8 * 0.25;
  for (const Accuracy accuracy : accuracies) {
    const double slope = (voigt(1, 0.25, accuracy) - voigt(1, 0.25 - step, accuracy)) / step;
    CHECK(relative_error(slope, exact(1, 0.25)[d_dy].value) <= 1e-3);
  }
}

// In the other tiers, rounding hides a jump from a difference.
TEST_CASE("round inputs: every tier's borders keep 1e-5 away" * doctest::test_suite("references")) {
  const Numbers fine = round_numbers(3, -9, 1);
  const Numbers coarse = round_numbers(2, -1, 7);
  const Numbers low_heights = round_numbers(1, -20, -3);
  const Numbers strip_xs = round_numbers(3, 0, 2);
  for (const Partition* tier : {&standard_partition(), &precise_partition(), &single_partition()}) {
    double nearest = 1;
    const auto compare = [&](double value, double border) {
      nearest = std::min(nearest, std::fabs(value / border - 1));
    };
    for (const double scale : round_scales()) {
      // The last height lies outside the core.
      for (const double height : std::span(tier->heights).first(tier->heights.size() - 1)) {
        for (const double y : fine) {
          compare(scale * y, height);
        }
      }
      for (const double y : coarse) {
        const double wing_edge = tier->wing_edge(scale * y);
        for (const double x : coarse) {
          const double s = scale * scale * (x * x + y * y);
          compare(s, wing_edge);
          for (std::size_t i = 1; i < tier->circles.size(); ++i) {
            compare(s, tier->circles[i]);
          }
        }
      }
      for (const double y : low_heights) {
        const double edge = tier->inner_edge(scale * y);
        CHECK(tier->inner_edge(scale * y * (1 - 1e-5)) == tier->inner_edge(scale * y * (1 + 1e-5)));
        for (const double x : strip_xs) {
          compare(scale * x * scale * x, edge);
        }
      }
    }
    CHECK(nearest >= 1e-5);
  }
}

} // namespace
} // namespace simdvoigt::test
