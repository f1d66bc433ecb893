// Evaluates each line at each point of its window, or integrates it over each bin.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/columns.hpp"
#include "src/sum/routing.hpp"

namespace simdvoigt {

// Adds all the lines or, given a routing, those that it sends here. It allocates only for threads.
void add_directly(const Windows& windows, const Selection& lines, const Routing* routing,
                  Accuracy accuracy, int most_threads, double* spectrum, Progress progress);

} // namespace simdvoigt
