#include "tests/shapes/gradient_reference.hpp"

#include "tests/support/points.hpp"

#include <algorithm>

namespace simdvoigt::test {
namespace {

// Re w″ by differences of the reference's ∂V/∂x, of the fourth order. The step is a small part of
// the distance over which that changes, which is 1/x in the Gaussian's tail.
Wide curvature_by_differences(Wide x, Wide y) {
  const Wide step = 0x1p-12 * (fabs(x) < 30 ? 1 / (1 + fabs(x)) : fabs(x));
  const auto across = [&](Wide half) {
    return exact_upper(x + half, y)[d_dx].value - exact_upper(x - half, y)[d_dx].value;
  };
  return (8 * across(step) - across(2 * step)) / (12 * step);
}

} // namespace

std::array<SumTarget, slope_count> exact_slopes(const Line& line, double point) {
  const Wide tiny = 1e-300;
  const Wide distance = Wide{point} - line.center;
  const Wide doppler = line.doppler_hwhm;
  const Wide lorentz = line.lorentz_hwhm;
  const Wide length = sqrt(distance * distance + doppler * doppler + lorentz * lorentz);
  const Wide profile = exact_profile(line, distance).value;
  std::array<SumTarget, slope_count> slopes;
  if (line.doppler_hwhm == 0) {
    const Wide factor = line.strength / wide_pi / (length * length) / (length * length);
    slopes[0].value = factor * 2 * distance * lorentz;
    slopes[2].value = factor * (distance - lorentz) * (distance + lorentz);
  } else {
    const Wide per_unit = wide_sqrt_ln2 / doppler;
    const Wide x = distance * per_unit;
    const Wide y = lorentz * per_unit;
    const Wide factor = line.strength * per_unit * per_unit * wide_inv_sqrtpi;
    const Targets w = exact_upper(x, y);
    slopes[0].value = -factor * w[d_dx].value;
    slopes[1].value = factor * curvature_by_differences(x, y) / (2 * wide_sqrt_ln2);
    slopes[2].value = factor * w[d_dy].value;
    // As for the profile, only the Gaussian's side has a floor in units of the width.
    if (w[re].value < tiny * length * per_unit && lorentz < doppler) {
      slopes[0].slack = slopes[1].slack = fabs(factor) * tiny;
    }
  }
  for (SumTarget& slope : slopes) {
    slope.magnitude = fabs(slope.value) + fabs(profile) / length;
    slope.slack += slope.magnitude < tiny && line.strength != 0 ? tiny : 0;
  }
  return slopes;
}

Gradient gradient_of(std::span<const double> grid, const Line& line, Accuracy accuracy) {
  Gradient gradient;
  gradient.fill(Numbers(grid.size(), 7));
  profile_gradient_batch(grid, line, gradient[0], gradient[1], gradient[2], gradient[3], accuracy);
  return gradient;
}

GradientScene::GradientScene(const Line& line, Numbers points)
    : line(line), grid(std::move(points)) {
  targets.reserve(grid.size());
  for (const double point : grid) {
    targets.push_back(exact_slopes(line, point));
  }
}

std::array<WorstPoint, slope_count> GradientScene::measure(Accuracy accuracy) const {
  const Gradient gradient = gradient_of(grid, line, accuracy);
  std::array<WorstPoint, slope_count> worst;
  for (std::size_t k = 0; k < slope_count; ++k) {
    for (std::size_t i = 0; i < grid.size(); ++i) {
      if (const double error = error_of(gradient[1 + k][i], targets[i][k]);
          error > worst[k].error) {
        worst[k] = {error, i};
      }
    }
  }
  return worst;
}

GradientScene draw_gradient_scene(Random& random) {
  constexpr std::size_t count = 45;
  if (random.one_in(3)) {
    const Line line = any_line(random);
    return {line, points_around(line, random, count)};
  }
  const Points points = scattered(Domain::upper, random, count, count);
  const double unit = random.log_uniform(1e-6, 1e6);
  const double y = random.one_in(3) ? random.uniform(0, 8) : std::min(points[0].y, 1e200);
  Numbers grid;
  for (const Point point : points) {
    const double x = random.one_in(3) ? random.uniform(-9, 9) : point.x;
    grid.push_back(unit * std::clamp(x, -1e200, 1e200));
  }
  if (random.one_in(2)) {
    std::sort(grid.begin(), grid.end());
  }
  return {{0, random.log_uniform(1e-30, 1e10), unit * std::sqrt(std::log(2.0)), unit * y}, grid};
}

} // namespace simdvoigt::test
