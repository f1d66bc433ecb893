#include "bench/timings.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>

namespace bench {
namespace {

std::vector<LibraryWorkload> registered;
std::map<std::string, std::pair<double, Clock>> points_and_clocks;
// Other work on the machine only ever adds time, so the least of the repetitions is kept.
std::map<std::string, double> best;

class BestTimes : public benchmark::BenchmarkReporter {
public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&GetErrorStream(), context);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type == Run::RT_Iteration) {
        const std::string& name = run.run_name.function_name;
        const auto [points, clock] = points_and_clocks.at(name);
        const double time =
            (clock == Clock::wall ? run.GetAdjustedRealTime() : run.GetAdjustedCPUTime()) / points;
        double& least = best.try_emplace(name, time).first->second;
        least = std::min(least, time);
      }
    }
  }
};

void add_benchmark(const std::string& name, double points, Bind bind, Clock clock) {
  points_and_clocks[name] = {points, clock};
  benchmark::RegisterBenchmark(name.c_str(),
                               [bind = std::move(bind)](benchmark::State& state) {
                                 const Run run = bind(own_library());
                                 while (state.KeepRunning()) {
                                   run();
                                   benchmark::ClobberMemory();
                                 }
                               })
      ->MeasureProcessCPUTime()
      ->UseRealTime();
}

} // namespace

void add_timing(const std::string& row, const std::string& column, double points, Run run) {
  add_benchmark(
      row + "/" + column, points, [run = std::move(run)](const Library&) { return run; },
      Clock::wall);
}

void add_workload(const std::string& row, const std::string& column, double points, Bind bind,
                  Clock clock) {
  registered.push_back({row + "/" + column, points, bind, clock});
  add_benchmark(registered.back().name, points, std::move(bind), clock);
}

const std::vector<LibraryWorkload>& library_workloads() { return registered; }

void run_timings() {
  BestTimes reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

double timing(const std::string& row, const std::string& column) {
  const auto found = best.find(row + "/" + column);
  return found == best.end() ? std::nan("") : found->second;
}

void print_table(const std::string& title, const std::vector<std::string>& rows,
                 const std::vector<std::string>& columns,
                 const std::function<double(const std::string&, const std::string&)>& cell) {
  std::vector<std::string> shown;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(shown), [&](const auto& column) {
    return std::any_of(rows.begin(), rows.end(),
                       [&](const auto& row) { return !std::isnan(cell(row, column)); });
  });
  if (shown.empty()) {
    return;
  }
  const auto width = [](const std::string& column) { return std::max(8, int(column.size())); };
  int row_width = 14;
  for (const std::string& row : rows) {
    row_width = std::max(row_width, int(row.size()));
  }
  std::printf("\n%s\n\n| %-*s |", title.c_str(), row_width, "");
  std::string rule = '|' + std::string(row_width + 2, '-') + '|';
  for (const std::string& column : shown) {
    std::printf(" %*s |", width(column), column.c_str());
    rule += std::string(width(column) + 1, '-') + ":|";
  }
  std::printf("\n%s\n", rule.c_str());
  for (const std::string& row : rows) {
    if (std::all_of(shown.begin(), shown.end(),
                    [&](const auto& column) { return std::isnan(cell(row, column)); })) {
      continue;
    }
    std::printf("| %-*s |", row_width, row.c_str());
    for (const std::string& column : shown) {
      const double value = cell(row, column);
      if (std::isnan(value)) {
        std::printf(" %*s |", width(column), "");
      } else {
        std::printf(" %*.3g |", width(column), value);
      }
    }
    std::printf("\n");
  }
}

void print_ratios(const std::string& title, const std::vector<std::string>& rows,
                  const std::vector<Ratio>& ratios) {
  std::vector<std::string> columns;
  std::map<std::string, Ratio> by_column;
  for (const Ratio& ratio : ratios) {
    columns.push_back(ratio.numerator + "/" + ratio.denominator);
    by_column[columns.back()] = ratio;
  }
  print_table(title, rows, columns, [&](const std::string& row, const std::string& column) {
    return timing(row, by_column[column].numerator) / timing(row, by_column[column].denominator);
  });
}

} // namespace bench
