// The fast multipole method, for one batch of lines.
//
// A group of lines is split, by position or by size, down to cells. A group's multipole serves the
// points that are far from it and within all of its lines' cutoffs, less those that its parent's
// serves. What no multipole serves is left to the cells: their near zone, and the fringes where
// some of their lines have ended and others not.
//
// Nothing here depends on the lines' shape. `Cells` knows that, and offers:
//   Bounds measure(Group)
//   void add(Group, Bounds, CellZones, Multipole*)   adds the near zone and the fringes, and the
//                                                    lines' moments unless the multipole is null
#pragma once

#include "src/sum/grid/samples.hpp"
#include "src/sum/multipole/batch.hpp"
#include "src/sum/multipole/zones.hpp"

namespace simdvoigt {

template <class Cells> class FarField {
public:
  FarField(const Windows& windows, Batch& batch, Samples& samples, Cells& cells)
      : windows_(windows), kernels_(*backend().sums), batch_(batch), samples_(samples),
        cells_(cells) {}

  void add(const Group& group) {
    if (group.count > 0) {
      visit(group, {}, nullptr, 0);
    }
  }

private:
  static constexpr std::size_t most_children = 4;
  // Only centres that crowd toward a point as a geometric series go deeper. Halving them by count
  // from here on bounds the stack.
  static constexpr int deepest_by_position = 16;

  // `parent` is null if the ancestors serve nothing.
  void visit(const Group& group, const FarZones& above, Multipole* parent, int depth) {
    const Bounds bounds = cells_.measure(group);
    const Zones zones(windows_, bounds, group.count);
    if (zones.any_window().empty()) {
      return;
    }
    const FarZones far_zones = zones.far_zones(above);
    Multipole multipole{middle(bounds.center), zones.reach()};
    Multipole* const own = far_zones.left.empty() && far_zones.right.empty() ? nullptr : &multipole;
    if (zones.is_cell()) {
      cells_.add(group, bounds, zones.left_over(far_zones), own);
    } else {
      split(group, bounds, zones, depth,
            [&](const Group& child) { visit(child, far_zones, own, depth + 1); });
    }
    const Smoothness smoothness = far_field_smoothness(bounds);
    add_multipole(multipole, smoothness, far_zones.left, above.left);
    add_multipole(multipole, smoothness, far_zones.right, above.right);
    if (parent != nullptr) {
      kernels_.add_multipole_to_parent(multipole, *parent);
    }
  }

  void split(Group group, const Bounds& bounds, const Zones& zones, int depth, auto visit_child) {
    if (zones.splits_by_width()) {
      batch_.for_each_run(batch_.sort_by_width(group, bounds), visit_child);
      return;
    }
    const auto slot = [&](std::size_t i) { return batch_.keys(group)[i] / group.keys_per_slot; };
    const auto in_one_slot = [&] {
      return group.keys_per_slot == 0 || slot(0) == slot(group.count - 1);
    };
    if (in_one_slot() && depth < deepest_by_position) {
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

  // Adds it over a range, less the part that the ancestors serve.
  void add_multipole(const Multipole& multipole, const Smoothness& smoothness, Range range,
                     Range above) {
    const Range before{range.begin, above.empty() ? range.end : above.begin};
    const Range after{above.empty() ? range.end : above.end, range.end};
    for (const Range part : {before, after}) {
      samples_.add(part, smoothness, [&](const double* offsets, std::size_t count, double* values) {
        kernels_.evaluate_multipole(multipole, offsets, count, values);
      });
    }
  }

  const Windows& windows_;
  const SumKernels& kernels_;
  Batch& batch_;
  Samples& samples_;
  Cells& cells_;
};

} // namespace simdvoigt
