// The library's errors, measured as its headers promise them.
#pragma once

#include "tests/support/functions.hpp"

namespace simdvoigt::test {

// |got - value|/scale. Where the scale is below `floor` only an absolute error of `floor` is
// promised, and this is 0 or ∞. A NaN, or an infinity where the value is finite, gives ∞.
double error_of(double got, Target target, double floor);

// The same for one part of a function, where a negative V also gives ∞.
double error_of(const Function& function, Part part, const Values& got, const Targets& targets);

struct Worst {
  double error = 0;
  Point at{};
};
using WorstOfParts = std::array<Worst, part_count>;

std::vector<Targets> targets_at(std::span<const Point> points);

// A function with a y for each point is given the points in an order that breaks up their runs.
WorstOfParts measure(const Function& function, std::span<const Point> points,
                     std::span<const Targets> targets);

// The shortest text that reads back as the number.
std::string to_text(double value);
std::string to_text(Point point);

} // namespace simdvoigt::test
