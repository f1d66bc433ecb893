#include "src/sum/panel_tree.hpp"

#include "src/backends/backend.hpp"

#include <bit>

namespace simdvoigt {

PanelTree::PanelTree(const Grid& grid) : grid_(grid), kernels_(*backend().sums) {
  const std::size_t last_leaf = (grid.size() - 1) / leaf_size;
  for (; last_leaf >> top_ != 0; ++top_) {
    level_start_[top_ + 1] = index(last_leaf, top_) + 1;
  }
  states_.resize(level_start_[top_] + 1);
  sums_.reset(new double[states_.size() * node_count]);
}

std::size_t PanelTree::bytes_for(const Grid& grid) {
  const std::size_t leaves = grid.size() / leaf_size + 1;
  return (2 * leaves + std::bit_width(leaves)) * (node_count * sizeof(double) + 1);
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
  const Range whole = range(leaf, level);
  const Range own = whole.within(part);
  if (own.empty()) {
    return;
  }
  const std::size_t panel = index(leaf, level);
  PanelPolynomial polynomial;
  if ((states_[panel] & holds_values) != 0) {
    polynomial.panel = panel_over(grid_.span(whole));
    kernels_.fit_panel(&sums_[panel * node_count], inherited, polynomial);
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
