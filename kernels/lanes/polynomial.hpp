// The fitted polynomials of the core and the strip, whose length varies with y.
#pragma once

#include "kernels/lanes/lanes.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Horner's rule as an even and an odd chain, which halves its latency. `terms` is even.
template <class C, class V> V polynomial(const C* coefficients, int terms, V t) {
  const V t2 = t * t;
  const C* pair = coefficients + terms - 2;
  V even(pair[0]);
  V odd(pair[1]);
  do {
    pair -= 2;
    even = fma(even, t2, V(pair[0]));
    odd = fma(odd, t2, V(pair[1]));
  } while (pair != coefficients);
  return fma(odd, t, even);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
