#pragma once

#include "src/python/strided.hpp"

#include <simdvoigt/voigt.hpp>

namespace simdvoigt::python {

// The unit-area profile with the arguments and the special cases of scipy.special.voigt_profile.
// A negative width gives NaN. `out` may be any of the inputs.
void scipy_profile(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                   std::span<double> out, Accuracy accuracy);

} // namespace simdvoigt::python
