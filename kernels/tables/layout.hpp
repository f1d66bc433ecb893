// The shape of the generated tables. Each tier (Standard, Precise, Single) is a struct with:
//
//   orders, borders    convergent orders[i] holds from |z|² = borders[i] outward
//   wing_slope         the first also holds from max(wing_slope·y, borders[1])
//   edge_*, last_edge  the strip's outer edge, in x² (dawson_strip.hpp)
//   height_shift       added to the bits of y, it makes the borders in y round numbers
//   *_scale            c in t = c/(x² + c)
//   tolerance          the relative error of the fits
//   exp                the polynomial for exp(r), |r| ≤ ln(2)/2
//   strip, bands       where in `coefficients` the polynomials for each range of y lie
#pragma once

namespace simdvoigt::tables {

// A vector load may run this far past the last coefficient.
inline constexpr int widest_vector = 32;

// One row of t_terms coefficients, in powers of t - t_center, for each power of y - y_center. Each
// pair of columns is zero from row y_terms[pair] on, and those counts never rise.
struct Fit {
  int offset, t_terms;
  unsigned char y_terms[20];
};

// Holds from the end of the band before it up to y_end. Fits are indexed by kernels' Component.
template <class Real> struct Band {
  Real y_end, y_center, t_center;
  bool adds_gaussian;
  Fit fits[4];
};

// w ≈ (y·real + i·x·imag)/(√π·denominator), where entry [k][j] multiplies |z|^2k · y^2j.
template <int order> struct Convergent;

} // namespace simdvoigt::tables
