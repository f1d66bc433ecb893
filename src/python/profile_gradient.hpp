// The derivatives of the unit-area profile in x, sigma and gamma. An output may be any input.
#pragma once

#include "src/python/strided.hpp"

#include <simdvoigt/voigt.hpp>

namespace simdvoigt::python {

struct SlopeRules {
  Accuracy accuracy;
  // Whether each slope is multiplied by the larger of sigma and gamma. It then has about the
  // profile's magnitude, and so fits any type that the profile fits.
  bool times_width = false;
};

// The three derivatives. A negative width gives NaN.
void profile_slopes(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                    const std::array<std::span<double>, 3>& out, SlopeRules rules);

// The value, with the bits of scipy_profile, and then those three.
void profile_gradient(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                      const std::array<std::span<double>, 4>& out, Accuracy accuracy);

} // namespace simdvoigt::python
