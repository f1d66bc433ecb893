// Plain data about the panels of a grid. It is the same for every back end.
#pragma once

namespace simdvoigt {

// The zeros of the Chebyshev polynomial T₁₆, -cos((2k + 1)·π/32).
inline constexpr int node_count = 16;
inline constexpr double panel_nodes[node_count] = {
    -0.9951847266721969, -0.9569403357322088, -0.881921264348355,   -0.773010453362737,
    -0.6343932841636455, -0.4713967368259978, -0.29028467725446233, -0.09801714032956077,
    0.09801714032956077, 0.29028467725446233, 0.4713967368259978,   0.6343932841636455,
    0.773010453362737,   0.881921264348355,   0.9569403357322088,   0.9951847266721969};

// A stretch of the grid, middle ± half_width. Its nodes are middle + half_width·panel_nodes.
struct Panel {
  double middle, half_width;
};

// t = (position - middle)·per_unit
struct Coordinate {
  double middle, per_unit;
};

// A polynomial in (position - middle)/half_width, from the constant term up.
struct PanelPolynomial {
  Panel panel;
  double coefficients[node_count];
};

} // namespace simdvoigt
