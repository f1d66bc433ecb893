#include "src/sum/panel_tree.hpp"

namespace simdvoigt {
namespace {

// A panel's nearer end keeps this many panel widths from a line's pole. Eight nodes then give
// 1/distance² within 5e-7, which leaves the sum, with the kernel's 9e-7, well within 2e-6.
constexpr double clearance = 1.8;

// Gives a panel of repeated points a width to divide by. Every line's core is far wider.
constexpr double least_half_width = 1e-150;

// Row k holds the coefficients of the polynomial that is 1 at node k and 0 at the others.
constexpr auto lagrange = [] {
  std::array<std::array<double, node_count>, node_count> rows{};
  for (int k = 0; k < node_count; ++k) {
    rows[k][0] = 1;
    for (int other = 0; other < node_count; ++other) {
      for (int power = node_count - 1; other != k && power >= 0; --power) {
        const double shifted = power > 0 ? rows[k][power - 1] : 0;
        rows[k][power] =
            (shifted - panel_nodes[other] * rows[k][power]) / (panel_nodes[k] - panel_nodes[other]);
      }
    }
  }
  return rows;
}();

double evaluate(const std::array<double, node_count>& polynomial, double at) {
  double sum = polynomial.back();
  for (int power = node_count - 2; power >= 0; --power) {
    sum = sum * at + polynomial[power];
  }
  return sum;
}

} // namespace

PanelTree::PanelTree(const Grid& grid) : grid_(grid) {
  const std::size_t last_leaf = (grid.size() - 1) / leaf_size;
  for (; last_leaf >> top_ != 0; ++top_) {
    level_start_[top_ + 1] = above(last_leaf, top_) + 1;
  }
  const std::size_t count = level_start_[top_] + 1;
  bounds_.reserve(count);
  panels_.reserve(count);
  sums_.resize(count);
  for (int level = 0; level <= top_; ++level) {
    const std::size_t points = leaf_size << level;
    for (std::size_t begin = 0; begin < grid.size(); begin += points) {
      const auto [low, high] =
          std::minmax({grid[begin], grid[std::min(begin + points, grid.size()) - 1]});
      const double middle = (low + high) / 2;
      const double distance = clearance * (high - low);
      bounds_.push_back({low, high, distance * distance});
      panels_.push_back({middle, std::max({high - middle, middle - low, least_half_width})});
    }
  }
}

void PanelTree::interpolate(Range part, double* spectrum) const {
  descend(0, top_, panels_.back(), {}, part, spectrum);
}

// `inherited` is the sum of the ancestors' polynomials, in the parent's coordinate from -1 to 1.
void PanelTree::descend(std::size_t leaf, int level, const Panel& parent,
                        const Polynomial& inherited, Range part, double* spectrum) const {
  const Range points = Range{leaf * leaf_size, (leaf + (1ULL << level)) * leaf_size}.within(part);
  if (points.size() == 0) {
    return;
  }
  const Panel panel = panels_[above(leaf, level)];
  const double shift = (panel.middle - parent.middle) / parent.half_width;
  const double stretch = panel.half_width / parent.half_width;
  NodeValues values = sums_[above(leaf, level)];
  for (int k = 0; k < node_count; ++k) {
    values.at[k] += evaluate(inherited, shift + stretch * panel_nodes[k]);
  }
  Polynomial polynomial{};
  for (int k = 0; k < node_count; ++k) {
    for (int power = 0; power < node_count; ++power) {
      polynomial[power] += values.at[k] * lagrange[k][power];
    }
  }
  if (level > 0) {
    descend(leaf, level - 1, panel, polynomial, part, spectrum);
    descend(leaf + (1ULL << (level - 1)), level - 1, panel, polynomial, part, spectrum);
    return;
  }
  const double per_unit = 1 / panel.half_width;
  const double* const grid = grid_.data();
  for (std::size_t i = points.begin; i < points.end; ++i) {
    spectrum[i] += evaluate(polynomial, (grid[i] - panel.middle) * per_unit);
  }
}

} // namespace simdvoigt
