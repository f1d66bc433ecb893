// The unit-area profile, with the arguments and the special cases of scipy.special.voigt_profile.
#pragma once

#include "src/python/strided.hpp"

#include <simdvoigt/voigt.hpp>

namespace simdvoigt::python {

struct ProfileRules {
  Accuracy accuracy;
  // Whether a negative width gives the formula's value, as in SciPy, or else NaN.
  bool signed_widths = false;
};

inline constexpr ProfileRules scipy_rules = {.accuracy = Accuracy::precise, .signed_widths = true};

// `out` may be any of the inputs.
void scipy_profile(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                   std::span<double> out, ProfileRules rules);

// One point, with the same bits.
double scipy_profile(double x, double sigma, double gamma, ProfileRules rules);

} // namespace simdvoigt::python
