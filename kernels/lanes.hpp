// The operations of scalar.hpp, for vectors.
#pragma once

#include "kernels/scalar.hpp"

#ifdef SIMDVOIGT_ARCH
#include "kernels/xsimd_compat.hpp"
#endif

namespace simdvoigt::SIMDVOIGT_TARGET {

#ifndef SIMDVOIGT_ARCH

template <class T> using Lanes = T;
template <class T, std::size_t points> using LanesUpTo = T;

#else

// Builds a Vector or a Mask from make(i), the i-th of its batches.
template <class Result> Result from_batches(auto make) {
  Result result;
  unrolled<Result::batches>([&]<int i>() { result.at[i] = make(i); });
  return result;
}

template <class T, int count> struct Mask {
  static constexpr int batches = count;
  xsimd::batch_bool<T, SIMDVOIGT_ARCH> at[count];

  friend Mask both(Mask a, Mask b) {
    return from_batches<Mask>([&](int i) { return a.at[i] & b.at[i]; });
  }
  friend bool any(Mask a) {
    unrolled<count - 1>([&]<int i>() { a.at[0] = a.at[0] | a.at[i + 1]; });
    return xsimd::any(a.at[0]);
  }
  friend bool all(Mask a) {
    unrolled<count - 1>([&]<int i>() { a.at[0] = a.at[0] & a.at[i + 1]; });
    return xsimd::all(a.at[0]);
  }
};

// Several xsimd batches that act as one.
template <class T, int count> struct Vector {
  static constexpr int batches = count;
  using Bool = Mask<T, count>;
  Batch<T> at[count];

  Vector() = default;
  explicit Vector(T value) {
    unrolled<count>([&]<int i>() { at[i] = Batch<T>(value); });
  }

  static Vector each(auto make) { return from_batches<Vector>(make); }

  friend void store(T* to, Vector a) {
    unrolled<count>([&]<int i>() { a.at[i].store_unaligned(to + i * Batch<T>::size); });
  }

  // clang-format off
  friend Vector operator+(Vector a, Vector b) { return each([&](int i) { return a.at[i] + b.at[i]; }); }
  friend Vector operator-(Vector a, Vector b) { return each([&](int i) { return a.at[i] - b.at[i]; }); }
  friend Vector operator*(Vector a, Vector b) { return each([&](int i) { return a.at[i] * b.at[i]; }); }
  friend Vector operator/(Vector a, Vector b) { return each([&](int i) { return a.at[i] / b.at[i]; }); }
  // clang-format on

  friend Bool operator<(Vector a, Vector b) {
    return from_batches<Bool>([&](int i) { return a.at[i] < b.at[i]; });
  }
  friend Bool operator<=(Vector a, Vector b) {
    return from_batches<Bool>([&](int i) { return a.at[i] <= b.at[i]; });
  }
  friend Bool operator==(Vector a, Vector b) {
    return from_batches<Bool>([&](int i) { return a.at[i] == b.at[i]; });
  }

  friend Vector fma(Vector a, Vector b, Vector c) {
    return fused ? each([&](int i) { return fused_add<T>(a.at[i], b.at[i], c.at[i]); }) : a * b + c;
  }
  friend Vector fnma(Vector a, Vector b, Vector c) {
    return fused ? each([&](int i) { return fused_subtract<T>(a.at[i], b.at[i], c.at[i]); })
                 : c - a * b;
  }
  friend Vector abs(Vector a) {
    return each([&](int i) { return xsimd::abs(a.at[i]); });
  }
  friend Vector min(Vector a, Vector b) {
    return each([&](int i) { return xsimd::min(a.at[i], b.at[i]); });
  }
  friend Vector max(Vector a, Vector b) {
    return each([&](int i) { return xsimd::max(a.at[i], b.at[i]); });
  }
  friend Vector select(Bool mask, Vector a, Vector b) {
    return each([&](int i) { return xsimd::select(mask.at[i], a.at[i], b.at[i]); });
  }
  friend Vector on_bits(Vector a, auto operation) {
    return each([&](int i) { return reinterpret<T>(operation(reinterpret<BitsOf<T>>(a.at[i]))); });
  }
};

template <class T, int count>
inline constexpr std::size_t width<Vector<T, count>> = Batch<T>::size* count;

template <class V, class T> V load(const T* from) requires std::same_as<V, Vector<T, V::batches>> {
  return V::each([&](int i) { return Batch<T>::load_unaligned(from + i * Batch<T>::size); });
}

// What the kernels work on. Two batches hide each other's latency, and share one broadcast of each
// coefficient and one branch of the mask pass.
template <class T> using Lanes = Vector<T, 2>;

// The widest type that divides an array of `points` elements.
template <class T, std::size_t points> using LanesUpTo = Vector<T, points / Batch<T>::size>;

#endif

// The first `count` elements, with the last one repeated to fill the vector.
template <class V, class T> V load_first(const T* from, std::size_t count) {
  T padded[width<V>];
  for (std::size_t lane = 0; lane < width<V>; ++lane) {
    padded[lane] = from[lane < count ? lane : count - 1];
  }
  return load<V>(padded);
}

template <class V, class T> void store_first(T* to, V value, std::size_t count) {
  T padded[width<V>];
  store(padded, value);
  for (std::size_t lane = 0; lane < width<V>; ++lane) {
    if (lane < count) {
      to[lane] = padded[lane];
    }
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
