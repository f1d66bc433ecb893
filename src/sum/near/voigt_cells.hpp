// What the far field leaves to a cell of Voigt lines: its near zone, where its lines are evaluated
// in clusters or singly, and its fringes.
#pragma once

#include "src/sum/grid/samples.hpp"
#include "src/sum/multipole/batch.hpp"
#include "src/sum/multipole/zones.hpp"

namespace simdvoigt {

class VoigtCells {
public:
  VoigtCells(const Windows& windows, Batch& batch, Samples& samples, Writer& writer,
             Progress& progress)
      : windows_(windows), backend_(backend()), kernels_(*backend_.sums), batch_(batch),
        samples_(samples), writer_(writer), progress_(progress) {}

  [[nodiscard]] Bounds measure(const Group& group) const {
    return kernels_.measure(batch_.lines(group));
  }

  void add(Group group, const Bounds& bounds, const CellZones& zones, Multipole* multipole);

private:
  struct Offsets {
    double origin;
    const double* at;
    std::size_t count;
  };

  double find_pedestals(const Group& group);
  void add_near(const Group& group, Offsets offsets, double* values, Multipole* multipole);
  void add_singly(const Group& group, Offsets offsets, double* values, Multipole* multipole);
  void add_fringe(const Group& group, const Bounds& bounds, Range fringe, double side);
  bool add_cubic_fringe(const Group& group, const Bounds& bounds, Range fringe, double side);
  [[nodiscard]] const double* pedestals(const Group& group) const {
    return windows_.subtracts_pedestal() ? batch_.scratch(group).strength : nullptr;
  }

  const Windows& windows_;
  const Backend& backend_;
  const SumKernels& kernels_;
  Batch& batch_;
  Samples& samples_;
  Writer& writer_;
  Progress& progress_;
};

} // namespace simdvoigt
