// Splits unsorted points into those of the inner region and the rest, and puts their results back
// in order. A vector of both kinds pays for the core and for the convergents.
//
// The split only decides which points share a vector, so it need not be exact at the border.
#pragma once

#include "kernels/lanes/partition.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class T> class InnerFirst {
  using One = Lanes<T, 1>;
  static constexpr std::size_t step = width<One>;
  // A processor may hold a load back until it knows the addresses of all earlier stores. Those
  // depend on the points here, so this many batches are loaded before any is stored.
  static constexpr std::size_t group = 8;

public:
  static constexpr std::size_t group_size = group * step;
  static constexpr std::size_t most_points = 1024;
  static constexpr std::size_t sampled_vectors = 4;

  // Points with |x| below `edge` are inner.
  explicit InnerFirst(T edge) : edge_(edge) {}

  // Whether most of the first few vectors of `size` points hold both kinds. Where two thirds are
  // inner, the convergents that a split would spare cost less than it does.
  template <std::size_t size> [[nodiscard]] bool is_mixed(const T* x) const {
    std::size_t mixed = 0;
    for (std::size_t start = 0; start < sampled_vectors * size; start += size) {
      std::size_t inner = 0;
      for (std::size_t i = start; i < start + size; i += step) {
        inner += std::popcount(Partition<T>::below(load<One>(x + i), edge_));
      }
      mixed += inner != 0 && 3 * inner < 2 * size ? 1 : 0;
    }
    return 4 * mixed >= 3 * sampled_vectors;
  }

  // `count` is a multiple of group_size, and at most most_points.
  void split(const T* x, std::size_t count, T* sorted) {
    const T edge = edge_;
    T* low = sorted;
    T* high = sorted + count;
    for (std::size_t i = 0; i < count; i += group_size) {
      One parted[group];
      std::size_t inner[group];
#pragma GCC unroll 16
      for (std::size_t k = 0; k < group; ++k) {
        const One points = load<One>(x + i + k * step);
        const unsigned mask = Partition<T>::below(points, edge);
        parted[k] = Partition<T>::forth(mask, points);
        inner[k] = std::popcount(mask);
        masks_[i / step + k] = static_cast<std::uint16_t>(mask);
      }
#pragma GCC unroll 16
      for (std::size_t k = 0; k < group; ++k) {
        // The lanes that each store has too many fall in the gap, which the last batch fills.
        high -= step;
        store(low, parted[k]);
        store(high, parted[k]);
        low += inner[k];
        high += inner[k];
      }
    }
  }

  void restore(const T* sorted, std::size_t count, T* out) const {
    const T* low = sorted;
    const T* high = sorted + count;
#pragma GCC unroll 2
    for (std::size_t batch = 0; batch < count / step; ++batch) {
      const unsigned mask = masks_[batch];
      high -= step;
      store(out + batch * step, Partition<T>::back(mask, load<One>(low), load<One>(high)));
      low += std::popcount(mask);
      high += std::popcount(mask);
    }
  }

private:
  T edge_;
  std::uint16_t masks_[most_points / step];
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
