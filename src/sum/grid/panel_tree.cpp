#include "src/sum/grid/panel_tree.hpp"

#include "src/backends/backend.hpp"
#include "src/parallel/threads.hpp"
#include "src/sum/costs.hpp"

#include <bit>

namespace simdvoigt {
namespace {

// A thread's task is a panel of this level.
constexpr int level_of_part = 9;

void for_each_part(Range reached, int most_threads, Progress progress, auto visit) {
  constexpr std::size_t size = leaf_size << level_of_part;
  const std::size_t first = reached.begin / size;
  const std::size_t parts = (reached.end - 1) / size + 1 - first;
  const std::size_t threads =
      thread_count(most_threads, costs::per_point_in_tree * static_cast<double>(reached.size()));
  run_tasks(parts, threads, progress, [&](std::size_t part, std::size_t) {
    visit(reached.within({(first + part) * size, (first + part + 1) * size}));
    progress.one_of(parts).advance(1);
  });
}

} // namespace

PanelTree::PanelTree(const Grid& grid) : grid_(grid), kernels_(*backend().sums) {
  const std::size_t last_leaf = (grid.size() - 1) / leaf_size;
  for (; last_leaf >> top_ != 0; ++top_) {
    level_start_[top_ + 1] = index(last_leaf, top_) + 1;
  }
  states_.resize(level_start_[top_] + 1);
  sums_.reset(new NodeValues[states_.size()]);
  leaves_.resize(last_leaf + 1);
  for (std::size_t leaf = 0; leaf <= last_leaf; ++leaf) {
    leaves_[leaf] = grid.span(range(leaf, 0));
  }
}

std::size_t PanelTree::bytes_for(const Grid& grid) {
  const std::size_t leaves = grid.size() / leaf_size + 1;
  return (2 * leaves + std::bit_width(leaves)) * (sizeof(NodeValues) + 1) +
         leaves * sizeof(Interval);
}

void PanelTree::clear(Range reached) {
  for (int level = 0; level <= top_; ++level) {
    const Range panels = panels_over(reached, level);
    std::fill_n(&states_[panels.begin], panels.size(), 0);
  }
}

void PanelTree::interpolate(Range reached, double* spectrum, int most_threads, Progress progress) {
  for (int level = 0; level < top_; ++level) {
    // A stale neighbour of the part can only send the descent a level deeper than it need go.
    const Range parents = panels_over(reached, level + 1);
    std::uint8_t* const states = &states_[parents.begin];
    const std::uint8_t* const children =
        &states_[level_start_[level] + 2 * (parents.begin - level_start_[level + 1])];
    for (std::size_t i = 0; i < parents.size(); ++i) {
      states[i] |= (children[2 * i] | children[2 * i + 1]) != 0 ? values_below : 0;
    }
  }
  for_each_part(reached, most_threads, progress,
                [&](Range part) { descend(0, top_, nullptr, part, spectrum); });
}

void PanelTree::weigh(Range reached, const double* weights, int most_threads, Progress progress) {
  // Only the panels that lie wholly within a part get their weights from it.
  const auto weigh_levels = [&](Range part, int lowest, int highest) {
    for (int level = lowest; level <= std::min(highest, top_); ++level) {
      const std::size_t step = std::size_t{1} << level;
      for (std::size_t leaf = (part.begin / leaf_size + step - 1) / step * step;
           leaf < leaves_.size() && range(leaf, level).end <= part.end; leaf += step) {
        weigh_panel(leaf, level, weights);
      }
    }
  };
  for_each_part(reached, most_threads, progress,
                [&](Range part) { weigh_levels(part, 0, level_of_part); });
  if (progress.running()) {
    weigh_levels(reached, level_of_part + 1, top_);
  }
}

// A leaf weighs its points or bins, and any other panel the nodes of its children.
void PanelTree::weigh_panel(std::size_t leaf, int level, const double* weights) {
  const Panel panel = panel_over(span(leaf, level));
  double sums[node_count] = {};
  if (level == 0) {
    const Range own = range(leaf, 0);
    const double direction = grid_.direction();
    (grid_.is_binned() ? kernels_.weigh_polynomial_in_bins : kernels_.weigh_polynomial_at_points)(
        sums, {direction * panel.middle, direction / panel.half_width}, grid_.data() + own.begin,
        own.size(), weights + own.begin);
  } else {
    for (const std::size_t first : {leaf, leaf + (std::size_t{1} << (level - 1))}) {
      if (first < leaves_.size()) {
        const Panel child = panel_over(span(first, level - 1));
        kernels_.weigh_polynomial_at_points(
            sums,
            {(panel.middle - child.middle) / child.half_width, child.half_width / panel.half_width},
            panel_nodes, node_count, this->weights(index(first, level - 1)));
      }
    }
  }
  kernels_.weigh_nodes(sums, sums_[index(leaf, level)].at);
}

// `inherited` is the sum of the ancestors' polynomials, or null if they have none.
void PanelTree::descend(std::size_t leaf, int level, const PanelPolynomial* inherited, Range part,
                        double* spectrum) const {
  const Range own = range(leaf, level).within(part);
  if (own.empty()) {
    return;
  }
  const std::size_t panel = index(leaf, level);
  // The next panel of this level is the next to be read there.
  prefetch(std::min(panel + 1, states_.size() - 1));
  PanelPolynomial polynomial;
  if ((states_[panel] & holds_values) != 0) {
    polynomial.panel = panel_over(span(leaf, level));
    kernels_.fit_panel(sums_[panel].at, inherited, polynomial);
    inherited = &polynomial;
  }
  if ((states_[panel] & values_below) != 0) {
    descend(leaf, level - 1, inherited, part, spectrum);
    descend(leaf + (std::size_t{1} << (level - 1)), level - 1, inherited, part, spectrum);
  } else if (inherited != nullptr) {
    (grid_.is_binned() ? kernels_.add_panel_in_bins : kernels_.add_panel_at_points)(
        *inherited, grid_.data() + own.begin, grid_.direction(), own.size(), spectrum + own.begin);
  }
}

} // namespace simdvoigt
