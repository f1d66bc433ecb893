// Seeded sums of Hartmann–Tran lines, and their true values.
#pragma once

#include "tests/shapes/ht_samples.hpp"

namespace simdvoigt::test {

inline constexpr double ht_sum_bound = 2e-6;

struct HtSum {
  Numbers grid;
  std::vector<HtLine> lines;
  SumOptions options;

  // add_ht_lines on an empty spectrum.
  [[nodiscard]] Numbers spectrum() const;

  // The magnitude takes in that of each pedestal.
  [[nodiscard]] SumTarget exact(double point) const;

  // The true mean between two edges, by adaptive quadrature. The lines after the first are left
  // out.
  [[nodiscard]] SumTarget exact_mean_of_first(double from, double to) const;

  // The worst error at about `count` points, half of which are near the lines and their cutoffs.
  [[nodiscard]] WorstPoint measure(const Numbers& result, std::size_t count) const;
};

// A few lines, or a crowd in which one line dwarfs the rest, so that nothing dilutes its error.
// The grid, the cutoffs and the method are drawn too.
HtSum ht_sum_of(std::uint64_t seed);

} // namespace simdvoigt::test
