// add_ht_lines in its general form, as sums.hpp has the other sums.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/ht_columns.hpp"

namespace simdvoigt {

// The messages start with the name `function`.
bool add_ht_columns(const char* function, std::span<const double> grid, const HtColumns& lines,
                    std::span<double> spectrum, const SumOptions& options,
                    const Monitor& monitor = {});

} // namespace simdvoigt
