// The sums of lines.hpp in their general form, for the bindings: the lines may lie in strided
// columns, and a monitor may watch a long sum and stop it. The checks, the messages and the bits
// are those of the public functions, which call these.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/columns.hpp"

namespace simdvoigt {

// add_lines
bool add_columns(std::span<const double> grid, const LineColumns& lines, std::span<double> spectrum,
                 const SumOptions& options, const Monitor& monitor = {});

// add_lines_by_layer. Here `order` is that of the spectra alone. A bad line is named
// lines[layer][index].
bool add_columns_by_layer(std::span<const double> grid, const LineColumns& lines,
                          std::size_t layers, LayerOrder order, std::span<double> spectra,
                          const SumOptions& options, const Monitor& monitor = {});

// add_lines_binned
bool add_columns_binned(std::span<const double> edges, const LineColumns& lines,
                        std::span<double> spectrum, const SumOptions& options,
                        const Monitor& monitor = {});

} // namespace simdvoigt
