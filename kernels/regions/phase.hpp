// The cosine and sine of 2xy for any finite x and y, where the product is taken exactly.
//
// A large product is reduced here, by Payne and Hanek's method. It may exceed every type, and
// MinGW's sine and cosine are wrong for large arguments.
#pragma once

#include "kernels/lanes/scalar.hpp"
#include "kernels/tables/inverse_pi.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

struct TwoTerms {
  double head, tail;
};

// Without a fused operation this is Dekker's product, since not every library's fma() is exact.
// Neither factor is above 1e300.
inline TwoTerms exact_product(double a, double b) {
  const double head = a * b;
  if constexpr (fused) {
    return {head, fma(a, b, -head)};
  }
  const auto halves = [](double whole) {
    const double spread = whole * (0x1p27 + 1);
    const double upper = spread - (spread - whole);
    return TwoTerms{upper, whole - upper};
  };
  const TwoTerms p = halves(a);
  const TwoTerms q = halves(b);
  return {head, ((p.head * q.head - head) + p.head * q.tail + p.tail * q.head) + p.tail * q.tail};
}

// xy/π less the nearest whole number, for x and y ≥ 0.
inline double turns_of_product(double x, double y) {
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponents[2];
  const std::uint64_t factors[] = {
      static_cast<std::uint64_t>(std::ldexp(std::frexp(x, &exponents[0]), digits)),
      static_cast<std::uint64_t>(std::ldexp(std::frexp(y, &exponents[1]), digits))};
  // The fraction of 2^shift/π, in words of 32 bits from the highest. The two whole factors then
  // spoil its lowest 106 bits.
  constexpr int words = 6;
  const int shift = exponents[0] + exponents[1] - 2 * digits;
  const auto word_of_table = [](int index) -> std::uint64_t {
    return index < 0 ? 0 : tables::inverse_pi[index];
  };
  std::uint32_t fraction[words];
  for (int k = 0; k < words; ++k) {
    const int index = (shift >> 5) + k;
    fraction[k] = static_cast<std::uint32_t>(
        (word_of_table(index) << 32 | word_of_table(index + 1)) >> (32 - (shift & 31)));
  }
  for (const std::uint64_t factor : factors) {
    std::uint64_t carry = 0;
    for (int k = words - 1; k >= 0; --k) {
      const std::uint64_t low = fraction[k] * (factor & 0xffffffff) + (carry & 0xffffffff);
      carry = (low >> 32) + (carry >> 32) + fraction[k] * (factor >> 32);
      fraction[k] = static_cast<std::uint32_t>(low);
    }
  }
  return static_cast<double>(
             static_cast<std::int64_t>(std::uint64_t{fraction[0]} << 32 | fraction[1])) *
         0x1p-64;
}

struct Direction {
  double cos, sin;
};

inline Direction phase(double x, double y) {
  // Up to this product, every sine is right, and the square of the tail is lost beside 1.
  constexpr double largest_product = 0x1p12;
  const double larger = max(abs(x), abs(y));
  const double smaller = min(abs(x), abs(y));
  TwoTerms half{};
  if (smaller > largest_product / max(larger, 1.0)) {
    const double turns = turns_of_product(abs(x), abs(y));
    half.head = std::numbers::pi * ((x < 0) == (y < 0) ? turns : -turns);
  } else {
    // Trading a power of two keeps the larger factor within exact_product()'s range.
    const double trade = larger < 0x1p512 ? 1 : abs(x) > abs(y) ? 0x1p-512 : 0x1p512;
    half = exact_product(x * trade, y / trade);
  }
  const double cos = std::cos(2 * half.head);
  const double sin = std::sin(2 * half.head);
  return {cos - sin * (2 * half.tail), sin + cos * (2 * half.tail)};
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
