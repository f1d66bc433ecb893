#include "bench/sums/jobs.hpp"

#include "bench/workloads.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace bench {

using simdvoigt::Line;

std::vector<Line> read_lines(const std::string& path) {
  std::ifstream file(path);
  std::vector<Line> lines;
  for (std::string text; std::getline(file, text);) {
    Line line{};
    if (std::istringstream(text) >> line.center >> line.strength >> line.doppler_hwhm >>
        line.lorentz_hwhm) {
      lines.push_back(line);
    }
  }
  if (lines.empty()) {
    throw std::runtime_error("found no lines in " + path);
  }
  return lines;
}

Job methane_job(const std::string& data, double step, double atm, double cutoff) {
  Job job{evenly_spaced(3400, 4100, static_cast<std::size_t>(std::lround(700 / step)) + 1),
          read_lines(data + methane_file),
          {.cutoff = cutoff}};
  for (Line& line : job.lines) {
    line.lorentz_hwhm *= atm / 0.1;
  }
  return job;
}

std::vector<simdvoigt_column> columns_of(const Line* first) {
  constexpr std::ptrdiff_t stride = sizeof(Line) / sizeof(double);
  return {simdvoigt_doubles(SIMDVOIGT_CENTER, &first->center, stride, 0),
          simdvoigt_doubles(SIMDVOIGT_STRENGTH, &first->strength, stride, 0),
          simdvoigt_doubles(SIMDVOIGT_DOPPLER_HWHM, &first->doppler_hwhm, stride, 0),
          simdvoigt_doubles(SIMDVOIGT_LORENTZ_HWHM, &first->lorentz_hwhm, stride, 0)};
}

void require_ok(const Library& library, int status) {
  if (status != SIMDVOIGT_OK) {
    throw std::runtime_error(BENCH_FIND(library, simdvoigt_last_error)());
  }
}

std::shared_ptr<PlannedJob> with_plan(const Library& library, const MakeJob& make) {
  const auto free_plan = BENCH_FIND(library, simdvoigt_line_sum_free);
  if (free_plan == nullptr) {
    return nullptr;
  }
  auto job = std::make_shared<PlannedJob>(PlannedJob{make()});
  const auto make_plan = job->binned ? BENCH_FIND(library, simdvoigt_line_sum_in_bins)
                                     : BENCH_FIND(library, simdvoigt_line_sum_at_points);
  simdvoigt_line_sum* plan = nullptr;
  require_ok(library, make_plan(job->grid.data(), job->size(), &job->options, &plan));
  job->plan = {plan, free_plan};
  job->columns = columns_of(job->lines.data());
  job->spectrum.resize(job->size());
  return job;
}

Bind simple_sum(MakeJob make) {
  return [make = std::move(make)](const Library& library) -> Run {
    const auto job = std::make_shared<const Job>(make());
    const auto add = job->binned ? BENCH_FIND(library, simdvoigt_add_lines_binned)
                                 : BENCH_FIND(library, simdvoigt_add_lines);
    // The library without bins has no threshold either.
    if (BENCH_FIND(library, simdvoigt_add_lines_binned) == nullptr &&
        (job->binned || job->options.threshold > 0)) {
      return {};
    }
    return [=, &library, spectrum = std::vector<double>(job->size())]() mutable {
      require_ok(library, add(job->grid.data(), job->size(), as_c(job->lines), job->lines.size(),
                              spectrum.data(), &job->options));
    };
  };
}

Bind ht_sum(MakeJob make, void (*extend)(simdvoigt_ht_line&)) {
  return [extend, make = std::move(make)](const Library& library) -> Run {
    const auto add = BENCH_FIND(library, simdvoigt_add_ht_lines);
    if (add == nullptr) {
      return {};
    }
    const auto job = std::make_shared<const Job>(make());
    const auto lines = std::make_shared<std::vector<simdvoigt_ht_line>>();
    for (const Line& line : job->lines) {
      lines->push_back({line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm});
      extend(lines->back());
    }
    return [=, &library, spectrum = std::vector<double>(job->size())]() mutable {
      require_ok(library, add(job->grid.data(), job->size(), lines->data(), lines->size(),
                              spectrum.data(), &job->options));
    };
  };
}

Bind planned_sum(MakeJob make, std::size_t chunk, double (*cutoff_of)(const Line&)) {
  return [=, make = std::move(make)](const Library& library) -> Run {
    const auto job = with_plan(library, make);
    if (!job) {
      return {};
    }
    const auto cutoffs = std::make_shared<std::vector<double>>();
    if (cutoff_of != nullptr) {
      std::transform(job->lines.begin(), job->lines.end(), std::back_inserter(*cutoffs), cutoff_of);
    }
    return [=, &library, add = BENCH_FIND(library, simdvoigt_line_sum_add)] {
      for (std::size_t first = 0, count = 0; first < job->lines.size(); first += count) {
        count = std::min(chunk, job->lines.size() - first);
        std::vector<simdvoigt_column> columns = columns_of(&job->lines[first]);
        if (!cutoffs->empty()) {
          columns.push_back(simdvoigt_doubles(SIMDVOIGT_CUTOFF, &(*cutoffs)[first], 1, 0));
        }
        require_ok(library, add(job->plan.get(), columns.data(), columns.size(), count, 1,
                                SIMDVOIGT_LAYERS_OUTERMOST, job->spectrum.data()));
      }
    };
  };
}

void add_job(const std::string& row, const std::string& column, Bind bind) {
  add_workload(row, column, 1, std::move(bind), Clock::processor);
}

void print_job_times(const std::string& title, const std::vector<std::string>& rows,
                     const std::vector<std::string>& columns) {
  print_table(
      title + ", ms of processor time", rows, columns,
      [](const std::string& row, const std::string& column) { return 1e-6 * timing(row, column); });
}

} // namespace bench
