// The fitted polynomials of the core and the strip, whose length varies with y.
#pragma once

#include "kernels/lanes/lanes.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <int value> using Constant = std::integral_constant<int, value>;

// Calls body(count - 1), ..., body(0). A constant count unrolls the loop, with constant arguments.
void count_down(int count, auto body) {
  for (int k = count - 1; k >= 0; --k) {
    body(k);
  }
}
template <int... k> void count_down(std::integer_sequence<int, k...>, [[maybe_unused]] auto body) {
  (body(Constant<int{sizeof...(k)} - 1 - k>{}), ...);
}
template <int count> void count_down(Constant<count>, auto body) {
  count_down(std::make_integer_sequence<int, count>{}, body);
}

template <class V> struct Pair { V even, odd; };

// Horner's rule as an even and an odd chain, which halves its latency. pair(k) gives the
// coefficients of t^2k and t^(2k + 1), for k up to `last`.
template <class V> V polynomial_of_pairs(auto pair, auto last, V t) {
  const V t2 = t * t;
  Pair<V> sum = pair(last);
  count_down(last, [&](auto k) {
    const Pair<V> next = pair(k);
    sum = {fma(sum.even, t2, next.even), fma(sum.odd, t2, next.odd)};
  });
  return fma(sum.odd, t, sum.even);
}

template <class T, class V> V polynomial(const T* coefficients, auto last_pair, V t) {
  const auto pair = [coefficients](std::ptrdiff_t k) {
    return Pair<V>{V(coefficients[2 * k]), V(coefficients[2 * k + 1])};
  };
  return polynomial_of_pairs(pair, last_pair, t);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
