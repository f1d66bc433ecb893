// The Faddeeva function w(z) = exp(-z²)·erfc(-iz), in the whole plane.
//
// For y ≥ 0 each part is within the accuracy's bound of itself, the real part has the bits of
// voigt_batch, and all that <simdvoigt/voigt.hpp> promises holds.
//
// For y < 0, w(z) = 2·exp(-z²) - w(-z). The error is relative to the larger of those two terms,
// and a part that overflows is a signed infinity. At y = -∞, w is +∞ for x = 0 and else NaN.
#pragma once

#include <simdvoigt/export.h>
#include <simdvoigt/voigt.hpp>

#ifdef SIMDVOIGT_CXX20

#include <complex>
#include <span>

namespace simdvoigt {

/// re[i] + i·im[i] = w(x[i] + iy). The two outputs must be distinct.
SIMDVOIGT_EXPORT void faddeeva_batch(std::span<const double> x, double y, std::span<double> re,
                                     std::span<double> im, Accuracy accuracy = Accuracy::standard);

/// re[i] + i·im[i] = w(x[i] + i·y[i]). The two outputs must be distinct.
SIMDVOIGT_EXPORT void faddeeva_batch(std::span<const double> x, std::span<const double> y,
                                     std::span<double> re, std::span<double> im,
                                     Accuracy accuracy = Accuracy::standard);

/// w[i] = w(z[i]). Runs of equal Im z are fastest.
SIMDVOIGT_EXPORT void faddeeva_batch(std::span<const std::complex<double>> z,
                                     std::span<std::complex<double>> w,
                                     Accuracy accuracy = Accuracy::standard);

/// w(z) at one point, with the bits that faddeeva_batch gives.
[[nodiscard]] SIMDVOIGT_EXPORT std::complex<double>
faddeeva(std::complex<double> z, Accuracy accuracy = Accuracy::standard);

} // namespace simdvoigt

#endif
