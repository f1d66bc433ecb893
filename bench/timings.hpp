// Registers benchmarks as cells of a table, and keeps each one's best time.
#pragma once

#include "bench/library.hpp"

#include <functional>
#include <string>
#include <vector>

namespace bench {

using Run = std::function<void()>;

// Makes a workload's run on one build of the library, or an empty run if that build cannot do it.
// It is called only for the workloads that are selected, and is not timed.
using Bind = std::function<Run(const Library&)>;

// A yardstick or a peer. `run` evaluates `points` points. The benchmark is named "row/column".
void add_timing(const std::string& row, const std::string& column, double points, Run run);

// The processor's time is that of all the threads, added up.
enum class Clock { wall, processor };

// The same for a use of the library, which can also be raced against another build.
void add_workload(const std::string& row, const std::string& column, double points, Bind bind,
                  Clock clock = Clock::wall);

struct LibraryWorkload {
  std::string name;
  double points;
  Bind bind;
  Clock clock;
};
const std::vector<LibraryWorkload>& library_workloads();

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
