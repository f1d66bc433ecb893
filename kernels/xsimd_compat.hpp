// Every difference between xsimd 8.1 and the current release, and between their architectures.
#pragma once

#include <xsimd/xsimd.hpp>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class T> using Batch = xsimd::batch<T, SIMDVOIGT_ARCH>;

template <class To, class From> Batch<To> reinterpret(Batch<From> value) {
#if XSIMD_VERSION_MAJOR < 10
  return xsimd::bitwise_cast<Batch<To>>(value);
#else
  return xsimd::bitwise_cast<To>(value);
#endif
}

// a·b + c and c - a·b, rounded once. xsimd 8.1 rounds both twice on AVX-512, and every release
// rounds the second twice on NEON.
template <class T> Batch<T> fused_add(Batch<T> a, Batch<T> b, Batch<T> c) {
#ifdef __AVX512F__
  if constexpr (sizeof(a) == 64 && sizeof(T) == 8) {
    return _mm512_fmadd_pd(a, b, c);
  } else if constexpr (sizeof(a) == 64) {
    return _mm512_fmadd_ps(a, b, c);
  }
#endif
  return xsimd::fma(a, b, c);
}

template <class T> Batch<T> fused_subtract(Batch<T> a, Batch<T> b, Batch<T> c) {
#ifdef __AVX512F__
  if constexpr (sizeof(a) == 64 && sizeof(T) == 8) {
    return _mm512_fnmadd_pd(a, b, c);
  } else if constexpr (sizeof(a) == 64) {
    return _mm512_fnmadd_ps(a, b, c);
  }
#endif
#ifdef __aarch64__
  return xsimd::fma(-a, b, c);
#else
  return xsimd::fnma(a, b, c);
#endif
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
