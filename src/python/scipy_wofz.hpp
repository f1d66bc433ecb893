// SciPy's w on NumPy's complex arrays. `w` may be `z`.
#pragma once

#include <simdvoigt/faddeeva.hpp>

namespace simdvoigt::python {

using Complex = std::complex<double>;

// The precise w, with the values of scipy.special.wofz where z is not finite.
void scipy_wofz(std::span<const Complex> z, std::span<Complex> w);

// The same at one point.
void scipy_wofz_point(double x, double y, double* w) noexcept;

} // namespace simdvoigt::python
