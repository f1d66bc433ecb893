// The Voigt function V(x, y) = Re w(x + iy), for y ≥ 0.
//
// For every function here:
//   Error    Relative to V where V ≥ 1e-300, and at most 1e-300 below that. V is never negative.
//   Limits   y = 0 gives exp(-x²). An infinite x or y gives 0. NaN gives NaN in that element.
//   Memory   Any length, alignment and order. An output may be an input itself.
//   Misuse   Spans of unequal size or in partial overlap throw std::invalid_argument, and a
//            negative scalar y throws std::domain_error, before anything is written.
//   Bits     For one instruction set and accuracy, a result depends on its own (x, y) alone.
#pragma once

#include <simdvoigt/export.h>

#ifndef SIMDVOIGT_CXX20
#error                                                                                             \
    "simdvoigt's C++ headers need C++20: with an earlier standard, include <simdvoigt/simdvoigt.h>"
#else

#include <span>

namespace simdvoigt {

/// The bound on the relative error: 1e-6 (standard) or 1e-13 (precise).
enum class Accuracy { standard, precise };

/// out[i] = V(x[i], y). Fastest when x is sorted.
SIMDVOIGT_EXPORT void voigt_batch(std::span<const double> x, double y, std::span<double> out,
                                  Accuracy accuracy = Accuracy::standard);

/// out[i] = V(x[i], y) in float arithmetic, within 5e-6 where V ≥ 1e-35.
SIMDVOIGT_EXPORT void voigt_batch(std::span<const float> x, float y, std::span<float> out);

/// out[i] = V(x[i], y[i]). A negative y[i] gives NaN there. It is fastest where neighbours are
/// alike.
SIMDVOIGT_EXPORT void voigt_batch(std::span<const double> x, std::span<const double> y,
                                  std::span<double> out, Accuracy accuracy = Accuracy::standard);

/// The same in float arithmetic, within 5e-6 where V ≥ 1e-35.
SIMDVOIGT_EXPORT void voigt_batch(std::span<const float> x, std::span<const float> y,
                                  std::span<float> out);

/// V(x, y) at one point, with the bits that voigt_batch gives.
[[nodiscard]] SIMDVOIGT_EXPORT double voigt(double x, double y,
                                            Accuracy accuracy = Accuracy::standard);

/// V, with the bits that voigt_batch gives, and its two derivatives. The outputs must be distinct.
///
/// ∂V/∂x is within 1e-5 of itself, and ∂V/∂y within 1e-5 of |w′|; precise: 1e-11.
SIMDVOIGT_EXPORT void voigt_gradient_batch(std::span<const double> x, double y,
                                           std::span<double> out, std::span<double> d_dx,
                                           std::span<double> d_dy,
                                           Accuracy accuracy = Accuracy::standard);

/// The same at (x[i], y[i]). A negative y[i] gives NaN there.
SIMDVOIGT_EXPORT void voigt_gradient_batch_varying_y(std::span<const double> x,
                                                     std::span<const double> y,
                                                     std::span<double> out, std::span<double> d_dx,
                                                     std::span<double> d_dy,
                                                     Accuracy accuracy = Accuracy::standard);

} // namespace simdvoigt

#endif
