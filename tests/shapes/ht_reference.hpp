// The Hartmann–Tran profile in wide numbers, from the tests' own w.
#pragma once

#include "tests/support/spectra.hpp"

#include <simdvoigt/hartmann_tran.hpp>

namespace simdvoigt::test {

// The reference's own error, to which mpmath holds it.
inline constexpr double ht_reference_bound = 1e-9;
inline constexpr double ht_bound = 1e-6;

// The errors of Re I relative to itself, and of Im I relative to |I|.
struct HtErrors {
  double re = 0, im = 0;
};

class ExactHt {
public:
  explicit ExactHt(const HtLine& line);

  // I, of unit area, at a distance from the centre.
  [[nodiscard]] WideComplex operator()(Wide distance) const;

  // The line's profile, with the magnitude |strength|·(Re I + |mixing·Im I|) of a sum's bound.
  [[nodiscard]] SumTarget profile(Wide distance) const;

  // The errors of a result beyond the slack, given the true I.
  [[nodiscard]] HtErrors errors(Wide distance, WideComplex value, double re, double im) const;

private:
  // What the promise excuses in each part of I: the effect of rounding, and the absolute error
  // allowed where I times the largest width is below 1e-300.
  [[nodiscard]] WideComplex slack(Wide distance, WideComplex value) const;
  [[nodiscard]] WideComplex core(WideComplex t) const;
  [[nodiscard]] WideComplex gaussian(WideComplex t) const;
  [[nodiscard]] WideComplex root(WideComplex t) const;

  HtLine line_;
  Wide unit_, d_, gamma0_;
  WideComplex c_, n_;
  std::array<WideComplex, 41> moments_;
};

} // namespace simdvoigt::test
