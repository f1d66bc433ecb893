// What the far field leaves to a cell of Hartmann–Tran lines: its near zone, its fringes and its
// pedestals. No lines are merged.
//
// A batch holds a stand-in for each line: a Voigt line whose far field begins no sooner, and whose
// strength is the line's index in the list.
#pragma once

#include "src/sum/grid/samples.hpp"
#include "src/sum/ht_columns.hpp"
#include "src/sum/ht_windows.hpp"
#include "src/sum/multipole/batch.hpp"
#include "src/sum/multipole/zones.hpp"

namespace simdvoigt {

class HtCells {
public:
  HtCells(const HtWindows& windows, const HtColumns& lines, Batch& batch, Samples& samples,
          Progress& progress)
      : windows_(windows), lines_(lines), kernels_(*backend().hartmann_tran), batch_(batch),
        samples_(samples), progress_(progress) {}

  // Of a line that the tree takes.
  [[nodiscard]] Line envelope(std::size_t index) const;

  [[nodiscard]] Bounds measure(const Group& group) const {
    return backend().sums->measure(batch_.lines(group));
  }

  void add(const Group& group, const Bounds& bounds, const CellZones& zones, Multipole* multipole);

  // Adds the part of one line's window that lies in a range, with no multipole.
  void add_alone(std::size_t index, Range range);

private:
  // The lines of a cell are prepared this many at a time.
  static constexpr std::size_t most_members = 32;

  struct Members {
    std::size_t count;
    std::size_t indices[most_members];
    double centers[most_members];
    ScaledHtLine lines[most_members]; // with their centres as offsets from the cell's middle
    HtSeries series[most_members];
    double moments[most_members][series_terms]; // of their multipoles about the cell's middle
  };

  void find_moments(Members& members, Multipole& multipole) const;
  void add_near(const Members& members, double origin, Range near);
  void add_fringe(const Members& members, const Multipole& frame, Range fringe, double side);

  const HtWindows& windows_;
  const HtColumns& lines_;
  const HtKernels& kernels_;
  Batch& batch_;
  Samples& samples_;
  Progress& progress_;
};

} // namespace simdvoigt
