// What the options make of a Hartmann–Tran line, and whether the tree takes it.
#pragma once

#include "src/shapes/ht_profile.hpp"
#include "src/sum/routing.hpp"

namespace simdvoigt {

// The half-width of the slowest molecules. The profile is a positive function that a Lorentzian of
// this half-width has smoothed.
inline double least_width(const HtLine& line) {
  return std::max(line.lorentz_hwhm - 1.5 * line.gamma2, 0.0);
}

class HtWindows {
public:
  HtWindows(const Grid& grid, const SumOptions& options) : voigt_(grid, options) {}

  [[nodiscard]] const Windows& voigt() const { return voigt_; }
  [[nodiscard]] const Grid& grid() const { return voigt_.grid(); }

  [[nodiscard]] double cutoff(const HtLine& line) const {
    return voigt_.cutoff(larger_width(voigt_part(line)));
  }
  [[nodiscard]] bool has_pedestal(const HtLine& line) const {
    return voigt_.subtracts_pedestal() && cutoff(line) < HUGE_VAL;
  }

  // The rest is for ordinary lines.

  // The line is the host's, and not mirrored.
  [[nodiscard]] Range window(const HtLine& line) const {
    const double center = grid().direction() * line.center;
    return is_negligible(line) ? Range{} : grid().within_any({center, center}, cutoff(line));
  }

  [[nodiscard]] ScaledHtLine with_pedestal(const HtLine& line) const {
    ScaledHtLine result = scaled_ht(line);
    if (has_pedestal(line)) {
      set_pedestal(result, cutoff(line));
    }
    return result;
  }

  // The line as it lies among the grid's positions.
  [[nodiscard]] HtLine mirrored(HtLine line) const {
    for (double* const field : {&line.center, &line.delta2, &line.narrowing_shift, &line.mixing}) {
      *field *= grid().direction();
    }
    return line;
  }

  // For any line, on a squarable grid.
  [[nodiscard]] Routing::Route route(const HtLine& line) const {
    if (!is_ordinary_ht(line) || !suits_tree(line)) [[unlikely]] {
      return Routing::direct;
    }
    const std::size_t points = window(line).size();
    return points == 0                ? Routing::nowhere
           : points < shortest_window ? Routing::direct
                                      : Routing::tree;
  }

  // A line costs about as much in the tree as at this many points.
  static constexpr std::size_t shortest_window = 200;

private:
  // |I| is at most 1/(π·least_width), and the pedestal is no larger than the profile.
  [[nodiscard]] bool is_negligible(const HtLine& line) const {
    const double most = 2 * std::fabs(line.strength) * (1 + std::fabs(line.mixing));
    return line.strength == 0 ||
           most < std::numbers::pi * least_width(line) * voigt_.rule().threshold;
  }

  // The tree's series and polynomials are cut off for a Lorentzian wing. They take offsets from a
  // cell's middle, whose rounding must not show in the line's sharpest feature.
  [[nodiscard]] bool suits_tree(const HtLine& line) const {
    constexpr double most_ratio = 100;
    const double most_narrowing = most_narrowing_in_series * line.lorentz_hwhm;
    const double sharpest = std::max(line.doppler_hwhm, least_width(line));
    const double farthest = std::max(std::fabs(line.center), grid().farthest());
    return line.lorentz_hwhm > 0 && line.narrowing <= most_narrowing &&
           std::fabs(line.narrowing_shift) <= most_narrowing && std::fabs(line.mixing) <= 1 &&
           std::max(line.lorentz_hwhm, std::fabs(line.delta2)) <= most_ratio * sharpest &&
           farthest <= largest_distance * std::min(sharpest, 1.0);
  }

  Windows voigt_;
};

} // namespace simdvoigt
