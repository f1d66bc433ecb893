// 1/d without the divider, whose throughput would otherwise limit the wings.
#pragma once

#include "kernels/lanes/lanes.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> inline constexpr bool is_precise = Tier::tolerance < 1e-7;

// Both d and 1/d are positive normal numbers. The error is 2.1e-9 or, for the precise tier,
// that of rounding. Unlike a hardware estimate, it is the same on every maker's processors.
template <class Tier, class V> V reciprocal(V d) {
  using T = typename Tier::Real;
  if constexpr (divides) {
    return V(1.0) / d;
  } else {
    // A number's bits are nearly its logarithm, so a subtraction gives 1/d within ±h. This h, the
    // root of h² - 5h + 1/4, makes the two extremes equal.
    constexpr double h = 0.05051025721682190;
    constexpr BitsOf<T> origin =
        std::bit_cast<BitsOf<T>>(T(1)) + std::bit_cast<BitsOf<T>>(T(1 - h));
    V r = on_bits(d, [](auto bits) { return decltype(bits)(BitsOf<T>{origin}) - bits; });
    // A Newton step, centred so that it leaves ±h²/2, and then a step that cubes the error.
    constexpr T two = 2 + h * h / 2;
    r = r * fnma(d, r, V(two));
    const V error = fnma(d, r, V(1.0));
    r = fma(r, fma(error, error, error), r);
    if constexpr (is_precise<Tier>) {
      r = fma(r, fnma(d, r, V(1.0)), r);
    }
    return r;
  }
}

// The same for a kernel with a dozen other operations. A division of up to 256 bits runs beside
// those, and has half the latency. One of 512 bits would take longer than they do.
template <class Tier, class V> V reciprocal_beside_work(V d) {
#ifdef SIMDVOIGT_AVX512
  return reciprocal<Tier>(d);
#else
  return V(1.0) / d;
#endif
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
