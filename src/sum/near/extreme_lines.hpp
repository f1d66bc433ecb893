// Lines whose fields have exponents that no physical line has. They are added slowly, with the
// exponents kept apart from the digits, so that nothing overflows unless the result does.
#pragma once

#include "src/sum/shape.hpp"

namespace simdvoigt {

// It takes any valid line, and any grid.
void add_extreme(Task& task, const WindowedLine& line, Range part);

// The same, at points.
void add_extreme(Task& task, const HtLine& line, double cutoff, Range part);

} // namespace simdvoigt
