// Threads take parts of the grid, never parts of the list. Every point then adds up its lines in
// the same order, and gets the same bits, for any number of threads. Transposed, it is each line
// that adds up its points, and so threads take parts of the list.
#include "src/sum/direct.hpp"

namespace simdvoigt {
namespace {

// Parts differ in their work, so each thread has several to even out the load.
constexpr std::size_t parts_per_thread = 4;

// Of a sample of the lines.
std::size_t mean_window(const Pass& pass, Progress progress) {
  constexpr std::size_t most_samples = 32;
  std::size_t points = 0;
  std::size_t samples = 0;
  pass.sample(pass.lines.count / most_samples + 1, progress, [&](const Shape::Estimate& line) {
    points += line.window;
    ++samples;
    return true;
  });
  return points / samples;
}

// Every part of the grid looks at every line, which only long windows repay. Those also gain from
// parts that stay in the cache while all the lines pass over them.
std::size_t parts_of_grid(const Pass& pass, std::size_t threads, Progress progress) {
  constexpr std::size_t cached_points = 16384;
  constexpr std::size_t points_per_part = 512;
  const std::size_t size = pass.problem.windows->reached().size();
  if (threads == 1 && size < 2 * cached_points) {
    return 1;
  }
  const std::size_t most =
      std::max(size / cached_points, threads == 1 ? 1 : threads * parts_per_thread);
  return std::clamp(mean_window(pass, progress) / points_per_part, threads, most);
}

void add_part(const Pass& pass, Range lines, Range part, Progress progress) {
  constexpr std::size_t lines_per_report = 256;
  Writer writer(pass.problem.spectrum, nullptr);
  pass.work(nullptr, nullptr, writer, progress, [&](Task& task, auto& shape) {
    for (std::size_t i = lines.begin; i < lines.end && task.progress.running();
         i += lines_per_report) {
      const Range some = lines.within({i, i + lines_per_report});
      shape.add_each_alone(pass.lines, some, part, task.progress);
      task.progress.advance(static_cast<double>(some.size()) / static_cast<double>(lines.size()));
    }
  });
}

} // namespace

void sum_directly(const Pass& pass, Progress progress) {
  const Range reached = pass.problem.windows->reached();
  const Range lines{0, pass.lines.count};
  const std::size_t threads =
      thread_count(pass.most_threads, pass.costs().at_point * static_cast<double>(reached.size()) *
                                          static_cast<double>(lines.size()));
  const bool by_lines = pass.problem.is_transposed();
  const Range whole = by_lines ? lines : reached;
  const std::size_t part_size =
      by_lines ? (lines.size() - 1) / (threads == 1 ? 1 : threads * parts_per_thread) + 1
               : ((reached.size() - 1) / parts_of_grid(pass, threads, progress) / leaf_size + 1) *
                     leaf_size;
  const std::size_t parts = (whole.size() + part_size - 1) / part_size;
  run_tasks(parts, threads, progress, [&](std::size_t index, std::size_t) {
    const std::size_t begin = whole.begin + index * part_size;
    const Range part = whole.within({begin, begin + part_size});
    add_part(pass, by_lines ? part : lines, by_lines ? reached : part, progress.one_of(parts));
  });
}

} // namespace simdvoigt
