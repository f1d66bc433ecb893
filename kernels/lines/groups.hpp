// Plain data about groups of lines, and what stands for them. It is the same for every back end.
#pragma once

#include "kernels/lines/limits.hpp"
#include "kernels/lines/panels.hpp"
#include "kernels/lines/terms.hpp"

#include <cstddef>
#include <cstdint>

namespace simdvoigt {

// The kernels read and write whole vectors. So an array of lines or of samples has this many more
// elements than it holds, which are finite, and the offsets among them repeat the last one.
inline constexpr std::size_t padding = 16;

// With F its complex profile of unit area and L the sum of its half-widths, a line adds
// Re Σ terms[k]·Lᵏ·F⁽ᵏ⁾. A plain Voigt line has its strength instead, mixing takes one term, and
// derivatives take all three. The transposed kernels add Σ weight·Lᵏ·F⁽ᵏ⁾ to terms[k].
struct LineArrays {
  double *center, *strength, *doppler_hwhm, *lorentz_hwhm;
  std::uint16_t* place; // of each line in its batch, before any sort
  std::size_t count;
  Terms* terms = nullptr; // by place
  int term_count = 0;
};

// Some of a few lines, with a bit for each.
using LineSet = std::uint64_t;
inline constexpr std::size_t most_near_lines = 64;

// A line's total width, lorentz_hwhm + doppler_weight·doppler_hwhm, is about half the distance at
// which its far field begins.
inline constexpr double doppler_weight = 3;

struct Bounds {
  Interval center, doppler_hwhm, lorentz_hwhm, total_width;
};

inline constexpr int series_terms = 24;

// A straight pedestal, height + slope·offset, which is taken off. Transposed, it holds Σ weight and
// Σ weight·offset.
struct Ramp {
  double height = 0, slope = 0;
};

// The far field of a group: Σ aₙ·tⁿ⁺¹ - pedestal, with t = radius/(position - center) in (-1, 1).
// It holds each aₙ divided by n!/8ⁿ, which makes a change of centre a convolution.
//
// Transposed, this and a Cluster hold the derivative of Σ weight·value in each of their numbers.
struct Multipole {
  double center, radius;
  Ramp pedestal{};
  double moments[series_terms] = {};
};

// The line about which a cluster's members are expanded, and the number of terms that takes.
struct ReferenceLine {
  double center, lorentz_hwhm;
  double doppler_width; // u = doppler_hwhm/√ln 2
  int terms;
};

// The derivatives of w come from their recurrence below this |z|². It is unstable farther out,
// where the series in 1/z holds instead. From series_only_y that series serves on the whole axis.
inline constexpr double cluster_core_border = 42;
inline constexpr double series_only_y = 6.2;

// Lines merged by their moments, in units of the reference's doppler_width + lorentz_hwhm.
struct Cluster {
  ReferenceLine reference;
  double taylor[2][series_terms]; // about the reference's profile: real and imaginary parts
  double series[2][series_terms]; // about its pole, scaled as a Multipole's are
};

// A part of the grid, away from some lines, on which each is a polynomial in
// t = per_unit·(position - middle).
struct Stretch {
  static constexpr int most_terms = node_count;
  double middle, per_unit;
  int terms;      // of the polynomial; an even number
  int length;     // of the Lorentzian's series that it is made from; up to series_terms
  int smoothings; // the powers of the Gaussian's variance that count
};

// Consecutive points that one such polynomial serves: those after the run before, up to `end`.
struct PolynomialRun {
  const double* coefficients;
  std::size_t end;
};

// Those polynomials, by term and by line.
struct WingPolynomials {
  static constexpr std::size_t capacity = 32;
  double at[Stretch::most_terms][capacity];
};

} // namespace simdvoigt
