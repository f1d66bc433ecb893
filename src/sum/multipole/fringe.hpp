// The points or bins on one side of a group where some of its windows have ended and others not.
#pragma once

#include "src/sum/grid/grid.hpp"
#include "src/sum/multipole/batch.hpp"

namespace simdvoigt {

// A line's index in its group, below its depth: how many of the fringe's points or whole bins it
// covers.
using End = std::uint64_t;
inline constexpr int end_index_bits = 16;
inline End end_at(std::size_t depth, std::size_t index) {
  return End{depth} << end_index_bits | index;
}
inline std::size_t depth_of(End end) { return end >> end_index_bits; }
inline std::size_t index_of(End end) { return end & ((1U << end_index_bits) - 1); }

struct Fringe {
  Range range;
  double side; // 1 above the lines, and -1 below them

  [[nodiscard]] Range at_depths(Range depths) const {
    return side > 0 ? Range{range.begin + depths.begin, range.begin + depths.end}
                    : Range{range.end - depths.end, range.end - depths.begin};
  }
};

struct SortedEnds {
  std::span<const End> by_depth; // in the batch's memory
  bool in_group_order;           // or its reverse
};

SortedEnds sort_ends(const Grid& grid, const Fringe& fringe, Batch& batch, const Group& group,
                     Interval centers);

} // namespace simdvoigt
