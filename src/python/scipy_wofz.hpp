// The precise w, with the special cases of scipy.special.wofz.
#pragma once

#include <complex>
#include <span>

namespace simdvoigt::python {

// `w` may be `z`.
void scipy_wofz(std::span<const std::complex<double>> z, std::span<std::complex<double>> w);

// One point, with the same bits.
void scipy_wofz_point(double x, double y, double* w) noexcept;

} // namespace simdvoigt::python
