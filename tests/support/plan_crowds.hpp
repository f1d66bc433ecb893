// Seeded crowds for plans: with mixing, cutoffs of their own, and derivatives.
#pragma once

#include "tests/support/crowds.hpp"

#include <simdvoigt/line_sum.hpp>

namespace simdvoigt::test {

enum Field { center, strength, doppler_hwhm, lorentz_hwhm, mixing };
inline constexpr int field_count = 5;
using Fields = std::array<Numbers, field_count>;

struct PlanCrowd {
  Numbers grid; // or edges
  Sampling sampling = Sampling::points;
  SumOptions options;
  Fields lines;
  Numbers cutoffs; // empty for the plan's

  [[nodiscard]] std::size_t count() const { return lines[center].size(); }
  [[nodiscard]] LineSum plan() const;
  [[nodiscard]] LineTable table() const;

  [[nodiscard]] Numbers sum() const;
  // An empty field does not move.
  [[nodiscard]] Numbers jvp(const Fields& steps) const;
  [[nodiscard]] Fields vjp(const Numbers& weights, bool in_mixing = true) const;
};

PlanCrowd plan_crowd_from(const Crowd& crowd, Sampling sampling);

// A crowd with any trouble. Some have mixing, cutoffs that differ wildly, or zeros among their
// strengths and their widths.
PlanCrowd plan_crowd_of(std::uint64_t seed, Sampling sampling);

// One line's true derivatives at one point or in one bin, each with the scale of its error.
std::array<SumTarget, field_count> exact_derivatives(const PlanCrowd& crowd, std::size_t line,
                                                     std::size_t at);

enum class Product { value, jvp, vjp };

// The worst error of one line in a crowd whose others only shape its clusters and cells. The seed
// picks the line, its steps or the weights.
double error_of_one_line(const PlanCrowd& crowd, Product product, std::uint64_t seed);

} // namespace simdvoigt::test
