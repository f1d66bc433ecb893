// Seeded sets of arguments. Points of equal y come in runs, which a fixed-y function takes whole.
#pragma once

#include "tests/support/random.hpp"

#include <cstddef>
#include <vector>

namespace simdvoigt::test {

struct Point {
  double x, y;
};
using Points = std::vector<Point>;

enum class Domain {
  upper,  // doubles with y ≥ 0
  single, // floats with y ≥ 0
  lower,  // doubles with y < 0
};
inline constexpr Domain domains[] = {Domain::upper, Domain::single, Domain::lower};

// A point of the domain, with about these magnitudes and the sign of x.
Point into(Domain domain, Point point);

// Over every exponent of x and y, and densest where the function has structure. Neighbours lie in
// unrelated regions, so vectors have mixed lanes. Every other run is sorted, for unmixed ones.
Points scattered(Domain domain, Random& random, std::size_t count, std::size_t run = 61);

// Long stretches of evenly spaced x, as on a grid: within a region, or across a border in steps
// down to the last bit. These take the loops that serve one region at a time.
Points ramps(Domain domain, Random& random, std::size_t count, std::size_t run = 2048);

// Lines seen through the layers of atmospheres: x and y drift from point to point, through the
// regions and the bands.
Points layers(Domain domain, Random& random, std::size_t count);

// The last numbers on each side of every border of every tier, at `steps` places along each.
Points along_borders(Domain domain, Random& random, std::size_t steps);

// Each pair of zero, the ends of the number range, and the numbers whose squares reach those.
Points extremes(Domain domain);

} // namespace simdvoigt::test
