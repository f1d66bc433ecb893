#include "src/sum/multipole/far_field.hpp"

namespace simdvoigt {
namespace {

GroupWindows windows_within(Range part, const Grid& grid, Interval centers, Interval cutoffs) {
  const Range every = grid.within_all(centers, cutoffs.low);
  const std::size_t begin = std::clamp(every.begin, part.begin, part.end);
  return {grid.within_any(centers, cutoffs.high).within(part),
          {begin, std::clamp(every.end, begin, part.end)}};
}

// Cutoffs that all fall short of a part of the grid, or that all pass it, do the same. Those
// below the normal numbers count as one, since the classes of a sort need an exponent.
Interval cutoffs_that_differ(Interval cutoffs, Interval part, Interval centers) {
  const double nearest = std::max(
      {part.low - centers.high, centers.low - part.high, std::numeric_limits<double>::min()});
  const double farthest = std::max(part.high - centers.low, centers.high - part.low);
  return {std::max(cutoffs.low, nearest), std::min(cutoffs.high, farthest)};
}

} // namespace

void FarField::add(const Group& group) {
  if (group.count > 0) {
    visit(group, {task_.windows.reached(), task_.windows.has_cutoffs(), {}, nullptr, 0});
  }
}

// Settles the ends of the group's windows, if it can.
void FarField::visit(const Group& group, Ancestry above) {
  const Bounds bounds = batch_.measure(group);
  GroupWindows windows{above.window, above.window};
  double fewest_cells = 1;
  if (above.has_ends) {
    const Interval cutoffs =
        batch_.cutoffs_of(task_.windows.cutoffs_vary() ? group : group.part(0, 1));
    windows = windows_within(above.window, task_.grid, bounds.center, cutoffs);
    if (windows.have_fringes() && group.count >= costs::fewest_with_shared_ends) {
      const Interval differing =
          cutoffs_that_differ(cutoffs, task_.grid.span(windows.any), bounds.center);
      if (differing.high / Batch::cutoff_ratio > differing.low) {
        batch_.for_each_run(batch_.sort_by_cutoff(group, differing),
                            [&](const Group& part) { visit(part, above); });
        return;
      }
      WindowEnds ends(task_, shape_, group, bounds);
      ends.add_if_they_suit(windows, above.far);
      fewest_cells = windows.have_fringes() ? ends.parts_that_would_suit(differing.low) : 1;
    }
    above.window = windows.any;
    above.has_ends = windows.have_fringes();
  }
  if (!windows.any.empty()) {
    descend(group, bounds, windows, fewest_cells, above);
  }
}

void FarField::descend(const Group& group, const Bounds& bounds, const GroupWindows& windows,
                       double fewest_cells, const Ancestry& above) {
  const Zones zones(task_.grid, bounds, group.count, windows, task_.margin, fewest_cells, cost_);
  // With no border to a multipole of their own, a line or two need fewer panels.
  const bool is_own_far_field =
      zones.is_cell() && !group.has_hidden_tails &&
      static_cast<double>(group.count) * cost_.at_point <= costs::multipole_at_point;
  const FarZones far = is_own_far_field ? above.far : zones.far_zones(above.far);
  Multipole multipole{middle(bounds.center), zones.radius()};
  Multipole* const own = far.left.empty() && far.right.empty() ? nullptr : &multipole;
  if (task_.problem.is_transposed()) {
    if (above.multipole != nullptr) {
      task_.kernels.add_parent_to_multipole(*above.multipole, multipole);
    }
    add_multipole(multipole, bounds, far, above.far);
  }
  if (zones.is_cell()) {
    add_cell(group, bounds, zones.left_over(far), own);
  } else {
    split(group, bounds, zones, {above.window, above.has_ends, far, own, above.depth + 1});
  }
  if (!task_.problem.is_transposed()) {
    add_multipole(multipole, bounds, far, above.far);
    if (above.multipole != nullptr) {
      task_.kernels.add_multipole_to_parent(multipole, *above.multipole);
    }
  }
}

void FarField::split(Group group, const Bounds& bounds, const Zones& zones, const Ancestry& below) {
  constexpr std::size_t most_children = 6;
  // Only centres that crowd toward a point as a geometric series go deeper. Halving them by count
  // from here on bounds the stack.
  constexpr int deepest_by_position = 16;
  const auto visit_child = [&](const Group& child) { visit(child, below); };
  if (zones.splits_by_width()) {
    batch_.for_each_run(batch_.sort_by_width(group, bounds), visit_child);
    return;
  }
  const auto slot = [&](std::size_t i) { return batch_.keys(group)[i] / group.keys_per_slot; };
  const auto in_one_slot = [&] {
    return group.keys_per_slot == 0 || slot(0) == slot(group.count - 1);
  };
  if (in_one_slot() && below.depth <= deepest_by_position) {
    group = batch_.sort_by_position(group, bounds);
  }
  if (in_one_slot()) {
    visit_child(group.part(0, group.count / 2));
    visit_child(group.part(group.count / 2, group.count));
    return;
  }
  const std::size_t first = slot(0);
  const std::size_t slots = slot(group.count - 1) + 1 - first;
  const std::size_t children = std::min(zones.children(most_children), slots);
  const Batch::Key* const keys = batch_.keys(group);
  for (std::size_t child = 1, from = 0; child <= children; ++child) {
    const std::size_t next_key = (first + slots * child / children) * group.keys_per_slot;
    const std::size_t to = std::lower_bound(keys + from, keys + group.count, next_key) - keys;
    if (to > from) {
      visit_child(group.part(from, to));
    }
    from = to;
  }
}

void FarField::add_cell(const Group& group, const Bounds& bounds, const Zones::Remainder& left_over,
                        Multipole* multipole) {
  const bool transposed = task_.problem.is_transposed();
  const bool lowered = task_.windows.subtracts_pedestal();
  const double origin = middle(bounds.center);
  if (left_over.windows.have_fringes()) {
    WindowEnds(task_, shape_, group, bounds).add_singly(left_over.windows.below());
    WindowEnds(task_, shape_, group, bounds).add_singly(left_over.windows.above());
  }
  Cell cell{group, bounds, left_over.near, {}, multipole};
  if (lowered && !transposed) {
    const LineArrays lines = batch_.lines(group);
    for (std::size_t i = 0; i < lines.count; ++i) {
      const Ramp own = batch_.pedestals[lines.place[i]];
      cell.pedestal.height += own.height + own.slope * (origin - lines.center[i]);
      cell.pedestal.slope += own.slope;
    }
  }
  if (multipole != nullptr) {
    (transposed ? cell.pedestal : multipole->pedestal) =
        transposed ? multipole->pedestal : cell.pedestal;
  }
  shape_.add_cell(cell);
  if (lowered && transposed) {
    const LineArrays lines = batch_.lines(cell.group);
    for (std::size_t i = 0; i < lines.count; ++i) {
      Ramp& own = batch_.pedestals[lines.place[i]];
      own.height += cell.pedestal.height;
      own.slope += cell.pedestal.slope + cell.pedestal.height * (origin - lines.center[i]);
    }
  }
}

// Adds it over its far zones, less the part that the ancestors serve.
void FarField::add_multipole(Multipole& multipole, const Bounds& bounds, const FarZones& far,
                             const FarZones& above) {
  const Smoothness smoothness = far_field_smoothness(bounds);
  const auto use = [&](const double* offsets, std::size_t count, double* values) {
    if (task_.problem.is_transposed()) {
      task_.kernels.weigh_multipole(multipole, offsets, count, values);
    } else {
      task_.kernels.evaluate_multipole(multipole, offsets, count, values);
    }
  };
  for (const auto& [own, theirs] : {std::pair{far.left, above.left}, {far.right, above.right}}) {
    task_.samples.visit({own.begin, theirs.empty() ? own.end : theirs.begin}, smoothness, use);
    task_.samples.visit({theirs.empty() ? own.end : theirs.end, own.end}, smoothness, use);
  }
}

} // namespace simdvoigt
