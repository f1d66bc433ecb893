#include "bench/sums/jobs.hpp"
#include "bench/sums/sums.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <simdvoigt/lines.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <random>

namespace bench {
namespace {

using namespace simdvoigt;

struct Sum {
  std::vector<double> grid; // even and rising
  std::vector<Line> lines;
  std::optional<double> cutoff;
  std::vector<double> spectrum = std::vector<double>(grid.size());
};

Sum random_sum(std::size_t lines, std::size_t points, double lorentz_scale) {
  Sum sum{evenly_spaced(2000, 2000 + 0.001 * static_cast<double>(points - 1), points), {}, 25};
  std::mt19937_64 random(lines);
  std::uniform_real_distribution<double> unit;
  for (std::size_t i = 0; i < lines; ++i) {
    sum.lines.push_back({std::lerp(sum.grid.front(), sum.grid.back(), unit(random)),
                         std::pow(10, -6 * unit(random)), 0.0023,
                         lorentz_scale * std::lerp(0.04, 0.09, unit(random))});
  }
  return sum;
}

// A real list, on a grid that spans it.
Sum real_sum(const std::string& path, double step, std::optional<double> cutoff) {
  const std::vector<Line> lines = read_lines(path);
  const auto [low, high] = std::minmax_element(
      lines.begin(), lines.end(), [](const Line& a, const Line& b) { return a.center < b.center; });
  const auto points = static_cast<std::size_t>((high->center - low->center) / step) + 2;
  return {evenly_spaced(low->center, high->center, points), lines, cutoff};
}

std::span<const double> window(const Sum& sum, const Line& line) {
  const double reach = sum.cutoff.value_or(HUGE_VAL);
  return {std::lower_bound(sum.grid.begin(), sum.grid.end(), line.center - reach),
          std::upper_bound(sum.grid.begin(), sum.grid.end(), line.center + reach)};
}

double line_points(const Sum& sum) {
  double points = 0;
  for (const Line& line : sum.lines) {
    points += static_cast<double>(window(sum, line).size());
  }
  return points;
}

// The kernel alone, on the x of a typical line's window and the y of many lines.
void add_kernel_alone(const std::string& row, const Sum& sum) {
  const auto per_unit = [](const Line& line) {
    return std::sqrt(std::numbers::ln2) / line.doppler_hwhm;
  };
  const Line& typical = sum.lines[sum.lines.size() / 2];
  const auto x = std::make_shared<std::vector<double>>();
  for (const double point : window(sum, typical)) {
    x->push_back((point - typical.center) * per_unit(typical));
  }
  std::vector<double> ys;
  for (std::size_t i = 0; i < sum.lines.size(); i += sum.lines.size() / 100 + 1) {
    ys.push_back(sum.lines[i].lorentz_hwhm * per_unit(sum.lines[i]));
  }
  const auto out = std::make_shared<std::vector<double>>(x->size());
  add_timing(row, "voigt_batch", static_cast<double>(x->size() * ys.size()), [=] {
    for (const double y : ys) {
      voigt_batch(*x, y, *out);
    }
  });
}

void add_sum(const std::string& row, const char* column, Sum sum,
             const simdvoigt_sum_options& options, double points) {
  add_workload(row, column, points,
               [=, s = std::make_shared<Sum>(std::move(sum))](const Library& library) {
                 return [=, add = BENCH_FIND(library, simdvoigt_add_lines)] {
                   add(s->grid.data(), s->grid.size(), as_c(s->lines), s->lines.size(),
                       s->spectrum.data(), &options);
                 };
               });
}

// Times are for each line-point within the cutoff, also in the column that drops the cutoff.
void add_row(const std::string& row, const Sum& sum) {
  const double points = line_points(sum);
  add_kernel_alone(row, sum);
  add_sum(row, "automatic", sum, {.cutoff = sum.cutoff.value_or(0)}, points);
  add_sum(row, "two_threads", sum, {.cutoff = sum.cutoff.value_or(0), .threads = 2}, points);
  if (sum.cutoff) {
    add_sum(row, "no_cutoff", sum, {}, points);
  }
  // The direct sum's time is the same for each line, so a sample of them is enough.
  Sum sample{sum.grid, {}, sum.cutoff};
  for (std::size_t i = 0; i < sum.lines.size(); i += sum.lines.size() / 1000 + 1) {
    sample.lines.push_back(sum.lines[i]);
  }
  add_sum(row, "direct", sample, {.cutoff = sum.cutoff.value_or(0), .method = SIMDVOIGT_DIRECT},
          line_points(sample));
}

// On bins a hundred times as wide as the grid's step. The time is for the grid's line-points.
void add_binned(const std::string& row, const Sum& sum) {
  Sum coarse{{}, sum.lines, sum.cutoff, {}};
  for (std::size_t i = 0; i < sum.grid.size(); i += 100) {
    coarse.grid.push_back(sum.grid[i]);
  }
  coarse.spectrum.resize(coarse.grid.size() - 1);
  add_workload(row, "binned", line_points(sum),
               [s = std::make_shared<Sum>(std::move(coarse))](const Library& library) -> Run {
                 const auto add = BENCH_FIND(library, simdvoigt_add_lines_binned);
                 if (add == nullptr) {
                   return {};
                 }
                 return [=] {
                   const simdvoigt_sum_options options{.cutoff = s->cutoff.value_or(0)};
                   add(s->grid.data(), s->spectrum.size(), as_c(s->lines), s->lines.size(),
                       s->spectrum.data(), &options);
                 };
               });
}

} // namespace

Report lines_suite(const std::string& data) {
  constexpr std::size_t lines = 100'000;
  constexpr std::size_t points = 262'144;
  const Sum broad = random_sum(lines, points, 1);
  add_row("broad", broad);
  add_sum("broad", "10x_lines", random_sum(10 * lines, points, 1), {.cutoff = 25},
          line_points(broad));
  Sum finer{evenly_spaced(broad.grid.front(), broad.grid.back(), 10 * points), broad.lines, 25};
  add_sum("broad", "10x_points", std::move(finer), {.cutoff = 25}, line_points(broad));
  add_row("narrow", random_sum(lines, points, 0.01));
  add_row("small", random_sum(10, 200, 1));
  if (!data.empty()) {
    const Sum methane = real_sum(data + methane_file, 0.001, 25);
    add_row("ch4", methane);
    add_binned("ch4", methane);
    add_row("h2", real_sum(data + "/lines/h2_1000K.lines", 0.2, std::nullopt));
  }
  return [others = std::vector{hot_lists_suite(), atmosphere_suite(), plans_suite(),
                               cliffs_suite(data), derivatives_suite(data)}] {
    const std::vector<std::string> rows{"broad", "narrow", "ch4", "h2", "small"};
    print_table("add_lines, ns a line-point", rows,
                {"voigt_batch", "direct", "automatic", "no_cutoff", "two_threads", "binned"},
                timing);
    print_ratios("add_lines, ratios of times", rows,
                 {{"direct", "voigt_batch"},
                  {"voigt_batch", "automatic"},
                  {"no_cutoff", "automatic"},
                  {"automatic", "two_threads"},
                  {"10x_lines", "automatic"},
                  {"10x_points", "automatic"}});
    for (const Report& report : others) {
      report();
    }
  };
}

} // namespace bench
