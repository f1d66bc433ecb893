// Plain data about lines in a block of neighbouring layers. It is the same for every back end.
#pragma once

#include "kernels/lines/groups.hpp"

namespace simdvoigt {

inline constexpr std::size_t block_layers = 8;

// A longer window costs less in one layer at a time, where y is fixed.
inline constexpr std::size_t longest_layer_window = 32;

// A line's cutoff is the greater of its own and `halfwidths` times its larger half-width.
struct WindowRule {
  double halfwidths;
  double farthest_point; // from zero
};

struct LineInLayers {
  double center[block_layers], strength[block_layers];
  double doppler_hwhm[block_layers], lorentz_hwhm[block_layers];
  double own_cutoff[block_layers], threshold[block_layers];
  // The rest follows from those.
  bool ordinary; // in every layer; if not, nothing else is set
  Interval span; // holds all that the line must add
  double per_unit[block_layers], y[block_layers], scale[block_layers], cutoff[block_layers];
};

struct LayerWindow {
  const LineInLayers* line;
  std::size_t begin, end;
};

struct LayerOutput {
  double* data;
  std::size_t point_stride, layer_stride;
  std::size_t layers; // at most block_layers
  bool is_precise;
};

} // namespace simdvoigt
