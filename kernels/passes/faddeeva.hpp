// w in the whole plane: a pass at |y|, then the reflection wherever y < 0.
#pragma once

#include "kernels/passes/varying_y.hpp"
#include "kernels/regions/lower_half_plane.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Inputs that an output may overwrite are copied to the stack this many at a time.
inline constexpr std::size_t block_size = 512;

template <class Tier> void faddeeva_at_point(double x, double y, double* w) {
  const auto upper = evaluate_point<Tier, Quantity::faddeeva>(x, abs(y));
  w[0] = upper[real];
  w[1] = upper[imag];
  if (std::isless(y, 0)) {
    reflect(x, y, w[0], w[1]);
  }
}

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

// Point i is x[i·stride] + i·y[i·stride], and its result goes to re[i·stride] and im[i·stride].
template <class Tier, std::size_t stride>
void faddeeva_at_varying_y(const double* x, const double* y, std::size_t count, double* re,
                           double* im) {
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t size = min(count - start, block_size);
    const auto at = [start](std::size_t i) { return (start + i) * stride; };
    // The pass turns these from x and |y| into the parts of w.
    alignas(64) double first[block_size];
    alignas(64) double second[block_size];
    const auto first_y = std::bit_cast<std::uint64_t>(y[at(0)]);
    std::uint64_t changes = 0;
    for (std::size_t i = 0; i < size; ++i) {
      first[i] = x[at(i)];
      second[i] = abs(y[at(i)]);
      changes |= std::bit_cast<std::uint64_t>(y[at(i)]) ^ first_y;
    }
    if (changes == 0 && size == block_size) {
      fixed_y_pass<Tier, Quantity::faddeeva>(first, size, second[0], {{first, second}});
    } else {
      varying_y_pass<Tier, Quantity::faddeeva>(first, second, size, {{first, second}});
    }
    if (std::signbit(std::bit_cast<double>(first_y | changes))) {
      for (std::size_t i = 0; i < size; ++i) {
        if (std::isless(y[at(i)], 0)) {
          reflect(x[at(i)], y[at(i)], first[i], second[i]);
        }
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      re[at(i)] = first[i];
      im[at(i)] = second[i];
    }
  }
}

// z and w hold `count` pairs of a real and an imaginary part.
template <class Tier>
[[gnu::flatten]] void faddeeva_of_pairs(const double* z, std::size_t count, double* w) {
  if (count > 0) {
    faddeeva_at_varying_y<Tier, 2>(z, z + 1, count, w, w + 1);
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
