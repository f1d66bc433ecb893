// The layout of the generated poles.
#pragma once

namespace simdvoigt::tables {

// The terms b/(Z + p) + b̄/(Z + p̄) of a fit to f(Z), in the form that core.hpp evaluates.
struct PolePair {
  double norm;     // |p|²
  double sum;      // p + p̄
  double sum2;     // (p + p̄)²
  double weight;   // b + b̄
  double r_factor; // Re(b̄·p)/Re b
  double c_factor; // Re(b̄·p²)/Re b
};

// A positive node of a Gauss–Hermite rule. The weights of those add up to 1.
struct HermiteNode {
  double square, weight;
};

} // namespace simdvoigt::tables
