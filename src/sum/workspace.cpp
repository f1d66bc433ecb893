#include "src/sum/workspace.hpp"

namespace simdvoigt {
namespace {

// The scratch memory that a sum of plain Voigt lines allows itself, for each line and each point.
constexpr std::size_t bytes_each = 16;

constexpr std::size_t least_journal = 4 << 10;
constexpr std::size_t most_journal = 512 << 10;
constexpr std::size_t bytes_per_thread = 1 << 10; // for the standard library

BatchSizes batch_sizes_for(const Problem& problem) {
  BatchSizes sizes;
  for (const LineKind kind : line_kinds) {
    if (problem.kinds.has(kind)) {
      const Pass whole{problem, kind, {problem.lines.count}, 1};
      const std::size_t size = batch_size_of(whole);
      sizes.lines = std::max(sizes.lines, size);
      sizes.terms = whole.term_count() > 0 ? size : sizes.terms;
      sizes.ht_lines = whole.is_voigt() ? sizes.ht_lines : size;
    }
  }
  sizes.cutoffs = problem.windows->has_cutoffs() ? sizes.lines : 0;
  sizes.pedestals = problem.windows->subtracts_pedestal() ? sizes.lines : 0;
  return sizes;
}

} // namespace

std::size_t batch_size_of(const Pass& pass) {
  return costs::batch_size(pass.lines.count, pass.problem.windows->reached().size(),
                           pass.is_voigt() ? Batch::largest_capacity : HtShape::largest_batch);
}

void Workspace::reserve(const Problem& problem, int most_threads) {
  const Grid& grid = problem.grid();
  const std::size_t lines = problem.lines.count;
  const BatchSizes sizes = batch_sizes_for(problem);
  const bool is_plain = sizes.terms == 0 && sizes.ht_lines == 0;
  const double cost = (is_plain ? costs::voigt : costs::derivative).in_tree;
  threads = std::min(thread_count(most_threads, cost * static_cast<double>(lines)),
                     (lines - 1) / (sizes.ht_lines > 0 ? sizes.ht_lines : sizes.lines) + 1);
  std::size_t journal = most_journal / 2;
  if (is_plain) {
    const std::size_t allowed =
        bytes_each * grid.size() + (bytes_each - ListOrder::bytes_per_line) * lines;
    const std::size_t room = allowed - std::min(allowed, PanelTree::bytes_for(grid));
    const std::size_t own = sizes.bytes() + bytes_per_thread;
    constexpr std::size_t journals = OrderedWrites::journals_per_thread;
    threads = std::clamp<std::size_t>(room / (own + journals * least_journal), 1, threads);
    journal = threads == 1 ? 0 : std::min((room / threads - own) / journals, most_journal);
  }

  if (!tree) {
    tree.emplace(grid);
  }
  const std::size_t writers = problem.is_transposed() ? 1 : threads;
  if (!writes || (writers > 1 && !writes->has_room(writers, journal))) {
    writes.emplace(writers, journal);
  }
  if (!batches.empty() && !batches.back().sizes().holds(sizes)) {
    batches.clear();
  }
  batches.reserve(threads);
  while (batches.size() < threads) {
    batches.emplace_back(sizes);
  }
}

} // namespace simdvoigt
