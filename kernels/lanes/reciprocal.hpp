// a/d without the divider, whose throughput would otherwise limit the wings.
#pragma once

#include "kernels/lanes/lanes.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier> inline constexpr bool is_precise = Tier::tolerance < 1e-7;

// An a, ready to be divided by any d for which d and 2/d are positive normal numbers. That takes
// five operations, within 6.3e-9, or more for the precise tier, within rounding. A Newton step
// from a hardware estimate is faster, but it jumps between the entries of the estimate's table,
// and that spoils a fit's finite differences.
template <class Tier, class A> class Dividend {
  using T = typename Tier::Real;
  static constexpr bool is_rough = !divides && !is_precise<Tier>;

  // A number's bits are nearly its logarithm, so a subtraction gives an r for which t = r·d is
  // nearly constant. This origin leaves t the narrowest range, c ± h.
  static constexpr double low = std::numbers::sqrt2 / 2;
  static constexpr double high = (1 + std::numbers::sqrt2) * (1 + std::numbers::sqrt2) / 8;
  static constexpr double c = (high + low) / 2;
  static constexpr double h = (high - low) / 2;
  static constexpr BitsOf<T> origin =
      std::bit_cast<BitsOf<T>>(T(1)) + std::bit_cast<BitsOf<T>>(T(low));

  // The best cubic for 1/t leaves the error T₄((t - c)/h)/T₄(c/h). In u = shift - t, it is
  // leading·(u³ + linear·u + constant).
  static constexpr T shift = 4 * c / 3;
  static constexpr T linear = 2 * c * c / 3 - h * h;
  static constexpr T constant = 2 * c / 3 * (10 * c * c / 9 - h * h);
  static constexpr T leading = 1 / (c * c * (c * c - h * h) + h * h * h * h / 8);

public:
  explicit Dividend(A a) : a_(is_rough ? a * A(leading) : a) {}

  template <class V> [[nodiscard]] V over(V d) const {
    if constexpr (divides) {
      return V(a_) * (V(1.0) / d);
    } else {
      const V r = on_bits(d, [](auto bits) { return decltype(bits)(BitsOf<T>{origin}) - bits; });
      const V u = fnma(d, r, V(shift));
      const V cubic = fma(fma(u, u, V(linear)), u, V(constant));
      if constexpr (is_rough) {
        return V(a_) * r * cubic;
      } else {
        const V rough = V(leading) * r * cubic;
        return V(a_) * fma(rough, fnma(d, rough, V(1.0)), rough);
      }
    }
  }

private:
  A a_;
};

template <class Tier, class V> V reciprocal(V d) {
  return Dividend<Tier, typename Tier::Real>(1.0).over(d);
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
