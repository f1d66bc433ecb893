#include "src/sum/multipole/ends.hpp"

#include "src/sum/multipole/running_sum.hpp"
#include "src/sum/multipole/stretch.hpp"

namespace simdvoigt {

bool WindowEnds::suits(Range fringe, double side) const {
  if (fringe.empty()) {
    return true;
  }
  const Interval span = grid_.span(fringe);
  const double gap = side > 0 ? span.low - bounds_.center.high : bounds_.center.low - span.high;
  return wings_begin_by(gap, bounds_, task_.margin) &&
         extent(bounds_.center) <= costs::widest_with_shared_ends * gap;
}

void WindowEnds::add_if_they_suit(GroupWindows& windows, const FarZones& ancestors) {
  // A window of whole leaves spares the multipole single points.
  GroupWindows aligned = windows;
  if (const Range every = windows.every; every.size() >= 64 * leaf_size) {
    const Range leaves{windows.below().empty() ? every.begin
                                               : (every.begin / leaf_size + 1) * leaf_size,
                       windows.above().empty() ? every.end : every.end / leaf_size * leaf_size};
    aligned.every = hull(leaves, hull(ancestors.left, ancestors.right));
  }
  for (const GroupWindows chosen : {aligned, windows}) {
    if (suits(chosen.below(), -1) && suits(chosen.above(), 1)) {
      add_fringe({chosen.below(), -1});
      add_fringe({chosen.above(), 1});
      windows = {chosen.every, chosen.every};
      return;
    }
  }
}

double WindowEnds::parts_that_would_suit(double cutoff) const {
  // The gap is the cutoff less the group's own width.
  constexpr double share = costs::widest_with_shared_ends / (1 + costs::widest_with_shared_ends);
  if (!wings_begin_by((1 - share) * cutoff, bounds_, task_.margin)) {
    return 1;
  }
  const double most = static_cast<double>(lines_.count) / (2 * costs::fewest_with_shared_ends);
  const double parts = 1.2 * extent(bounds_.center);
  return parts < most * share * cutoff ? std::ceil(parts / (share * cutoff)) : 1;
}

void WindowEnds::add_singly(Range range) {
  for (std::size_t i = 0; i < lines_.count && !range.empty(); ++i) {
    const double center = lines_.center[i];
    const Range own =
        grid_.within_any({center, center}, batch_.cutoffs[lines_.place[i]]).within(range);
    if (!own.empty()) {
      shape_.add_member(lines_, i, own);
    }
  }
}

void WindowEnds::add_fringe(const Fringe& fringe) {
  const Range range = fringe.range;
  if (range.empty()) {
    return;
  }
  // Finding the ends would otherwise wait for the points one by one.
  for (std::size_t i = range.begin; i < range.end && range.size() < 64 * lines_.count; i += 8) {
    __builtin_prefetch(grid_.data() + i);
  }
  const SortedEnds sorted = sort_ends(grid_, fringe, batch_, group_, bounds_.center);
  std::span<const End> ends = sorted.by_depth;
  for (std::size_t depth = 0; depth < range.size() && task_.progress.running();) {
    const Range depths{depth, end_of_stretch(fringe, depth)};
    if (depths.empty()) { // This bin is too wide for a polynomial.
      add_singly(fringe.at_depths({depth, depth + 1}));
      ++depth;
      continue;
    }
    // In bins, a line also has a part of the one at its depth.
    const End first = end_at(depth + (grid_.is_binned() ? 0 : 1), 0);
    ends = {std::lower_bound(ends.begin(), ends.end(), first), ends.end()};
    RunningSum sum(task_, shape_, group_, fringe, sorted.in_group_order,
                   stretch_over(grid_.span(fringe.at_depths(depths)), bounds_));
    task_.problem.is_transposed() ? sum.weigh(ends, depths) : sum.add(ends, depths);
    task_.progress.spend(16 * ends.size() + depths.size());
    depth = depths.end;
  }
}

// Of the longest one that starts at a depth.
std::size_t WindowEnds::end_of_stretch(const Fringe& fringe, std::size_t depth) const {
  const auto fits = [&](std::size_t end) {
    return is_one_stretch(grid_.span(fringe.at_depths({depth, end})), bounds_);
  };
  std::size_t low = depth;
  std::size_t high = fringe.range.size();
  if (fits(high)) {
    return high;
  }
  while (high - low > 1) {
    const std::size_t end = low + (high - low) / 2;
    (fits(end) ? low : high) = end;
  }
  return low;
}

} // namespace simdvoigt
