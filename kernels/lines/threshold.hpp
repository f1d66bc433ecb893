// How far a line must be followed before it falls below a threshold.
#pragma once

#include "kernels/lanes/lanes.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

inline double square_root(double a) { return std::sqrt(a); }

#ifdef SIMDVOIGT_ARCH
template <int... i> Vector<double, i...> square_root(const Vector<double, i...>& a) {
  return {xsimd::sqrt(a.at[i])...};
}
#endif

// An x beyond which scale·V(x, y) < threshold, or -1 if that holds everywhere. The scale is not
// negative, and the threshold is above zero and at most largest_threshold.
//
// With r = scale/threshold, the Lorentzian alone falls to 1/r at x² = r·y/√π - y², and the Gaussian
// at x² = ln r. V is lower still at the sum of the two, and its peak is at most 1/√(1 + π·y²).
template <class V> V x_at_threshold(V y, V scale, V threshold) {
  constexpr double largest_ratio = 1e100;
  const V cap = threshold * V(largest_ratio);
  const V ratio = min(scale, cap) / threshold;
  // A number's bits are its binary logarithm, less at most 0.087. The margin covers that.
  constexpr double margin = 0.4;
  const V bits = on_bits(ratio, [](auto all) {
    return (all >> 12) | decltype(all)(std::bit_cast<std::uint64_t>(0x1p52));
  });
  const V log2 = fma(bits - V(0x1p52), V(0x1p-40), V(-exponent_bias<double>));
  constexpr double inv_sqrtpi_rounded_up = std::numbers::inv_sqrtpi * (1 + 1e-9);
  const V x2 =
      fma(y, ratio * V(inv_sqrtpi_rounded_up) - y, fma(log2, V(std::numbers::ln2), V(margin)));
  const V x = select(scale < cap, square_root(max(x2, V(0.0))), V(HUGE_VAL));
  return select(ratio * ratio < fma(y * y, V(std::numbers::pi), V(1.0)), V(-1.0), x);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
