// The checks of every number that a sum is given in its lines, its steps and its weights.
#pragma once

#include "src/api/checks.hpp"
#include "src/api/sum_call.hpp"
#include "src/sum/problem.hpp"

namespace simdvoigt {

// Refuses the first line that the sum cannot take, unless it is stopped first, and tells the
// problem what kinds of lines it has. The grid is null if it is empty.
void check_values(const Check& check, const SumCall& call, const Grid* grid,
                  const SumOptions& options, Problem& problem, Progress progress);

} // namespace simdvoigt
