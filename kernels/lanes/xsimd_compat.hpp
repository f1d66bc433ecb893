// Every difference between xsimd 8.1 and the current release, and between their architectures.
#pragma once

#include <xsimd/xsimd.hpp>

#include <cstdint>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class T> using Batch = xsimd::batch<T, SIMDVOIGT_ARCH>;

template <class To, class From> Batch<To> reinterpret(Batch<From> value) {
#if XSIMD_VERSION_MAJOR < 10
  return xsimd::bitwise_cast<Batch<To>>(value);
#else
  return xsimd::bitwise_cast<To>(value);
#endif
}

// a·b + c and c - a·b, rounded once if the back end is fused. xsimd 8.1 rounds both twice on
// AVX-512, and every release rounds the second twice on NEON.
template <class T> Batch<T> multiply_add(Batch<T> a, Batch<T> b, Batch<T> c) {
#ifdef SIMDVOIGT_AVX512
  if constexpr (sizeof(T) == 8) {
    return _mm512_fmadd_pd(a, b, c);
  } else {
    return _mm512_fmadd_ps(a, b, c);
  }
#elif SIMDVOIGT_FUSED
  return xsimd::fma(a, b, c);
#else
  return a * b + c;
#endif
}

template <class T> Batch<T> multiply_subtract(Batch<T> a, Batch<T> b, Batch<T> c) {
#ifdef SIMDVOIGT_AVX512
  if constexpr (sizeof(T) == 8) {
    return _mm512_fnmadd_pd(a, b, c);
  } else {
    return _mm512_fnmadd_ps(a, b, c);
  }
#elif defined(SIMDVOIGT_NEON)
  return xsimd::fma(-a, b, c);
#elif SIMDVOIGT_FUSED
  return xsimd::fnma(a, b, c);
#else
  return c - a * b;
#endif
}

// xsimd 8.1 divides floats on NEON by an estimate, which is not exact and raises flags.
template <class T> Batch<T> divide(Batch<T> a, Batch<T> b) {
#ifdef SIMDVOIGT_NEON
  if constexpr (sizeof(T) == 4) {
    return vdivq_f32(a, b);
  }
#endif
  return a / b;
}

// The upper halves of the lanes of two batches, in any order.
inline Batch<std::int32_t> upper_halves(Batch<double> a, Batch<double> b) {
  const Batch<float> left = reinterpret<float>(a);
  const Batch<float> right = reinterpret<float>(b);
#if defined(SIMDVOIGT_AVX512)
  const Batch<float> odd = _mm512_shuffle_ps(left, right, _MM_SHUFFLE(3, 1, 3, 1));
#elif defined(SIMDVOIGT_AVX2)
  const Batch<float> odd = _mm256_shuffle_ps(left, right, _MM_SHUFFLE(3, 1, 3, 1));
#elif defined(SIMDVOIGT_SSE2)
  const Batch<float> odd = _mm_shuffle_ps(left, right, _MM_SHUFFLE(3, 1, 3, 1));
#else
  const Batch<float> odd = vuzp2q_f32(left, right);
#endif
  return reinterpret<std::int32_t>(odd);
}

// xsimd 8.1 has no masked loads or stores. These touch at most `count` elements.
#ifdef SIMDVOIGT_AVX512
#define SIMDVOIGT_MASKED_ACCESS
inline unsigned first_lanes(std::size_t count) { return count < 16 ? (1U << count) - 1 : 0xffff; }
inline Batch<double> load_masked(const double* from, std::size_t count, double others) {
  return _mm512_mask_loadu_pd(_mm512_set1_pd(others), static_cast<__mmask8>(first_lanes(count)),
                              from);
}
inline Batch<float> load_masked(const float* from, std::size_t count, float others) {
  return _mm512_mask_loadu_ps(_mm512_set1_ps(others), static_cast<__mmask16>(first_lanes(count)),
                              from);
}
inline void store_masked(double* to, std::size_t count, Batch<double> value) {
  _mm512_mask_storeu_pd(to, static_cast<__mmask8>(first_lanes(count)), value);
}
inline void store_masked(float* to, std::size_t count, Batch<float> value) {
  _mm512_mask_storeu_ps(to, static_cast<__mmask16>(first_lanes(count)), value);
}
#endif

} // namespace simdvoigt::SIMDVOIGT_TARGET
