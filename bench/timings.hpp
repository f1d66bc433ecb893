// Registers benchmarks as cells of a table, and keeps each one's best time.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace bench {

// `run` evaluates `points` points. The benchmark is named "row/column".
void add_timing(const std::string& row, const std::string& column, double points,
                std::function<void()> run);

// Runs the benchmarks that Google Benchmark's options select.
void run_timings();

// In ns a point; NaN for a benchmark that did not run.
double timing(const std::string& row, const std::string& column);

// Prints a Markdown table, without the rows and columns in which every cell is NaN.
void print_table(const std::string& title, const std::vector<std::string>& rows,
                 const std::vector<std::string>& columns,
                 const std::function<double(const std::string&, const std::string&)>& cell);

// A column of a table of ratios: the time of one benchmark of the row over that of another.
struct Ratio {
  std::string numerator, denominator;
};
void print_ratios(const std::string& title, const std::vector<std::string>& rows,
                  const std::vector<Ratio>& ratios);

} // namespace bench
