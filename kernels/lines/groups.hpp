// Plain data about groups of lines, and what stands for them. It is the same for every back end.
#pragma once

#include "kernels/lines/limits.hpp"

#include <cstddef>

namespace simdvoigt {

// The kernels read and write whole vectors. So an array of lines or of samples has this many more
// elements than it holds, which are finite, and the offsets among them repeat the last one.
inline constexpr std::size_t padding = 16;

struct LineArrays {
  double *center, *strength, *doppler_hwhm, *lorentz_hwhm;
  std::size_t count;
};

// A line's total width, lorentz_hwhm + doppler_weight·doppler_hwhm, is about half the distance at
// which its far field begins.
inline constexpr double doppler_weight = 3;

struct Bounds {
  Interval center, doppler_hwhm, lorentz_hwhm, total_width;
};

inline constexpr int series_terms = 24;

// The far field of a group: Σ aₙ·tⁿ⁺¹ - pedestal, with t = radius/(position - center) in (-1, 1).
// It holds each aₙ divided by n!/8ⁿ, which makes a change of centre a convolution.
struct Multipole {
  double center, radius;
  double pedestal = 0;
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

// Points near the ends of some lines' windows, all on one side of the lines.
struct Fringe {
  static constexpr std::size_t capacity = 256;
  const double* positions; // which rise, and are padded
  std::size_t count;
  double side; // 1 above the lines, and -1 below them
  double cutoff;
  double gap; // between the points and the lines
};

} // namespace simdvoigt
