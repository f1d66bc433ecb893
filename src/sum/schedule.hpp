// Chooses the method of a sum, and shares it among threads.
#pragma once

#include <simdvoigt/lines.hpp>

namespace simdvoigt {

// The arguments have been checked, and neither the grid nor the list is empty.
void sum_lines(std::span<const double> points, std::span<const Line> lines, double* spectrum,
               const SumOptions& options);

} // namespace simdvoigt
