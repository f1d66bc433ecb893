// The Faddeeva function in wide numbers, by a method that shares nothing with the library's.
#pragma once

#include "tests/support/wide.hpp"

#include <array>
#include <limits>
#include <string_view>

namespace simdvoigt::test {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

enum Part { re, im, d_dx, d_dy }; // V, Im w, ∂V/∂x, ∂V/∂y
inline constexpr int part_count = 4;
inline constexpr std::string_view part_names[part_count] = {"V", "Im w", "dV/dx", "dV/dy"};

// A true value, and what the library's error in it is relative to.
struct Target {
  Wide value, scale;
};
using Targets = std::array<Target, part_count>;

// The reference's own error, to which Arb and mpmath hold it: a hundredth of the library's tightest
// bound on that part, or less.
inline constexpr Wide reference_bounds[part_count] = {1e-15, 1e-15, 5e-14, 5e-14};

// For finite x and y. The derivatives are given for y ≥ 0 only.
Targets exact_upper(Wide x, Wide y);
Targets exact(double x, double y);

} // namespace simdvoigt::test
