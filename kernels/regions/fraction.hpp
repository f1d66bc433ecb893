// A convergent before its division: w ≈ (p + i·x·r)/q, where p, q and r depend on s = x² + y².
//
// The derivatives of V are those of this rational function. Nothing cancels in them, as it does in
// w′ = 2i/√π - 2z·w, and their relative error is at most order + 1 times that of V.
#pragma once

#include "kernels/lanes/reciprocal.hpp"
#include "kernels/regions/components.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, Quantity quantity, class V> struct Fraction {
  // The slopes are with respect to s. Only the terms that the wanted parts need are held.
  enum Term { p, q, r, p_slope, q_slope, r_slope };
  static constexpr int count = quantity == Quantity::voigt      ? 2
                               : quantity == Quantity::faddeeva ? 3
                                                                : 6;
  V of[count];

  // Takes the other's lanes where `mask` is set.
  void merge(const auto& mask, const Fraction& other) {
#pragma GCC unroll 16
    for (int term = 0; term < count; ++term) {
      of[term] = select(mask, other.of[term], of[term]);
    }
  }

  [[nodiscard]] Components<quantity, V> divided(V x) const {
    const V inverse = reciprocal_beside_work<Tier>(of[q]);
    Components<quantity, V> w;
    w[real] = of[p] * inverse;
    if constexpr (quantity == Quantity::faddeeva) {
      w[imag] = x * (of[r] * inverse);
    } else if constexpr (quantity == Quantity::gradient) {
      // ∂s/∂x = 2x, and ∂V/∂y = -∂(Im w)/∂x. The last factor is the small one, so that no product
      // underflows before the result does.
      const V two_x = x + x;
      const V slope = fnma(of[r] * inverse, of[q_slope], of[r_slope]);
      w[d_dx] = fnma(w[real], of[q_slope], of[p_slope]) * two_x * inverse;
      w[d_dy] = fnma(slope, two_x * x, V(0.0) - of[r]) * inverse;
    }
    return w;
  }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
