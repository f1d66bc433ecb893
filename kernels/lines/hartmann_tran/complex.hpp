// Complex numbers whose parts are vectors or scalars.
//
// Each part is rounded by itself. So a real part that is proportional to a tiny width keeps its
// relative accuracy beside a large imaginary one.
#pragma once

#include "kernels/lanes/lanes.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

inline double square_root(double a) { return std::sqrt(a); }

#ifdef SIMDVOIGT_ARCH
template <int... i> Vector<double, i...> square_root(const Vector<double, i...>& a) {
#ifdef SIMDVOIGT_AVX512
  // GCC 12 warns of the placeholder operand in the unmasked form.
  return {Batch<double>(_mm512_maskz_sqrt_pd(0xff, a.at[i]))...};
#else
  return {xsimd::sqrt(a.at[i])...};
#endif
}
#endif

template <class V> struct Complex {
  using In = const Complex&;
  V re, im;

  friend Complex operator+(In a, In b) { return {a.re + b.re, a.im + b.im}; }
  friend Complex operator-(In a, In b) { return {a.re - b.re, a.im - b.im}; }
  friend Complex operator*(const V& a, In b) { return {a * b.re, a * b.im}; }
  friend Complex operator*(In a, In b) {
    return {fnma(a.im, b.im, a.re * b.re), fma(a.im, b.re, a.re * b.im)};
  }
};

template <class V> Complex<V> broadcast(const Complex<double>& a) { return {V(a.re), V(a.im)}; }

// a·b + c
template <class V> Complex<V> times_plus(const V& a, const Complex<V>& b, const Complex<V>& c) {
  return {fma(a, b.re, c.re), fma(a, b.im, c.im)};
}
template <class V>
Complex<V> times_plus(const Complex<V>& a, const Complex<V>& b, const Complex<V>& c) {
  return {fma(a.re, b.re, fnma(a.im, b.im, c.re)), fma(a.re, b.im, fma(a.im, b.re, c.im))};
}

// a·b̄
template <class V> Complex<V> times_conjugate(const Complex<V>& a, const Complex<V>& b) {
  return {fma(a.im, b.im, a.re * b.re), fnma(a.re, b.im, a.im * b.re)};
}

template <class V> V norm(const Complex<V>& a) { return fma(a.re, a.re, a.im * a.im); }

template <class V> Complex<V> quotient(const Complex<V>& a, const Complex<V>& b) {
  return (V(1.0) / norm(b)) * times_conjugate(a, b);
}

template <class V> Complex<V> blend(const auto& mask, const Complex<V>& a, const Complex<V>& b) {
  return {select(mask, a.re, b.re), select(mask, a.im, b.im)};
}

// πI, before its one division.
template <class V> struct Ratio { Complex<V> above, below; };

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
