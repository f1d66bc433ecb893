// Where a group's lines are short polynomials: on stretches of their wings.
#pragma once

#include "src/sum/grid/smoothness.hpp"

namespace simdvoigt {

// Whether such stretches exist from this distance beyond the centres on.
bool wings_begin_by(double gap, const Bounds& bounds, double margin);

// Whether a span that lies that far out is short enough to be one.
bool is_one_stretch(Interval span, const Bounds& bounds);

Stretch stretch_over(Interval span, const Bounds& bounds);

} // namespace simdvoigt
