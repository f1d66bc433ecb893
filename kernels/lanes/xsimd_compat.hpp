// Every difference between xsimd 8.1 and the current release, and between their architectures.
#pragma once

#include <xsimd/xsimd.hpp>

#include <cstdint>

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class T> using Batch = xsimd::batch<T, SIMDVOIGT_ARCH>;

template <class To, class From> Batch<To> reinterpret(Batch<From> value) {
#if XSIMD_VERSION_MAJOR < 11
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

// When it must keep the floating-point flags exact, clang compares NEON's lanes one at a time.
#if defined(SIMDVOIGT_NEON) && defined(__clang__)
#define SIMDVOIGT_COMPARISON(name, operation, instruction)                                         \
  template <class T> xsimd::batch_bool<T, SIMDVOIGT_ARCH> name(Batch<T> a, Batch<T> b) {           \
    typename xsimd::batch_bool<T, SIMDVOIGT_ARCH>::register_type mask;                             \
    if constexpr (sizeof(T) == 8) {                                                                \
      __asm__(instruction " %0.2d, %2.2d, %1.2d" : "=w"(mask) : "w"(a.data), "w"(b.data));         \
    } else {                                                                                       \
      __asm__(instruction " %0.4s, %2.4s, %1.4s" : "=w"(mask) : "w"(a.data), "w"(b.data));         \
    }                                                                                              \
    return mask;                                                                                   \
  }
#else
#define SIMDVOIGT_COMPARISON(name, operation, instruction)                                         \
  template <class T> xsimd::batch_bool<T, SIMDVOIGT_ARCH> name(Batch<T> a, Batch<T> b) {           \
    return a operation b;                                                                          \
  }
#endif
SIMDVOIGT_COMPARISON(is_less, <, "fcmgt")
SIMDVOIGT_COMPARISON(is_at_most, <=, "fcmge")
SIMDVOIGT_COMPARISON(is_equal, ==, "fcmeq")
#undef SIMDVOIGT_COMPARISON

// GCC 12 compares a mask with zero once more before each blend that is not beside its comparison.
template <class T>
Batch<T> choose(xsimd::batch_bool<T, SIMDVOIGT_ARCH> mask, Batch<T> a, Batch<T> b) {
#if defined(SIMDVOIGT_AVX2) && defined(__GNUC__) && !defined(__clang__)
  typename Batch<T>::register_type chosen;
  // Each lane of the mask is all ones or all zeros, so this serves doubles too.
  __asm__("vblendvps %3, %2, %1, %0" : "=x"(chosen) : "x"(b.data), "xm"(a.data), "x"(mask.data));
  return chosen;
#else
  return xsimd::select(mask, a, b);
#endif
}

template <class T> Batch<T> choose_or_zero(xsimd::batch_bool<T, SIMDVOIGT_ARCH> mask, Batch<T> a) {
#if defined(SIMDVOIGT_AVX2) || defined(SIMDVOIGT_SSE2)
  return a & Batch<T>(mask.data);
#else
  return xsimd::select(mask, a, Batch<T>(T(0)));
#endif
}

// Bit i is set where lane i is.
template <class T> unsigned lane_bits(xsimd::batch_bool<T, SIMDVOIGT_ARCH> mask) {
#if defined(SIMDVOIGT_AVX512)
  return mask.data;
#elif defined(SIMDVOIGT_AVX2)
  if constexpr (sizeof(T) == 8) {
    return _mm256_movemask_pd(mask);
  } else {
    return _mm256_movemask_ps(mask);
  }
#elif defined(SIMDVOIGT_SSE2)
  if constexpr (sizeof(T) == 8) {
    return _mm_movemask_pd(mask);
  } else {
    return _mm_movemask_ps(mask);
  }
#else
  if constexpr (sizeof(T) == 8) {
    return vaddvq_u64(vandq_u64(mask, uint64x2_t{1, 2}));
  } else {
    return vaddvq_u32(vandq_u32(mask, uint32x4_t{1, 2, 4, 8}));
  }
#endif
}

// Bit i is the top bit of lane i, of integers as wide as T.
#if defined(SIMDVOIGT_AVX512)
template <class T> unsigned sign_bits(__m512i words) {
  return sizeof(T) == 8 ? _mm512_movepi64_mask(words) : _mm512_movepi32_mask(words);
}
#elif defined(SIMDVOIGT_AVX2)
template <class T> unsigned sign_bits(__m256i words) {
  return sizeof(T) == 8 ? _mm256_movemask_pd(_mm256_castsi256_pd(words))
                        : _mm256_movemask_ps(_mm256_castsi256_ps(words));
}
#endif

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
#elif defined(SIMDVOIGT_AVX2)
#define SIMDVOIGT_MASKED_ACCESS
template <class T> Batch<T> load_masked(const T* from, std::size_t count, T others) {
  if (count >= Batch<T>::size) {
    return Batch<T>::load_unaligned(from);
  }
  const __m256i mask =
      _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(count * sizeof(T))),
                         sizeof(T) == 8 ? _mm256_setr_epi32(0, 0, 8, 8, 16, 16, 24, 24)
                                        : _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28));
  if constexpr (sizeof(T) == 8) {
    return _mm256_blendv_pd(Batch<T>(others), _mm256_maskload_pd(from, mask),
                            _mm256_castsi256_pd(mask));
  } else {
    return _mm256_blendv_ps(Batch<T>(others), _mm256_maskload_ps(from, mask),
                            _mm256_castsi256_ps(mask));
  }
}
// In halves, quarters and eighths, since AMD's processors take 40 operations for a masked store.
template <class T> void store_masked(T* to, std::size_t count, Batch<T> value) {
  if (count >= Batch<T>::size) {
    value.store_unaligned(to);
    return;
  }
  const auto whole = reinterpret_cast<__m256>(value.data);
  __m128 rest = _mm256_castps256_ps128(whole);
  const auto put = [&](std::size_t bytes, __m128 next) {
    if ((count * sizeof(T) & bytes) != 0) {
      __builtin_memcpy(to, &rest, bytes);
      to += bytes / sizeof(T);
      rest = next;
    }
  };
  put(16, _mm256_extractf128_ps(whole, 1));
  put(8, _mm_movehl_ps(rest, rest));
  put(4, rest);
}
#endif

} // namespace simdvoigt::SIMDVOIGT_TARGET
