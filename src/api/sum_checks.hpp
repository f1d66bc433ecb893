// The checks that every kind of sum makes of its arguments.
#pragma once

#include "src/api/checks.hpp"
#include "src/sum/line_columns.hpp"
#include "src/sum/progress.hpp"

namespace simdvoigt {

// "name[index]"
std::string element(const std::string& name, std::size_t index);

// The points are finite, and rise or fall. They may repeat.
void check_grid(const Check& check, std::span<const double> grid);

// The edges are finite, strictly rise or fall, and bound this many bins.
void check_edges(const Check& check, std::span<const double> edges, std::size_t bins);

void check_options(const Check& check, const SumOptions& options);

// Refuses the first line that is not valid, unless the sum is stopped first. Without a number of
// layers there is one, and the message names none.
void check_lines(const Check& check, const LineColumns& lines, std::optional<std::size_t> layers,
                 int most_threads, Meter meter);

// No column reaches into the output.
void check_apart(const Check& check, const LineColumns& lines, std::size_t layers,
                 const char* out_name, std::span<double> out);

} // namespace simdvoigt
