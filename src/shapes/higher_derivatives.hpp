// Derivatives of any order of the complex profile F(ζ) = w(ζ/(σ√2))/(σ√(2π)), where ζ = x + iγ.
//
// Re F is the Voigt profile. Each of its partial derivatives is a part of some F⁽ⁿ⁾, because
// ∂F/∂x = F′, ∂F/∂γ = iF′ and ∂F/∂σ = σF″. For the first ones, voigt_slopes.hpp is faster.
#pragma once

#include <array>
#include <span>

namespace simdvoigt {

// The outputs are the real and imaginary parts of F⁽ⁿ⁾, and then of F⁽ⁿ⁺¹⁾, where n = `order`. They
// are NaN for a negative width, or an order outside 0 to 16. An output may be an input. A width has
// a value for each point, or one for them all.
void higher_derivatives(std::span<const double> x, std::span<const double> sigma,
                        std::span<const double> gamma, double order,
                        const std::array<std::span<double>, 4>& out);

} // namespace simdvoigt
