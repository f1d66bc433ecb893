// Races the working tree's library against another build.
#pragma once

#include "bench/timings.hpp"

namespace bench {

// Prints a row for each workload of add_workload() that both builds can run, and whose name
// matches the regular expression.
void race(const Library& other, const std::string& filter);

} // namespace bench
