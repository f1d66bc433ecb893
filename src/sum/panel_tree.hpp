// A binary tree of panels over a grid, on which far wings are summed at a few nodes and then
// interpolated. A leaf holds leaf_size points, so the tree follows the grid's density; a panel's
// nodes are placed by position, so any spacing works.
#pragma once

#include "kernels/lines/panels.hpp"
#include "src/sum/grid.hpp"

#include <array>
#include <cstdint>
#include <vector>

namespace simdvoigt {

inline constexpr std::size_t leaf_size = 32;

// Bounds on the poles, center + i·lorentz_hwhm, of one line or of several.
struct Poles {
  double low, high; // the least and the greatest centre
  double height2;   // the square of the least Lorentz half-width
  double core2;     // the square of the distance from a pole at which its far wing starts

  // The square of the least distance from a pole to a stretch of the real axis.
  [[nodiscard]] double distance2(double from, double to) const {
    const double gap = std::max(std::max(from - high, low - to), 0.0);
    return gap * gap + height2;
  }

  void include(const Poles& other) {
    *this = {std::min(low, other.low), std::max(high, other.high), std::min(height2, other.height2),
             std::max(core2, other.core2)};
  }
};

class PanelTree {
public:
  // Positions are squared, so they stay below this.
  static constexpr double largest_position = 1e150;

  explicit PanelTree(const Grid& grid);

  [[nodiscard]] const Panel* panels() const { return panels_.data(); }
  [[nodiscard]] NodeValues* sums() { return sums_.data(); }

  // Covers a window with the largest panels that lie wholly inside it and in the far wings. Calls
  // on_panel(index, first point) for each, and on_points(Range) for each stretch that is left over.
  void cover(Range window, const Poles& poles, auto on_panel, auto on_points) const;

  // Adds the panels' polynomials to the spectrum, within a part.
  void interpolate(Range part, double* spectrum) const;

private:
  using Polynomial = std::array<double, node_count>;

  struct Bounds {
    double low, high;
    double clearance2; // the square of the least distance from a pole
  };

  [[nodiscard]] bool in_far_wing(std::size_t index, const Poles& poles) const {
    const Bounds& bounds = bounds_[index];
    return poles.distance2(bounds.low, bounds.high) >= std::max(bounds.clearance2, poles.core2);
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

inline void PanelTree::cover(Range window, const Poles& poles, auto on_panel,
                             auto on_points) const {
  // The end of the whole leaves in the window. The panels at the grid's end may be short of leaves.
  const std::size_t end = window.end == grid_.size() ? SIZE_MAX : window.end / leaf_size;
  const auto usable = [&](std::size_t start, int level) {
    return start + (std::size_t{1} << level) <= end && in_far_wing(above(start, level), poles);
  };

  Range left = window;
  std::size_t leaf = (window.begin + leaf_size - 1) / leaf_size;
  int level = 0;
  // `leaf` is a multiple of 2^level throughout.
  while (leaf * leaf_size < left.end) {
    if (usable(leaf, level)) {
      while ((leaf >> level) % 2 == 0 && level < top_ && usable(leaf, level + 1)) {
        ++level;
      }
      if (left.begin < leaf * leaf_size) {
        on_points(Range{left.begin, leaf * leaf_size});
      }
      on_panel(above(leaf, level), leaf * leaf_size);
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
