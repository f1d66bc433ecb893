// Where Hartmann–Tran lines are polynomials, and their means over bins where that is not known.
#pragma once

#include "src/shapes/ht_profile.hpp"
#include "src/sum/shape.hpp"

namespace simdvoigt {

// The tree's series and polynomials are cut off for a Lorentzian wing. They take offsets from a
// cell's middle, whose rounding must not show in the line's sharpest feature.
bool suits_series(const HtLine& line, double farthest);

// A Voigt line whose multipole begins no nearer than that of this line, given its series' radius.
Line envelope_of(const HtLine& line, double radius);

// As near_field_smoothness has it for Voigt lines. The line's centre is an offset from the origin.
Smoothness smoothness_of(const ScaledHtLine& line, double origin);

// What holds for two lines that have one origin.
Smoothness common_smoothness(const Smoothness& a, const Smoothness& b);

// Whether that smoothness cuts the line's core into a bearable number of pieces of bins.
bool has_known_pieces(const ScaledHtLine& line);

// Adds the means of any other ordinary line, whose own centre is zero, by halving pieces.
void integrate_adaptively(Task& task, const ScaledHtLine& line, double center, double cutoff,
                          Range bins);

} // namespace simdvoigt
