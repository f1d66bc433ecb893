// A list that comes to a plan in chunks, and lines with mixing, each beside one plain sum.
#include "bench/sums/jobs.hpp"
#include "bench/workloads.hpp"

namespace bench {
namespace {

// A hot list stretched over 10,000 cm⁻¹, on 1e7 points.
Job long_job() {
  Job job{evenly_spaced(2000, 12'000, 10'000'000), hot_list(1'000'000, 1), {.cutoff = 25}};
  for (simdvoigt::Line& line : job.lines) {
    line.center = 2000 + 50 * (line.center - 2000);
  }
  return job;
}

// Of either sign, and in proportion to the pressure.
void add_mixing(simdvoigt_ht_line& line) {
  line.mixing = line.lorentz_hwhm * std::sin(1e6 * line.center);
}

} // namespace

Report plans_suite() {
  std::vector<std::string> rows{"plan_chunks"};
  add_job(rows.back(), "add_lines", simple_sum(long_job));
  add_job(rows.back(), "plan", planned_sum(long_job));
  add_job(rows.back(), "chunks", planned_sum(long_job, 1000));
  for (const auto& [name, count] : {std::pair{"1e5", 100'000U}, {"1e6", 1'000'000U}}) {
    for (const double pressure : {1.0, 1e-3}) {
      for (const double cutoff : {0, 25}) {
        rows.push_back(std::string("mixing_") + name + (pressure == 1 ? "_broad" : "_narrow") +
                       (cutoff > 0 ? "_cut" : ""));
        const MakeJob make = [=, count = count] {
          return Job{evenly_spaced(2000, 2200, 200'000), hot_list(count, pressure), {cutoff}};
        };
        add_job(rows.back(), "add_lines", simple_sum(make));
        add_job(rows.back(), "mixing", ht_sum(make, add_mixing));
      }
    }
  }
  return [rows] {
    print_job_times("Chunks and mixing", rows, {"add_lines", "plan", "chunks", "mixing"});
    print_ratios("Chunks and mixing, ratios of times", rows,
                 {{"plan", "add_lines"}, {"chunks", "add_lines"}, {"mixing", "add_lines"}});
  };
}

} // namespace bench
