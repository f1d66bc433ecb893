// Lines whose fields have exponents that no physical line has. They are added slowly, with the
// exponents kept apart from the digits, so that nothing overflows unless the result does.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/grid/windows.hpp"

namespace simdvoigt {

// It takes any valid line, and any grid.
void add_extreme(const Windows& windows, const Line& line, Accuracy accuracy, Range part,
                 double* spectrum, Progress& progress);

} // namespace simdvoigt
