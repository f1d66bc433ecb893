#include "src/sum/costs.hpp"

#include <algorithm>
#include <cmath>

namespace simdvoigt::costs {
namespace {

// Of placing a sample and adding its value to the sum, as a share of a cell, and of a line's
// set-up.
constexpr double sample_over_cell = 1.0 / 150;
constexpr double line_in_cell = 50;

// A cell narrower than this many total widths has hardly a shorter near zone.
constexpr double narrowest_cell = 1.5;

// The samples in a stretch as wide as a group. A panel's 16 nodes span about 1.5 Lorentz
// half-widths, and a piece of a bin has 8 nodes and spans a third of a total width.
double samples_across(const Bounds& bounds, const NearZone& near, double width, double in_widths) {
  const double points = near.points * (width / (2 * near.radius));
  const double height = std::max(bounds.lorentz_hwhm.low, 0x1p-30 * bounds.total_width.low);
  return near.in_bins ? 8 * points + 24 * in_widths : std::min(points, 12 * (width / height));
}

} // namespace

// Clusters end with a batch, so a dense list has long ones: about the lines of a thousand points.
// A batch is also a thread's task, and its memory counts against the list's.
std::size_t batch_size(std::size_t lines, std::size_t points, std::size_t largest) {
  constexpr std::size_t least = 256;
  const double dense = 1024 * static_cast<double>(lines) / static_cast<double>(points);
  const std::size_t wanted = std::max(std::size_t(std::min(dense, 1e9)), lines / 256);
  const std::size_t affordable = (lines + points) / 32;
  return std::min({std::max(std::min(wanted, affordable), least), largest, lines});
}

// With n cells each line is evaluated at 1/n of the samples across the group, so the time is
// lines·samples/n + n·cell, and least where the two are equal.
double best_cells(const Bounds& bounds, double lines, const NearZone& near, double cell) {
  if (near.points == 0) {
    return 0;
  }
  const double width = bounds.center.high - bounds.center.low;
  const double in_widths = std::min(width / bounds.total_width.low, 1e15);
  const double samples = samples_across(bounds, near, width, in_widths);
  const double balanced = std::sqrt(lines * (samples + line_in_cell) / cell);
  // In a sparse group, no line needs the samples between the lines.
  const double between = 1 - std::min(lines * 4 * bounds.total_width.high, width) /
                                 std::max(width, bounds.total_width.low);
  return std::min(std::max(balanced, between * samples * sample_over_cell),
                  in_widths / narrowest_cell);
}

bool is_trivial(double lines, const NearZone& near, double cell) {
  return !near.in_bins && lines * near.points < 2 * cell;
}

} // namespace simdvoigt::costs
