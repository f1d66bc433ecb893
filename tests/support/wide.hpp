// The references' numbers: at least 64 bits of precision, and the range of a product of doubles.
// Call their functions without std::.
#pragma once

#include "tests/support/extended.hpp"

#include <cmath>
#include <limits>
#include <type_traits>

namespace simdvoigt::test {

using Wide =
    std::conditional_t<std::numeric_limits<long double>::digits >= 64, long double, Extended>;
using std::cos, std::exp, std::fabs, std::isnan, std::ldexp, std::sin, std::sinh, std::sqrt;

inline constexpr Wide wide_pi = Wide{0x1.921fb54442d18p+1} + 0x1.1a62633145c07p-53;
inline constexpr Wide wide_inv_sqrtpi = Wide{0x1.20dd750429b6dp-1} + 0x1.1ae3a914fed80p-57;
inline constexpr Wide wide_sqrt_ln2 = Wide{0x1.aa4499161cd48p-1} - 0x1.8b74b178039d8p-55;

// std::complex takes only the built-in types, and would check every product for NaN.
struct WideComplex {
  Wide re = 0, im = 0;

  friend WideComplex operator-(WideComplex a) { return {-a.re, -a.im}; }
  friend WideComplex operator+(WideComplex a, WideComplex b) { return {a.re + b.re, a.im + b.im}; }
  friend WideComplex operator-(WideComplex a, WideComplex b) { return {a.re - b.re, a.im - b.im}; }
  friend WideComplex operator*(WideComplex a, WideComplex b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend WideComplex operator/(WideComplex a, WideComplex b) {
    return a * WideComplex{b.re, -b.im} / norm(b);
  }
  friend WideComplex operator+(WideComplex a, Wide b) { return {a.re + b, a.im}; }
  friend WideComplex operator-(WideComplex a, Wide b) { return {a.re - b, a.im}; }
  friend WideComplex operator*(WideComplex a, Wide b) { return {a.re * b, a.im * b}; }
  friend WideComplex operator/(WideComplex a, Wide b) { return {a.re / b, a.im / b}; }

  friend Wide norm(WideComplex a) { return a.re * a.re + a.im * a.im; }
};

inline Wide modulus(WideComplex a) { return sqrt(norm(a)); }

inline WideComplex turned(Wide angle) { return {cos(angle), sin(angle)}; }

inline WideComplex exp(WideComplex a) { return turned(a.im) * exp(a.re); }

inline WideComplex sinh(WideComplex a) {
  return {sinh(a.re) * cos(a.im), (exp(a.re) + exp(-a.re)) / 2 * sin(a.im)};
}

// The root in the right half-plane; on the cut, the upper one.
inline WideComplex sqrt(WideComplex a) {
  const Wide larger = sqrt((modulus(a) + fabs(a.re)) / 2);
  const Wide smaller = larger == 0 ? larger : fabs(a.im) / (2 * larger);
  const Wide side = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? WideComplex{larger, side * smaller} : WideComplex{smaller, side * larger};
}

} // namespace simdvoigt::test
