// Lists with from one line in a thousand points to fifty lines to a point.
#include "bench/sums/sums.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <algorithm>
#include <memory>

namespace bench {
namespace {

enum class Variant { plain, cutoff, shuffled, two_threads, falling_log, binned };

Run hot_run(const Library& library, std::size_t count, double pressure, Variant variant) {
  const auto add = variant == Variant::binned ? BENCH_FIND(library, simdvoigt_add_lines_binned)
                                              : BENCH_FIND(library, simdvoigt_add_lines);
  if (add == nullptr) {
    return {};
  }
  const auto lines = std::make_shared<std::vector<simdvoigt::Line>>(hot_list(count, pressure));
  if (variant == Variant::shuffled) {
    std::shuffle(lines->begin(), lines->end(), std::mt19937_64(count));
  }
  const std::size_t size = variant == Variant::binned ? 2000 : 200'000;
  std::vector<double> grid = evenly_spaced(2000, 2200, size + 1);
  if (variant == Variant::falling_log) {
    for (double& point : grid) {
      point = 2200 * std::pow(2000.0 / 2200, (point - 2000) / 200);
    }
  }
  const simdvoigt_sum_options options{.cutoff = variant == Variant::cutoff ? 25.0 : 0.0,
                                      .threads = variant == Variant::two_threads ? 2 : 1};
  return [=, spectrum = std::make_shared<std::vector<double>>(size)] {
    add(grid.data(), size, as_c(*lines), count, spectrum->data(), &options);
  };
}

} // namespace

Report hot_lists_suite() {
  // In the order of Variant.
  const std::vector<std::string> columns{"plain",       "cutoff",      "shuffled",
                                         "two_threads", "falling_log", "binned"};
  std::vector<std::string> rows;
  for (const auto& [name, lines] : hot_list_sizes) {
    for (const double pressure : {1.0, 1e-3}) {
      rows.push_back(std::string("hot_") + name + (pressure == 1 ? "_broad" : "_narrow"));
      for (std::size_t i = 0; i < columns.size(); ++i) {
        add_workload(rows.back(), columns[i], static_cast<double>(lines),
                     [=, count = lines](const Library& library) {
                       return hot_run(library, count, pressure, static_cast<Variant>(i));
                     });
      }
    }
  }
  return [=] { print_table("Hot lists, ns a line", rows, columns, timing); };
}

} // namespace bench
