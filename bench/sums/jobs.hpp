// A sum's inputs, and the runs that take them through the C interface of a loaded library.
#pragma once

#include "bench/sums/sums.hpp"
#include "bench/timings.hpp"

#include <memory>

namespace bench {

struct Job {
  std::vector<double> grid; // or the edges
  std::vector<simdvoigt::Line> lines;
  simdvoigt_sum_options options{};
  bool binned = false;

  [[nodiscard]] std::size_t size() const { return grid.size() - (binned ? 1 : 0); }
};

// Long lists are costly to make, so a job is made only when its benchmark runs.
using MakeJob = std::function<Job()>;

// A file with a line's center, strength, doppler_hwhm and lorentz_hwhm in each row.
std::vector<simdvoigt::Line> read_lines(const std::string& path);

inline constexpr const char* methane_file = "/lines/ch4_220K_0.1atm.lines";

// That list at another pressure, on an even grid that spans it.
Job methane_job(const std::string& data, double step, double atm, double cutoff);

// The columns of the four fields, from the line `first` on.
std::vector<simdvoigt_column> columns_of(const simdvoigt::Line* first);

// A refused sum would be timed as a fast one, so this throws the library's message.
void require_ok(const Library& library, int status);

// A job with a plan for it.
struct PlannedJob : Job {
  std::shared_ptr<simdvoigt_line_sum> plan;
  std::vector<simdvoigt_column> columns;
  std::vector<double> spectrum;
};

// Null if the library has no plans.
std::shared_ptr<PlannedJob> with_plan(const Library& library, const MakeJob& make);

// Each of these is a sum of the job's lines.

// By add_lines or add_lines_binned.
Bind simple_sum(MakeJob make);

// By add_ht_lines, with the further fields that `extend` sets in each line.
Bind ht_sum(MakeJob make, void (*extend)(simdvoigt_ht_line&));

// By a plan, `chunk` lines at a time. `cutoff_of`, if given, gives each line a cutoff of its own.
Bind planned_sum(MakeJob make, std::size_t chunk = SIZE_MAX,
                 double (*cutoff_of)(const simdvoigt::Line&) = nullptr);

// Registers a benchmark whose figure is the processor's time for one whole run.
void add_job(const std::string& row, const std::string& column, Bind bind);

// Prints such times, in ms.
void print_job_times(const std::string& title, const std::vector<std::string>& rows,
                     const std::vector<std::string>& columns);

} // namespace bench
