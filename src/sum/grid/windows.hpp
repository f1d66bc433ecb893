// What the options make of a line: its cutoff, its pedestal, and the part of the grid it needs.
#pragma once

#include "src/backends/sum_kernels.hpp"
#include "src/shapes/voigt.hpp"
#include "src/sum/grid/grid.hpp"

#include <limits>

namespace simdvoigt {

class Windows {
public:
  Windows(const Grid& grid, const SumOptions& options)
      : grid_(grid), sums_(*backend().sums), kernels_(kernels(options.accuracy)),
        rule_{options.cutoff.value_or(options.cutoff_halfwidths ? 0 : HUGE_VAL),
              options.cutoff_halfwidths.value_or(0),
              // A lower threshold is always allowed, and this one overflows nothing.
              std::min(options.threshold, 1e200), grid.farthest()},
        subtracts_pedestal_(options.subtract_pedestal && rule_.cutoff < HUGE_VAL &&
                            rule_.halfwidths < HUGE_VAL) {}

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const WindowRule& rule() const { return rule_; }
  [[nodiscard]] bool subtracts_pedestal() const { return subtracts_pedestal_; }

  // For a line whose larger half-width is this.
  [[nodiscard]] double cutoff(double width) const {
    if (rule_.halfwidths == 0) {
      return rule_.cutoff;
    }
    const bool overflows =
        rule_.halfwidths >= std::numeric_limits<double>::max() / std::max(width, 1.0);
    return std::max(overflows ? HUGE_VAL : rule_.halfwidths * width, rule_.cutoff);
  }

  // The rest is for ordinary lines.

  // Beyond this distance the line is zero, or may be left out. It is negative if all of it may.
  [[nodiscard]] double reach(const Line& line) const {
    double reach = cutoff(larger_width(line));
    if (line.lorentz_hwhm == 0) {
      reach = std::min(reach, gaussian_halfwidths * line.doppler_hwhm);
    }
    if (rule_.threshold > 0) {
      const ScaledLine own = scaled(line);
      reach = std::min(
          reach, own.unit * sums_.x_at_threshold(own.y, std::fabs(own.scale), rule_.threshold));
    }
    return reach;
  }

  // The points or bins within that reach. The line is the host's, and not mirrored.
  [[nodiscard]] Range window(const Line& line) const {
    const double distance = reach(line);
    const double center = grid_.direction() * line.center;
    return distance < 0 ? Range{} : grid_.within_any({center, center}, distance);
  }

  [[nodiscard]] ScaledLine with_pedestal(const Line& line) const {
    ScaledLine result = scaled(line);
    if (subtracts_pedestal_) {
      const double distance = cutoff(larger_width(line));
      result.pedestal = distance > largest_distance * result.unit
                            ? result.wing / distance / distance
                            : result.scale * kernels_.point(distance * result.per_unit, result.y);
    }
    return result;
  }

private:
  const Grid& grid_;
  const SumKernels& sums_;
  const Kernels& kernels_;
  WindowRule rule_;
  bool subtracts_pedestal_;
};

} // namespace simdvoigt
