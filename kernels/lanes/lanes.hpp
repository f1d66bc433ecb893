// The operations of scalar.hpp, for vectors.
#pragma once

#include "kernels/lanes/scalar.hpp"

#ifdef SIMDVOIGT_ARCH
#include "kernels/lanes/xsimd_compat.hpp"
#endif

// Marks a loop that is one function, with every call in it inlined. With AVX2's 16 registers, GCC
// spills less in such loops if it orders the instructions first, which slows scalar code. Before
// release 12, the attribute would also undo the command line's -ffp-contract=off.
#if defined(SIMDVOIGT_AVX2) && !defined(__clang__) && __GNUC__ >= 12
#define SIMDVOIGT_LOOP                                                                             \
  [[gnu::noinline, gnu::flatten, gnu::optimize("schedule-insns,sched-pressure")]]
#else
#define SIMDVOIGT_LOOP [[gnu::noinline, gnu::flatten]]
#endif

namespace simdvoigt::SIMDVOIGT_TARGET {

#ifdef SIMDVOIGT_AVX512
inline constexpr bool is_avx512 = true;
#else
inline constexpr bool is_avx512 = false;
#endif

#ifdef SIMDVOIGT_AVX2
inline constexpr bool is_avx2 = true;
#else
inline constexpr bool is_avx2 = false;
#endif

#ifndef SIMDVOIGT_ARCH

template <class T, int batches = 2> using Lanes = T;
template <class T, std::size_t points> using LanesUpTo = T;
template <class T> using Narrow = T;

#else

// Vector and Mask take the indices of their batches, 0, 1, ..., as a pack. Expanding that compiles
// several times faster than a loop or a lambda in each operation.
template <class T, int... i> struct Mask {
  xsimd::batch_bool<T, SIMDVOIGT_ARCH> at[sizeof...(i)];

  friend Mask both(const Mask& a, const Mask& b) { return {{(a.at[i] & b.at[i])...}}; }
  friend Mask either(const Mask& a, const Mask& b) { return {{(a.at[i] | b.at[i])...}}; }
  friend unsigned set_lanes(const Mask& a) {
    return ((lane_bits<T>(a.at[i]) << i * Batch<T>::size) | ...);
  }
  friend bool any(const Mask& a) { return lane_bits<T>((a.at[i] | ...)) != 0; }
  friend bool all(const Mask& a) {
    return lane_bits<T>((a.at[i] & ...)) == (1U << Batch<T>::size) - 1;
  }
};

// Several xsimd batches that act as one.
template <class T, int... i> struct Vector {
  using Bool = Mask<T, i...>;
  using In = const Vector&;
  static constexpr std::size_t step = Batch<T>::size;
  Batch<T> at[sizeof...(i)];

  Vector() = default;
  explicit Vector(T value) : at{(void(i), Batch<T>(value))...} {}
  Vector(std::enable_if_t<(i >= 0), Batch<T>>... batches) : at{batches...} {}

  // GCC copies a whole struct in pieces of 8 or 16 bytes, and then cannot keep it in registers.
  Vector(In other) : at{Batch<T>(other.at[i].data)...} {}
  Vector& operator=(In other) {
    ((at[i].data = other.at[i].data), ...);
    return *this;
  }
  ~Vector() = default;

  static Vector load(const T* from) { return {Batch<T>::load_unaligned(from + i * step)...}; }
  friend void store(T* to, In a) { (a.at[i].store_unaligned(to + i * step), ...); }

#ifdef SIMDVOIGT_MASKED_ACCESS
  static Vector load_first(const T* from, std::size_t count) {
    return {load_masked(from + min(i * step, count), count - min(i * step, count), *from)...};
  }
  void store_first(T* to, std::size_t count) const {
    (store_masked(to + min(i * step, count), count - min(i * step, count), at[i]), ...);
  }
#endif

  friend Vector operator+(In a, In b) { return {(a.at[i] + b.at[i])...}; }
  friend Vector operator-(In a, In b) { return {(a.at[i] - b.at[i])...}; }
  friend Vector operator*(In a, In b) { return {(a.at[i] * b.at[i])...}; }
  friend Vector operator/(In a, In b) { return {divide<T>(a.at[i], b.at[i])...}; }
  friend Bool operator<(In a, In b) { return {{is_less<T>(a.at[i], b.at[i])...}}; }
  friend Bool operator<=(In a, In b) { return {{is_at_most<T>(a.at[i], b.at[i])...}}; }
  friend Bool operator==(In a, In b) { return {{is_equal<T>(a.at[i], b.at[i])...}}; }

  friend Vector fma(In a, In b, In c) { return {multiply_add<T>(a.at[i], b.at[i], c.at[i])...}; }
  friend Vector fnma(In a, In b, In c) {
    return {multiply_subtract<T>(a.at[i], b.at[i], c.at[i])...};
  }
  friend Vector abs(In a) { return {xsimd::abs(a.at[i])...}; }
  friend Vector min(In a, In b) { return {xsimd::min(a.at[i], b.at[i])...}; }
  friend Vector max(In a, In b) { return {xsimd::max(a.at[i], b.at[i])...}; }
  friend Vector select(const Bool& mask, In a, In b) {
    return {choose<T>(mask.at[i], a.at[i], b.at[i])...};
  }
  friend Vector or_zero(const Bool& mask, In a) {
    return {choose_or_zero<T>(mask.at[i], a.at[i])...};
  }
  friend Vector on_bits(In a, auto operation) {
    return {reinterpret<T>(operation(reinterpret<BitsOf<T>>(a.at[i])))...};
  }

  friend Vector<T, 0> least_of_batches(In a) {
    Batch<T> least = a.at[0];
    ((least = i == 0 ? least : xsimd::min(least, a.at[i])), ...);
    return {least};
  }
  friend Vector<T, 0> greatest_of_batches(In a) {
    Batch<T> greatest = a.at[0];
    ((greatest = i == 0 ? greatest : xsimd::max(greatest, a.at[i])), ...);
    return {greatest};
  }
};

template <class T, int... i>
inline constexpr std::size_t width<Vector<T, i...>> = sizeof...(i) * Batch<T>::size;

template <class V, class T> V load(const T* from) requires(width<V> > 1) { return V::load(from); }

template <class T, int... i> Vector<T, i...> vector_of(std::integer_sequence<int, i...>);

// What the kernels work on. The batches hide each other's latency, and share one broadcast of each
// coefficient and one branch of the mask pass.
template <class T, int batches = 2>
using Lanes = decltype(vector_of<T>(std::make_integer_sequence<int, batches>{}));

// The widest type that divides an array of `points` elements.
template <class T, std::size_t points> using LanesUpTo = Lanes<T, points / Batch<T>::size>;

// A batch for work on one point's behalf. It has at most 256 bits, since wider arithmetic lowers
// the clock of many processors, and a scalar host would pay for that in all its own code.
#ifdef SIMDVOIGT_AVX512
template <class T> struct Narrow {
  using Half = xsimd::batch<T, xsimd::fma3<xsimd::avx2>>;
  Half half;

  Narrow() = default;
  explicit Narrow(Half value) : half(value) {}
  static Narrow load(const T* from) { return Narrow(Half::load_unaligned(from)); }
  friend void store(T* to, Narrow a) { a.half.store_unaligned(to); }
  friend Narrow fma(Narrow a, Narrow b, Narrow c) {
    return Narrow(xsimd::fma(a.half, b.half, c.half));
  }
};
template <class T> inline constexpr std::size_t width<Narrow<T>> = Narrow<T>::Half::size;
#else
template <class T> using Narrow = Lanes<T, 1>;
#endif

#endif

// Touches at most `count` elements, which is not zero. The first one fills the other lanes.
template <class V, class T> V load_up_to(const T* from, std::size_t count) {
  if (count >= width<V>) [[likely]] {
    return load<V>(from);
  }
#ifdef SIMDVOIGT_MASKED_ACCESS
  return V::load_first(from, count);
#else
  T padded[width<V>];
  for (std::size_t lane = 0; lane < width<V>; ++lane) {
    padded[lane] = from[lane < count ? lane : 0];
  }
  return load<V>(padded);
#endif
}

template <class V, class T> void store_up_to(T* to, const V& value, std::size_t count) {
  if (count >= width<V>) [[likely]] {
    store(to, value);
    return;
  }
#ifdef SIMDVOIGT_MASKED_ACCESS
  value.store_first(to, count);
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
