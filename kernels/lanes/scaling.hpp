// Scaling by a power of two that reaches ±∞ without raising the overflow flag.
#pragma once

#include <cmath>
#include <limits>

namespace simdvoigt {

// value·2^exponent. It is static because back ends with different instruction sets include it.
static inline double times_power_of_two(double value, int exponent) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const bool overflows = std::isfinite(value) && value != 0 &&
                         std::ilogb(value) + exponent >= std::numeric_limits<double>::max_exponent;
  return overflows ? std::copysign(infinity, value) : std::ldexp(value, exponent);
}

} // namespace simdvoigt
