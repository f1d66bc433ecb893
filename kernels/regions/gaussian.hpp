// exp(-x²) = 2^k·exp(r), for x² up to Tier::last_edge, through the subnormal numbers to zero.
#pragma once

#include "kernels/lanes/lanes.hpp"

#include <iterator>
#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

// The head of ln 2 is short enough for an exact product with any exponent.
inline constexpr double ln2_head = 0x1.62e4p-1;
inline constexpr double ln2_tail = 0x1.7f7d1cf79abcap-20;

// c - x², rounded once if the two nearly cancel.
template <class T, class V> V subtract_square(V c, V x) {
  if constexpr (fused) {
    return fnma(x, x, c);
  } else {
    // The head has half of the bits of x, so its square is exact.
    constexpr BitsOf<T> head_bits = ~BitsOf<T>{0} << (fraction_bits<T> / 2 + 1);
    const V head = on_bits(x, [](auto bits) { return bits & decltype(bits)(head_bits); });
    return (c - head * head) - (x - head) * (x + head);
  }
}

template <class Tier, class V> V gaussian(V x) {
  using T = typename Tier::Real;
  // 2^k may be subnormal, so it is built this much too large and the polynomial is scaled down.
  constexpr int headroom = std::numeric_limits<T>::digits + 8;
  // Adding this rounds to an integer, and leaves the biased exponent in the lowest bits.
  constexpr T shifter = T(1.5) * power_of_two<T>(fraction_bits<T>) + exponent_bias<T> + headroom;

  const V shifted = fma(x * x, V(-std::numbers::log2e_v<T>), V(shifter));
  const V minus_k = V(shifter) - shifted;
  V r;
  // Rounding x² costs up to last_edge units in the last place, which only some tiers can spare.
  if constexpr (Tier::tolerance < 16 * Tier::last_edge * std::numeric_limits<T>::epsilon()) {
    constexpr T head = ln2_head;
    constexpr T tail = ln2_tail;
    r = fma(minus_k, V(tail), subtract_square<T>(minus_k * V(head), x));
  } else {
    r = fnma(x, x, minus_k * V(std::numbers::ln2_v<T>));
  }

  constexpr int degree = std::size(Tier::exp) - 1;
  constexpr T down = power_of_two<T>(-headroom);
  V sum(Tier::exp[degree] * down);
#pragma GCC unroll 16
  for (int k = degree - 1; k >= 0; --k) {
    sum = fma(sum, r, V(Tier::exp[k] * down));
  }
  return sum * on_bits(shifted, [](auto bits) { return bits << fraction_bits<T>; });
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
