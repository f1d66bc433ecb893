#include "src/sum/grid/panel_tree.hpp"

#include "src/backends/backend.hpp"

#include <bit>

namespace simdvoigt {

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

void PanelTree::close() {
  for (int level = 0; level < top_; ++level) {
    const std::uint8_t* const children = &states_[level_start_[level]];
    std::uint8_t* const parents = &states_[level_start_[level + 1]];
    for (std::size_t i = 0; children + i < parents; ++i) {
      parents[i / 2] |= children[i] != 0 ? values_below : 0;
    }
  }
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
