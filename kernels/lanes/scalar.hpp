// The operations that kernels use, for a plain float or double. lanes.hpp repeats them for vectors,
// rounding for rounding, so that one template gives the same bits in either form.
//
// Everything in kernels/ lives in a namespace of the back end being compiled, so that the linker
// never takes one instruction set's copy of a function for another's. A back end defines:
//   SIMDVOIGT_TARGET   that namespace
//   SIMDVOIGT_FUSED    whether fma() rounds once
//   SIMDVOIGT_DIVIDES  whether a division is faster than reciprocal()'s six operations
//   SIMDVOIGT_ARCH     its xsimd architecture, if it has vectors, and then also one of
//                      SIMDVOIGT_SSE2, SIMDVOIGT_AVX2, SIMDVOIGT_AVX512 and SIMDVOIGT_NEON
// The compiler's own macros, such as __AVX__, tell the flags and not the back end.
#pragma once

#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

namespace simdvoigt::SIMDVOIGT_TARGET {

inline constexpr bool fused = SIMDVOIGT_FUSED;
inline constexpr bool divides = SIMDVOIGT_DIVIDES;

template <class T> using BitsOf = std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>;
template <class T> inline constexpr int fraction_bits = std::numeric_limits<T>::digits - 1;
template <class T> inline constexpr int exponent_bias = std::numeric_limits<T>::max_exponent - 1;

template <class T> consteval T power_of_two(int exponent) {
  return std::bit_cast<T>(static_cast<BitsOf<T>>(exponent + exponent_bias<T>) << fraction_bits<T>);
}

// The number of points in a V.
template <class V> inline constexpr std::size_t width = 1;

template <std::floating_point V> V load(const V* from) { return *from; }
template <std::floating_point T> void store(T* to, T value) { *to = value; }

template <std::floating_point T> T fma(T a, T b, T c) {
  if constexpr (fused) {
    return std::fma(a, b, c);
  } else {
    return a * b + c;
  }
}

// c - a·b
template <std::floating_point T> T fnma(T a, T b, T c) { return fma(-a, b, c); }

template <std::floating_point T> T abs(T a) { return std::fabs(a); }

// Given a NaN, min and max may return either argument.
template <class T> T min(T a, T b) requires std::is_arithmetic_v<T> { return a < b ? a : b; }
template <class T> T max(T a, T b) requires std::is_arithmetic_v<T> { return a > b ? a : b; }

// The lane-by-lane extremes of a vector's batches, as a vector of one batch.
template <std::floating_point T> T least_of_batches(T a) { return a; }
template <std::floating_point T> T greatest_of_batches(T a) { return a; }

template <class T> T select(bool mask, T a, T b) { return mask ? a : b; }
template <class T> T or_zero(bool mask, T a) { return mask ? a : 0; }
inline bool both(bool a, bool b) { return a && b; }
inline bool either(bool a, bool b) { return a || b; }
inline unsigned set_lanes(bool mask) { return mask ? 1 : 0; } // a bit for each lane
inline bool any(bool mask) { return mask; }
inline bool all(bool mask) { return mask; }

// Applies an integer operation, generic over scalars and vectors, to the bits of each lane.
template <std::floating_point T> T on_bits(T a, auto operation) {
  return std::bit_cast<T>(operation(std::bit_cast<BitsOf<T>>(a)));
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
