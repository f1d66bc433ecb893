// A binary tree of panels over a grid, on which far wings are summed at a few nodes and then
// interpolated. A leaf holds leaf_size points, so the tree follows the grid's density; a panel's
// nodes are placed by position, so any spacing works.
#pragma once

#include "kernels/arguments.hpp"
#include "src/sum/grid.hpp"

#include <array>
#include <cstdint>
#include <vector>

namespace simdvoigt {

inline constexpr std::size_t leaf_size = 32;

// What decides whether a panel lies in a line's far wing.
struct Pole {
  double center;
  double height2; // the square of the Lorentz half-width
  double core2;   // the square of the distance from the pole within which no panel may reach
};

class PanelTree {
public:
  // Positions are squared, so they stay below this.
  static constexpr double largest_position = 1e150;

  explicit PanelTree(const Grid& grid);

  [[nodiscard]] const Panel* panels() const { return panels_.data(); }
  [[nodiscard]] NodeValues* sums() { return sums_.data(); }

  // Covers a window with the largest panels that lie wholly inside it and in the far wing, and
  // calls on_panel(index) for each, and on_points(Range) for each stretch that is left over.
  //
  // Only the share of `part` is reported: its points, and the panels that start in it. A part
  // starts at a leaf's first point. Since every child of a usable panel is usable, rounding
  // included, the cover is the same however the grid is cut into parts.
  void cover(Range window, Range part, const Pole& pole, auto on_panel, auto on_points) const;

  // Adds the panels' polynomials to the spectrum, within a part.
  void interpolate(Range part, double* spectrum) const;

private:
  using Polynomial = std::array<double, node_count>;

  struct Bounds {
    double low, high;
    double clearance2; // the square of the least distance from a pole
  };

  [[nodiscard]] bool in_far_wing(std::size_t index, const Pole& pole) const {
    const Bounds& bounds = bounds_[index];
    const double gap = std::max(std::max(bounds.low - pole.center, pole.center - bounds.high), 0.0);
    return gap * gap + pole.height2 >= std::max(bounds.clearance2, pole.core2);
  }

  // The panel of 2^level leaves that holds a leaf.
  [[nodiscard]] std::size_t above(std::size_t leaf, int level) const {
    return level_start_[level] + (leaf >> level);
  }

  void descend(std::size_t leaf, int level, const Panel& parent, const Polynomial& inherited,
               Range part, double* spectrum) const;

  const Grid& grid_;
  int top_ = 0;
  std::array<std::size_t, 64> level_start_{};
  std::vector<Bounds> bounds_;
  std::vector<Panel> panels_;
  std::vector<NodeValues> sums_;
};

inline void PanelTree::cover(Range window, Range part, const Pole& pole, auto on_panel,
                             auto on_points) const {
  // The whole leaves in the window. The panels at the grid's end may be short of leaves.
  const std::size_t first = (window.begin + leaf_size - 1) / leaf_size;
  const std::size_t end = window.end == grid_.size() ? SIZE_MAX : window.end / leaf_size;
  const auto usable = [&](std::size_t start, int level) {
    return start + (std::size_t{1} << level) <= end && in_far_wing(above(start, level), pole);
  };

  Range left = window.within(part);
  std::size_t leaf = std::max(first, part.begin / leaf_size);
  int level = 0;
  // A panel that starts in an earlier part may reach into this one.
  for (; level < top_; ++level) {
    const std::size_t start = leaf >> (level + 1) << (level + 1);
    if (start < first || leaf * leaf_size >= left.end || !usable(start, level + 1)) {
      break;
    }
  }
  if (leaf >> level << level != leaf) {
    leaf = ((leaf >> level) + 1) << level;
    left.begin = leaf * leaf_size;
  }

  // `leaf` is a multiple of 2^level throughout.
  while (leaf * leaf_size < left.end) {
    if (usable(leaf, level)) {
      while ((leaf >> level) % 2 == 0 && level < top_ && usable(leaf, level + 1)) {
        ++level;
      }
      if (left.begin < leaf * leaf_size) {
        on_points(Range{left.begin, leaf * leaf_size});
      }
      on_panel(above(leaf, level));
      leaf += std::size_t{1} << level;
      left.begin = leaf * leaf_size;
    } else if (level > 0) {
      --level;
    } else {
      ++leaf;
    }
  }
  if (left.begin < left.end) {
    on_points(left);
  }
}

} // namespace simdvoigt
