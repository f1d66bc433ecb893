// Plain Voigt lines whose windows are short, in a block of layers at once.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/problem.hpp"

namespace simdvoigt {

// Whether enough of a sample of the lines are such lines to repay a look at them all.
bool lanes_pay(const Problem& problem, std::size_t layers);

// Adds those lines in the block that starts at a layer. Each other line's byte of `remains` is set
// to 1, and theirs to 0.
void add_short_windows(const Problem& problem, std::size_t first_layer, const LayerOutput& out,
                       std::uint8_t* remains, Progress progress);

} // namespace simdvoigt
