// Threads take parts of the grid, never parts of the list. Every point and every panel then adds
// up its lines in the same order, and gets the same bits, for any number of threads.
#include "src/sum/schedule.hpp"

#include "src/sum/line_group.hpp"
#include "src/sum/parallel.hpp"

#include <numeric>

namespace simdvoigt {
namespace {

// Building a tree and interpolating it costs as much as this many lines over the whole grid.
constexpr std::size_t tree_cost_in_lines = 10;
// Starting a thread costs as much as a small share of this many line-points.
constexpr double least_work_per_thread = 2e5;
// Components of the grid differ in their lines, so each thread has several to even out the load.
constexpr std::size_t parts_per_thread = 4;

std::size_t leaf_count(const Grid& grid) { return (grid.size() + leaf_size - 1) / leaf_size; }

std::size_t thread_count(int wanted, const Grid& grid, std::size_t lines) {
  const double work = static_cast<double>(grid.size()) * static_cast<double>(lines);
  if (wanted == 1 || work < 2 * least_work_per_thread) {
    return 1;
  }
  const double most = wanted > 0 ? wanted : std::max(std::thread::hardware_concurrency(), 1U);
  return std::min(static_cast<std::size_t>(std::min(most, work / least_work_per_thread)),
                  leaf_count(grid));
}

// Calls task(Range) for equal parts of the grid, each of whole leaves.
void for_equal_parts(const Grid& grid, std::size_t threads, std::size_t least_parts, auto task) {
  const std::size_t wanted = std::max(least_parts, threads == 1 ? 1 : threads * parts_per_thread);
  const std::size_t size = (leaf_count(grid) + wanted - 1) / wanted * leaf_size;
  run_tasks((grid.size() + size - 1) / size, threads, [&](std::size_t part) {
    task(Range{part * size, std::min((part + 1) * size, grid.size())});
  });
}

// Into how many parts a direct sum cuts the grid, so that each stays in the cache while all the
// lines pass over it. Every part looks at every line, which only long windows repay.
std::size_t cached_parts(const Grid& grid, std::span<const Line> lines, const LineAdder& adder) {
  constexpr std::size_t cached_points = 16384;
  constexpr std::size_t points_per_look = 512;
  constexpr std::size_t samples = 32;
  if (grid.size() < 2 * cached_points) {
    return 1;
  }
  std::size_t points = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const Line& line = lines[i * lines.size() / samples];
    points += is_ordinary(line) ? adder.window(line).size() : 0;
  }
  return std::min(grid.size() / cached_points, points / samples / points_per_look);
}

bool tree_pays(const Grid& grid, std::span<const Line> lines, const LineAdder& adder) {
  if (grid.size() < LineGroup::shortest_window || lines.size() <= tree_cost_in_lines ||
      grid.farthest_from(0) > PanelTree::largest_position) {
    return false;
  }
  std::size_t saved = 0;
  return std::any_of(lines.begin(), lines.end(), [&](const Line& line) {
    const std::size_t points = is_ordinary(line) ? adder.window(line).size() : 0;
    saved += points - std::min(points, LineGroup::shortest_window);
    return saved > tree_cost_in_lines * grid.size();
  });
}

// The lines' indices, roughly in the grid's order, since neighbours share most of their panels.
std::vector<std::size_t> along_grid(const Grid& grid, std::span<const Line> lines) {
  const std::size_t last_bin = std::min(leaf_count(grid), lines.size());
  const auto bin = [&](const Line& line) {
    return static_cast<std::size_t>(grid.fraction(line.center) * static_cast<double>(last_bin));
  };
  std::vector<std::size_t> starts(last_bin + 2);
  for (const Line& line : lines) {
    ++starts[bin(line) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::size_t> order(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    order[starts[bin(lines[i])]++] = i;
  }
  return order;
}

// Where to cut the grid so that each part holds as many lines' centres, since most of a line's
// work lies near there. The cuts rise from 0 to the grid's size.
std::vector<std::size_t> balanced_cuts(const Grid& grid, std::span<const Line> lines,
                                       std::size_t parts) {
  constexpr std::size_t samples_per_part = 256;
  std::vector<std::size_t> centers;
  const std::size_t stride = lines.size() / (samples_per_part * parts) + 1;
  for (std::size_t i = 0; parts > 1 && i < lines.size(); i += stride) {
    const std::size_t index = is_ordinary(lines[i]) ? grid.window(lines[i].center, 0).begin : 0;
    if (index > 0 && index < grid.size()) {
      centers.push_back(index);
    }
  }
  std::sort(centers.begin(), centers.end());
  std::vector<std::size_t> cuts{0};
  for (std::size_t part = 1; part < parts; ++part) {
    const std::size_t cut =
        centers.empty() ? grid.size() / parts * part : centers[centers.size() * part / parts];
    cuts.push_back(cut / leaf_size * leaf_size);
  }
  cuts.push_back(grid.size());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

} // namespace

void sum_lines(std::span<const double> points, std::span<const Line> lines, double* spectrum,
               const SumOptions& options) {
  const Grid grid(points);
  const LineAdder adder(grid, spectrum, options);
  const std::size_t threads = thread_count(options.threads, grid, lines.size());
  if (options.method == SumMethod::direct || options.accuracy == Accuracy::precise ||
      !tree_pays(grid, lines, adder)) {
    for_equal_parts(grid, threads, cached_parts(grid, lines, adder), [&](Range part) {
      for (const Line& line : lines) {
        adder.add(line, part);
      }
    });
    return;
  }
  // Whatever can run out of memory comes before the first write.
  PanelTree tree(grid);
  const std::vector<std::size_t> order = along_grid(grid, lines);
  const std::vector<std::size_t> cuts = balanced_cuts(grid, lines, threads);
  run_tasks(cuts.size() - 1, threads, [&](std::size_t part) {
    LineGroup group(grid, adder, tree, {cuts[part], cuts[part + 1]});
    std::array<Line, LineGroup::capacity> next;
    for (std::size_t start = 0; start < order.size(); start += next.size()) {
      const std::size_t count = std::min(next.size(), order.size() - start);
      for (std::size_t k = 0; k < count; ++k) {
        next[k] = lines[order[start + k]];
      }
      group.add({next.data(), count});
    }
  });
  for_equal_parts(grid, threads, 1, [&](Range part) { tree.interpolate(part, spectrum); });
}

} // namespace simdvoigt
