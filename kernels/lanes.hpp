// The operations of scalar.hpp, for vectors.
#pragma once

#include "kernels/scalar.hpp"

#ifdef SIMDVOIGT_ARCH
#include "kernels/xsimd_compat.hpp"
#endif

namespace simdvoigt::SIMDVOIGT_TARGET {

#ifndef SIMDVOIGT_ARCH

template <class T, int batches = 2> using Lanes = T;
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
  friend Vector<T, 1> least_of_batches(Vector a) {
    unrolled<count - 1>([&]<int i>() { a.at[0] = xsimd::min(a.at[0], a.at[i + 1]); });
    return Vector<T, 1>::each([&](int) { return a.at[0]; });
  }
  friend Vector<T, 1> greatest_of_batches(Vector a) {
    unrolled<count - 1>([&]<int i>() { a.at[0] = xsimd::max(a.at[0], a.at[i + 1]); });
    return Vector<T, 1>::each([&](int) { return a.at[0]; });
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

// What the kernels work on. The batches hide each other's latency, and share one broadcast of each
// coefficient and one branch of the mask pass.
template <class T, int batches = 2> using Lanes = Vector<T, batches>;

// The widest type that divides an array of `points` elements.
template <class T, std::size_t points> using LanesUpTo = Vector<T, points / Batch<T>::size>;

#endif

// Touches at most `count` elements, which is not zero. The first one fills the other lanes.
template <class V, class T> V load_up_to(const T* from, std::size_t count) {
  if (count >= width<V>) [[likely]] {
    return load<V>(from);
  }
#ifdef SIMDVOIGT_MASKED_ACCESS
  const std::uint64_t mask = (std::uint64_t{1} << count) - 1;
  return V::each([&](int i) {
    const std::size_t start = i * Batch<T>::size;
    return load_masked(from + (start < count ? start : 0), mask >> start, Batch<T>(*from));
  });
#else
  T padded[width<V>];
  for (std::size_t lane = 0; lane < width<V>; ++lane) {
    padded[lane] = from[lane < count ? lane : 0];
  }
  return load<V>(padded);
#endif
}

template <class V, class T> void store_up_to(T* to, V value, std::size_t count) {
  if (count >= width<V>) [[likely]] {
    store(to, value);
    return;
  }
#ifdef SIMDVOIGT_MASKED_ACCESS
  const std::uint64_t mask = (std::uint64_t{1} << count) - 1;
  unrolled<V::batches>([&]<int i>() {
    const std::size_t start = i * Batch<T>::size;
    store_masked(to + (start < count ? start : 0), mask >> start, value.at[i]);
  });
#else
  T padded[width<V>];
  store(padded, value);
  for (std::size_t lane = 0; lane < width<V>; ++lane) {
    if (lane < count) {
      to[lane] = padded[lane];
    }
  }
#endif
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
