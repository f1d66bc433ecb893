// The fast multipole method, for one batch of lines.
//
// A group of lines is split, by position, by width or by cutoff, down to cells. A group's multipole
// serves the points that are far from it and within all of its lines' windows, less those that its
// parent's serves. The first group on the way down that is narrow beside its cutoffs sums the ends
// of its windows, and its descendants then have one window. What is left goes to the cells.
//
// Transposed, a multipole is passed down from the parent instead of up from the children.
#pragma once

#include "src/sum/multipole/ends.hpp"

namespace simdvoigt {

class FarField {
public:
  FarField(Task& task, Shape& shape, const costs::OfLine& cost)
      : task_(task), batch_(*task.batch), shape_(shape), cost_(cost) {}

  void add(const Group& group);

private:
  // What a group has from its ancestors.
  struct Ancestry {
    Range window;         // outside which they leave nothing to do
    bool has_ends;        // whether lines still end inside that
    FarZones far;         // what their multipoles serve
    Multipole* multipole; // the parent's, or null if they serve nothing
    int depth;
  };

  void visit(const Group& group, Ancestry above);
  void descend(const Group& group, const Bounds& bounds, const GroupWindows& windows,
               double fewest_cells, const Ancestry& above);
  void split(Group group, const Bounds& bounds, const Zones& zones, const Ancestry& below);
  void add_cell(const Group& group, const Bounds& bounds, const Zones::Remainder& left_over,
                Multipole* multipole);
  void add_multipole(Multipole& multipole, const Bounds& bounds, const FarZones& far,
                     const FarZones& above);

  Task& task_;
  Batch& batch_;
  Shape& shape_;
  costs::OfLine cost_;
};

} // namespace simdvoigt
