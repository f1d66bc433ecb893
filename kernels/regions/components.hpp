// What a kernel is asked for, and what it returns.
#pragma once

#include "kernels/lanes/scalar.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// V = Re w, Im w, ∂V/∂x and ∂V/∂y, in the order of the tables' fits.
enum Part : int { real, imag, d_dx, d_dy };
inline constexpr int part_count = 4;

// Every kernel computes V by the same operations whatever else is wanted, so its bits agree.
enum class Want { value, complex, gradient };

// Calls body(part) for each part that is wanted.
template <Want want> void for_each_part(auto body) {
  body(real);
  if constexpr (want == Want::complex) {
    body(imag);
  } else if constexpr (want == Want::gradient) {
    body(d_dx);
    body(d_dy);
  }
}

// The wanted parts, indexed by Part.
template <Want want, class V> struct Parts {
  V of[want == Want::value ? 1 : want == Want::complex ? 2 : 3]{};

  static constexpr int slot(Part part) { return part > imag ? part - 1 : part; }
  V& operator[](Part part) { return of[slot(part)]; }
  const V& operator[](Part part) const { return of[slot(part)]; }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
