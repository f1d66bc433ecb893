// w in the whole plane: a pass at |y|, then the reflection wherever y < 0.
#pragma once

#include "kernels/passes/varying_y.hpp"
#include "kernels/regions/lower_half_plane.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier>
void faddeeva_at_fixed_y(const double* x, std::size_t count, double y, double* re, double* im) {
  if (!std::isless(y, 0)) {
    fixed_y_pass<Tier, Quantity::faddeeva>(x, count, y, {{re, im}});
    return;
  }
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t size = count - start < block_size ? count - start : block_size;
    // The reflection needs x, which an output may overwrite.
    double xs[block_size];
    for (std::size_t i = 0; i < size; ++i) {
      xs[i] = x[start + i];
    }
    fixed_y_pass<Tier, Quantity::faddeeva>(xs, size, -y, {{re + start, im + start}});
    for (std::size_t i = 0; i < size; ++i) {
      reflect(xs[i], y, re[start + i], im[start + i]);
    }
  }
}

// z and w hold `count` pairs of a real and an imaginary part.
template <class Tier> void faddeeva_of_pairs(const double* z, std::size_t count, double* w) {
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t size = count - start < block_size ? count - start : block_size;
    const double* const from = z + 2 * start;
    double* const to = w + 2 * start;
    // The pass turns these from x and |y| into the parts of w.
    alignas(64) double re[block_size];
    alignas(64) double im[block_size];
    std::uint64_t signs = 0;
    for (std::size_t i = 0; i < size; ++i) {
      re[i] = from[2 * i];
      im[i] = abs(from[2 * i + 1]);
      signs |= std::bit_cast<std::uint64_t>(from[2 * i + 1]);
    }
    varying_y_pass<Tier, Quantity::faddeeva>(re, im, size, {{re, im}});
    if (std::signbit(std::bit_cast<double>(signs))) {
      for (std::size_t i = 0; i < size; ++i) {
        if (std::isless(from[2 * i + 1], 0)) {
          reflect(from[2 * i], from[2 * i + 1], re[i], im[i]);
        }
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      to[2 * i] = re[i];
      to[2 * i + 1] = im[i];
    }
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
