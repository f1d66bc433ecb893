#include "src/sum/summation.hpp"

#include "src/sum/direct.hpp"
#include "src/sum/multipole/far_field.hpp"
#include "src/sum/near/voigt_cells.hpp"

namespace simdvoigt {
namespace {

// Costs of the tree's method, in evaluations of one line at one point.
constexpr double cost_of_tree = 4000;
constexpr double cost_per_point = 6;
constexpr double cost_per_line = 300;
constexpr double cost_per_line_when_dense = 50;

// The scratch memory that a sum allows itself, in bytes for each line and each point.
constexpr std::size_t bytes_each = 16;

// Clusters end with a batch, so a dense list has long ones: about the lines of a thousand points.
// A batch is also a thread's task, and its memory counts against the list's.
std::size_t batch_size_for(std::size_t lines, std::size_t points) {
  constexpr std::size_t least = 128;
  const double dense = 1024 * static_cast<double>(lines) / static_cast<double>(points);
  const std::size_t wanted = std::max(std::size_t(std::min(dense, 1e9)), lines / 256);
  const std::size_t affordable = (lines + points) / 32;
  return std::min({std::max(std::min(wanted, affordable), least), Batch::largest_capacity, lines});
}

// Copies the lines of a range that the tree takes, and adds them. Returns whether any goes direct.
bool add_batch(const Windows& windows, const Selection lines, Range range, const Routing routing,
               Batch& batch, const PanelTree& tree, Writer& writer, Progress& progress) {
  // Lines that cannot be merged would keep their neighbours from it, so they go to the far end.
  std::size_t front = 0;
  std::size_t back = batch.capacity();
  bool any_direct = false;
  const LineArrays to = batch.lines({0, back});
  const double direction = windows.grid().direction();
  for (std::size_t i = range.begin; i < range.end; ++i) {
    lines.prefetch_after(i);
    const Line line = lines[i];
    const Routing::Route route = routing(line);
    if (route != Routing::tree) {
      any_direct |= route == Routing::direct;
      continue;
    }
    const bool merges = line.lorentz_hwhm >= 2 * least_merged_y * line.doppler_hwhm;
    const std::size_t place = merges ? front++ : --back;
    to.center[place] = direction * line.center;
    to.strength[place] = line.strength;
    to.doppler_hwhm[place] = line.doppler_hwhm;
    to.lorentz_hwhm[place] = line.lorentz_hwhm;
  }
  Samples samples(windows.grid(), &tree, writer, progress);
  VoigtCells cells(windows, batch, samples, writer, progress);
  FarField far_field(windows, batch, samples, cells);
  far_field.add({0, front});
  far_field.add({back, batch.capacity() - back});
  return any_direct;
}

} // namespace

Summation::Workspace::Workspace(const Grid& grid, std::size_t most_lines, std::size_t batch_size,
                                std::size_t threads, std::size_t bytes_per_journal)
    : tree(grid), order(grid, most_lines, batch_size, threads), writes(threads, bytes_per_journal) {
  batches.reserve(threads);
  while (batches.size() < threads) {
    batches.emplace_back(batch_size);
  }
}

Summation::Summation(const Grid& grid, std::size_t most_lines, const SumOptions& options)
    : grid_(grid), most_lines_(most_lines), options_(options), windows_(grid, options) {}

void Summation::add(const Selection& lines, double* spectrum, Progress progress) {
  if (!tree_pays(lines)) {
    add_directly(windows_, lines, nullptr, options_.accuracy, options_.threads, spectrum, progress);
    return;
  }
  ListOrder& order = workspace().order;
  const double sorting = order.needs_sorting(lines) ? 0.2 : 0;
  const Selection ordered = sorting > 0 ? order.sort(lines, progress.part(sorting)) : lines;
  const Routing routing(windows_, lines.count);
  const bool any_direct = add_batches(ordered, routing, spectrum, progress.part(0.9 - sorting));
  interpolate_tree(grid_, workspace().tree, options_.threads, spectrum, progress.part(0.02));
  if (any_direct) {
    const auto threads = static_cast<int>(workspace().batches.size());
    add_directly(windows_, lines, &routing, options_.accuracy, threads, spectrum,
                 progress.part(0.08));
  } else {
    progress.advance(0.08);
  }
}

void Summation::reserve() {
  if (may_use_tree()) {
    workspace().order.reserve();
  }
}

bool Summation::may_use_tree() const {
  return options_.method == SumMethod::automatic && options_.accuracy == Accuracy::standard &&
         grid_.is_squarable();
}

// It stops at the first lines of a sample that show a gain.
bool Summation::tree_pays(const Selection& lines) const {
  const double per_point = grid_.is_binned() ? 8 : 1;
  const auto points = static_cast<double>(grid_.size());
  const double outlay = cost_of_tree + cost_per_point * points;
  if (!may_use_tree() || static_cast<double>(lines.count) * points * per_point <= outlay) {
    return false;
  }
  const bool dense = lines.count / Routing::lines_per_point_when_dense >= grid_.size();
  const double per_line = grid_.is_binned() ? 0 : dense ? cost_per_line_when_dense : cost_per_line;
  const std::size_t stride =
      std::max(std::min<std::size_t>(lines.count / 256, 16), lines.count / (std::size_t{1} << 16)) |
      1;
  const Routing routing(windows_, lines.count);
  double saved = 0;
  for (std::size_t i = 0; i < lines.count && saved <= outlay; i += stride) {
    const Line line = lines[i];
    if (routing(line) == Routing::tree) {
      const double direct = per_point * static_cast<double>(windows_.window(line).size());
      saved += std::max(direct - per_line, 0.0) * static_cast<double>(stride);
    }
  }
  return saved > outlay;
}

// The threads are as many as the memory allows. Nothing that shows in the bits depends on them.
Summation::Workspace& Summation::workspace() {
  if (workspace_) {
    return *workspace_;
  }
  constexpr std::size_t least_journal = 4 << 10;
  constexpr std::size_t most_journal = 512 << 10;
  constexpr std::size_t bytes_per_thread = 1 << 10; // for the standard library
  const std::size_t batch_size = batch_size_for(most_lines_, grid_.size());
  const std::size_t allowed =
      bytes_each * grid_.size() + (bytes_each - ListOrder::bytes_per_line) * most_lines_;
  const std::size_t room = allowed - std::min(allowed, PanelTree::bytes_for(grid_));
  const std::size_t own = Batch::bytes_for(batch_size) + bytes_per_thread;
  const std::size_t threads = std::clamp<std::size_t>(
      room / (own + OrderedWrites::journals_per_thread * least_journal), 1,
      thread_count(options_.threads, cost_per_line * static_cast<double>(most_lines_)));
  const std::size_t journal =
      threads == 1
          ? 0
          : std::min((room / threads - own) / OrderedWrites::journals_per_thread, most_journal);
  return workspace_.emplace(grid_, most_lines_, batch_size, threads, journal);
}

// Returns whether any line was left for the direct method.
bool Summation::add_batches(const Selection& lines, const Routing& routing, double* spectrum,
                            Progress progress) {
  Workspace& space = workspace();
  const std::size_t size = space.batches.front().capacity();
  const std::size_t count = (lines.count + size - 1) / size;
  std::atomic<bool> any_direct = false;
  const auto task = [&](std::size_t index, std::size_t worker, Writer& writer) {
    Progress own = progress.one_of(count);
    if (add_batch(windows_, lines, {index * size, std::min((index + 1) * size, lines.count)},
                  routing, space.batches[worker], space.tree, writer, own)) {
      any_direct = true;
    }
    own.advance(1);
  };
  space.tree.clear();
  space.writes.run(count, spectrum, space.tree, progress, std::ref(task));
  return any_direct;
}

void interpolate_tree(const Grid& grid, PanelTree& tree, int most_threads, double* spectrum,
                      Progress progress) {
  constexpr std::size_t part_size = 512 * leaf_size;
  tree.close();
  const std::size_t parts = (grid.size() + part_size - 1) / part_size;
  const std::size_t threads =
      thread_count(most_threads, cost_per_point * static_cast<double>(grid.size()));
  run_tasks(parts, threads, progress, [&](std::size_t part, std::size_t) {
    tree.interpolate({part * part_size, (part + 1) * part_size}, spectrum);
    progress.one_of(parts).advance(1);
  });
}

} // namespace simdvoigt
