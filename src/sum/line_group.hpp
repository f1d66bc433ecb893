// Adds neighbouring lines on the panel tree. Seen from afar they lie at one place, so a single
// search for panels serves them all; each line then covers only what that search has left over.
//
// The searches ignore `part`, which only selects what is written: its points, and the panels that
// start in it. So the sums do not depend on how the grid is cut into parts.
#pragma once

#include "src/sum/line_adder.hpp"
#include "src/sum/panel_tree.hpp"

namespace simdvoigt {

class LineGroup {
public:
  static constexpr std::size_t capacity = 16;
  // A shorter window holds too few panels to repay the search for them.
  static constexpr std::size_t shortest_window = 12 * leaf_size;

  // A part starts at a leaf's first point.
  LineGroup(const Grid& grid, const LineAdder& adder, PanelTree& tree, Range part)
      : grid_(grid), adder_(adder), backend_(*backend().sums), tree_(tree), part_(part) {}

  // Takes at most `capacity` lines.
  void add(std::span<const Line> lines);

private:
  bool admit(const Line& line);
  void cover(Range members, Range window, const Poles& poles, auto on_points);
  void add_each(Range points);
  void add_points(std::size_t member, Range points) const;

  const Grid& grid_;
  const LineAdder& adder_;
  const SumKernels& backend_;
  PanelTree& tree_;
  Range part_;

  std::size_t size_ = 0;
  std::array<ScaledLine, capacity> lines_{};
  std::array<Range, capacity> windows_{};
  std::array<Poles, capacity> poles_{};
};

} // namespace simdvoigt
