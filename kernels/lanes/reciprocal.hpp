// 1/d without the divider, whose throughput would otherwise limit the wings.
#pragma once

#include "kernels/lanes/lanes.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> inline constexpr bool is_precise = Tier::tolerance < 1e-7;

// a/d within 6.3e-9, in five operations, for a d such that d and 2/d are positive normal numbers.
// Unlike a hardware estimate, it is the same on every maker's processors.
template <class T, class A, class V> V rough_quotient(A a, V d) {
  // A number's bits are nearly its logarithm, so a subtraction gives an r for which t = r·d is
  // nearly constant. This origin leaves t the narrowest range, c ± h.
  constexpr double low = std::numbers::sqrt2 / 2;
  constexpr double high = (1 + std::numbers::sqrt2) * (1 + std::numbers::sqrt2) / 8;
  constexpr double c = (high + low) / 2;
  constexpr double h = (high - low) / 2;
  constexpr BitsOf<T> origin = std::bit_cast<BitsOf<T>>(T(1)) + std::bit_cast<BitsOf<T>>(T(low));
  const V r = on_bits(d, [](auto bits) { return decltype(bits)(BitsOf<T>{origin}) - bits; });
  // The best cubic for 1/t leaves the error T₄((t - c)/h)/T₄(c/h). In u = 4c/3 - t it has no
  // square, and its leading coefficient goes into a.
  constexpr T linear = 2 * c * c / 3 - h * h;
  constexpr T constant = 2 * c / 3 * (10 * c * c / 9 - h * h);
  constexpr T leading = 1 / (c * c * (c * c - h * h) + h * h * h * h / 8);
  const V u = fnma(d, r, V(T(4 * c / 3)));
  return V(a * A(leading)) * r * fma(fma(u, u, V(linear)), u, V(constant));
}

// 1/d with that error or, for the precise tier, that of rounding.
template <class Tier, class V> V reciprocal(V d) {
  using T = typename Tier::Real;
  if constexpr (divides) {
    return V(1.0) / d;
  } else {
    const V r = rough_quotient<T>(T(1), d);
    return is_precise<Tier> ? fma(r, fnma(d, r, V(1.0)), r) : r;
  }
}

// a/d, likewise. A constant a costs nothing, and the compiler shares the rest with reciprocal(d).
template <class Tier, class A, class V> V quotient(A a, V d) {
  if constexpr (divides || is_precise<Tier>) {
    return V(a) * reciprocal<Tier>(d);
  } else {
    return rough_quotient<typename Tier::Real>(a, d);
  }
}

// 1/d for a kernel with a dozen other operations. A division of up to 256 bits runs beside
// those, and has half the latency. One of 512 bits would take longer than they do.
template <class Tier, class V> V reciprocal_beside_work(V d) {
#ifdef SIMDVOIGT_AVX512
  return reciprocal<Tier>(d);
#else
  return V(1.0) / d;
#endif
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
