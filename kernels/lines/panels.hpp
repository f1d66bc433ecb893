// Plain data about the panels of a grid. It is the same for every back end.
#pragma once

#include <cstddef>

namespace simdvoigt {

// The zeros of the Chebyshev polynomial T₈, cos((2k + 1)·π/16).
inline constexpr int node_count = 8;
inline constexpr double panel_nodes[node_count] = {
    -0.9807852804032304, -0.8314696123025452, -0.5555702330196022, -0.19509032201612828,
    0.19509032201612828, 0.5555702330196022,  0.8314696123025452,  0.9807852804032304};

// A stretch of the grid, middle ± half_width. Its nodes are middle + half_width·panel_nodes.
struct Panel {
  double middle, half_width;
};

struct alignas(64) NodeValues {
  double at[node_count];
};

// The most panels in one call of add_wings_at_nodes.
inline constexpr std::size_t most_panels = 64;

// The convergent that gives a far wing, as an index in Standard::orders. It holds from 16 Doppler
// half-widths, which is within a leaf or two on a grid that resolves the line.
inline constexpr int wing_region = 2;

} // namespace simdvoigt
