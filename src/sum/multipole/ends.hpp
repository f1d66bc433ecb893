// The ends of a group's windows: the fringe on each side, where some lines have ended and others
// not.
//
// A fringe is cut into stretches, on each of which every line is one short polynomial, and a
// running sum of those gives the values.
#pragma once

#include "src/sum/multipole/fringe.hpp"
#include "src/sum/multipole/zones.hpp"
#include "src/sum/shape.hpp"

namespace simdvoigt {

class WindowEnds {
public:
  WindowEnds(Task& task, Shape& shape, const Group& group, const Bounds& bounds)
      : task_(task), grid_(task.grid), batch_(*task.batch), shape_(shape), group_(group),
        lines_(batch_.lines(group)), bounds_(bounds) {}

  // If both fringes are far enough from the lines, it adds them, and takes them out of the windows.
  void add_if_they_suit(GroupWindows& windows, const FarZones& ancestors);

  // Into how many parts to cut the group so that they are, with this least cutoff; or else 1.
  [[nodiscard]] double parts_that_would_suit(double cutoff) const;

  // Adds each line on its own over its part of a range, wherever that lies.
  void add_singly(Range range);

private:
  [[nodiscard]] bool suits(Range fringe, double side) const;
  void add_fringe(const Fringe& fringe);
  [[nodiscard]] std::size_t end_of_stretch(const Fringe& fringe, std::size_t depth) const;

  Task& task_;
  const Grid& grid_;
  Batch& batch_;
  Shape& shape_;
  const Group group_;
  const LineArrays lines_;
  const Bounds& bounds_;
};

} // namespace simdvoigt
