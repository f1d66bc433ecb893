// The sum of one list in many layers.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/columns.hpp"
#include "src/sum/grid/grid.hpp"

namespace simdvoigt {

// The arguments have been checked, and there is at least one line and one layer.
void add_layers(const Grid& grid, const LineColumns& lines, std::size_t layers, LayerOrder order,
                double* spectra, const SumOptions& options, Progress progress);

} // namespace simdvoigt
