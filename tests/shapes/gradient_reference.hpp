// The true derivatives of one line, and seeded lines to try profile_gradient_batch on.
#pragma once

#include "tests/support/spectra.hpp"

#include <array>

namespace simdvoigt::test {

inline constexpr std::size_t slope_count = 3;
inline constexpr const char* slope_names[slope_count] = {"d_center", "d_doppler", "d_lorentz"};

constexpr double gradient_bound(Accuracy accuracy) {
  return accuracy == Accuracy::precise ? 1e-9 : 1e-4;
}

// Each magnitude is |derivative| + |profile|/ℓ.
std::array<SumTarget, slope_count> exact_slopes(const Line& line, double point);

// The outputs of profile_gradient_batch: the profile, and then its slopes.
using Gradient = std::array<Numbers, 1 + slope_count>;
Gradient gradient_of(std::span<const double> grid, const Line& line, Accuracy accuracy);

// One line at some points, with its true slopes.
struct GradientScene {
  GradientScene(const Line& line, Numbers points);

  [[nodiscard]] std::array<WorstPoint, slope_count> measure(Accuracy accuracy) const;

  Line line;
  Numbers grid;
  std::vector<std::array<SumTarget, slope_count>> targets;
};

// A line with any exponents, or one in a physical unit whose points crowd about the core's border.
GradientScene draw_gradient_scene(Random& random);

} // namespace simdvoigt::test
