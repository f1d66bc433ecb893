// Each line's window: its cutoff, its pedestal, and the part of the grid that it needs.
#pragma once

#include "src/backends/sum_kernels.hpp"
#include "src/shapes/voigt.hpp"
#include "src/sum/columns.hpp"
#include "src/sum/grid/grid.hpp"

#include <limits>

namespace simdvoigt {

struct WindowedLine : Line {
  double cutoff, threshold;
};

class Windows {
public:
  // `gaussians_end` tells that a Gaussian has no far field, as it has in some derivatives.
  Windows(const Grid& grid, const SumOptions& options, const LineColumns& lines, bool gaussians_end)
      : grid_(grid), options_(options), sums_(*backend().sums),
        halfwidths_(options.cutoff_halfwidths.value_or(0)), gaussians_end_(gaussians_end),
        has_cutoffs_(!lines.cutoff.is_always(HUGE_VAL) && halfwidths_ < HUGE_VAL),
        cutoffs_vary_(has_cutoffs_ && (lines.cutoff.line_stride != 0 || halfwidths_ > 0)),
        reached_{0, grid.size()} {}

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const SumOptions& options() const { return options_; }
  [[nodiscard]] WindowRule rule() const { return {halfwidths_, grid_.farthest()}; }
  [[nodiscard]] bool gaussians_end() const { return gaussians_end_; }
  [[nodiscard]] bool has_cutoffs() const { return has_cutoffs_; }
  [[nodiscard]] bool cutoffs_vary() const { return cutoffs_vary_; } // from line to line
  [[nodiscard]] bool subtracts_pedestal() const {
    return options_.subtract_pedestal && has_cutoffs_;
  }

  // The part of the grid that holds every window. A sum touches nothing outside it.
  [[nodiscard]] Range reached() const { return reached_; }
  void confine_to(Range reached) { reached_ = reached; }

  // For a line that has this cutoff of its own, and this larger half-width.
  [[nodiscard]] double cutoff(double own, double width) const {
    if (halfwidths_ == 0) {
      return own;
    }
    const bool overflows = halfwidths_ >= std::numeric_limits<double>::max() / std::max(width, 1.0);
    return std::max(overflows ? HUGE_VAL : halfwidths_ * width, own);
  }

  [[nodiscard]] WindowedLine read(const LineColumns& lines, std::size_t index) const {
    const Line line = lines[index];
    // Copied whole, the line would go through memory, in wider pieces than it was written in.
    return {{line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm},
            cutoff(lines.cutoff[index], larger_width(line)),
            std::min(lines.threshold[index], largest_threshold)};
  }

  // The rest is for ordinary lines.

  // The points or bins within a distance of a centre. That is the host's, and not mirrored.
  [[nodiscard]] Range around(double center, double distance) const {
    const double at = grid_.direction() * center;
    return distance < 0 ? Range{} : grid_.within_any({at, at}, distance).within(reached_);
  }

  // Beyond this distance a plain Voigt line is zero, or may be left out. It is negative if all of
  // the line may.
  [[nodiscard]] double reach(const WindowedLine& line) const {
    double reach = line.cutoff;
    if (line.lorentz_hwhm == 0 && gaussians_end_) {
      reach = std::min(reach, gaussian_halfwidths * line.doppler_hwhm);
    }
    if (line.threshold > 0) {
      const ScaledLine own = scaled(line);
      reach = std::min(
          reach, own.unit * sums_.x_at_threshold(own.y, std::fabs(own.scale), line.threshold));
    }
    return reach;
  }

  // Only a line without mixing has its height as its pedestal.
  [[nodiscard]] ScaledLine with_pedestal(const WindowedLine& line) const {
    ScaledLine result = scaled(line);
    if (subtracts_pedestal()) {
      result.pedestal =
          line.cutoff > largest_distance * result.unit
              ? result.wing / line.cutoff / line.cutoff
              : result.scale *
                    kernels(options_.accuracy).point(line.cutoff * result.per_unit, result.y);
    }
    return result;
  }

private:
  const Grid& grid_;
  const SumOptions& options_;
  const SumKernels& sums_;
  double halfwidths_;
  bool gaussians_end_, has_cutoffs_, cutoffs_vary_;
  Range reached_;
};

} // namespace simdvoigt
