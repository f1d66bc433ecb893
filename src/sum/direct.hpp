// Evaluates each line at each point of its window, or integrates it over each bin.
#pragma once

#include "src/sum/pass.hpp"

namespace simdvoigt {

// It allocates only for threads.
void sum_directly(const Pass& pass, Progress progress);

} // namespace simdvoigt
