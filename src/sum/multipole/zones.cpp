#include "src/sum/multipole/zones.hpp"

#include "src/sum/grid/panel_tree.hpp"
#include "src/sum/grid/smoothness.hpp"
#include "src/sum/multipole/batch.hpp"

namespace simdvoigt {
namespace {

// Costs, in evaluations of one line at one sample: of a further cell, of placing a sample and
// adding its value to the sum, and of a line's set-up.
constexpr double cost_of_cell = 1200;
constexpr double cost_of_sample = 8;
constexpr double cost_of_line = 50;

// A cell narrower than this many sizes has hardly a shorter near zone.
constexpr double narrowest_cell = 1.5;

// A cell's lines are evaluated at offsets from its middle, whose rounding must not show in x.
constexpr double widest_cell = 0x1p20;

} // namespace

Zones::Zones(const Windows& windows, const Bounds& bounds, std::size_t count)
    : grid_size_(windows.grid().size()) {
  const Grid& grid = windows.grid();
  const double least = windows.cutoff(std::max(bounds.doppler_hwhm.low, bounds.lorentz_hwhm.low));
  const double most = windows.cutoff(std::max(bounds.doppler_hwhm.high, bounds.lorentz_hwhm.high));
  any_window_ = grid.within_any(bounds.center, most);
  if (any_window_.empty()) {
    return;
  }
  every_window_ = grid.within_all(bounds.center, least);
  every_window_.end = std::max(every_window_.begin, every_window_.end);
  reach_ = multipole_radius(bounds);
  near_ = grid.within_any({middle(bounds.center), middle(bounds.center)}, reach_);
  plan(windows, bounds, count);
}

void Zones::plan(const Windows& windows, const Bounds& bounds, std::size_t count) {
  const bool binned = windows.grid().is_binned();
  const double width = extent(bounds.center);
  const std::size_t near = near_.within(any_window_).size();
  const std::size_t fringes = any_window_.size() - every_window_.size();
  if (near + fringes == 0) {
    return;
  }
  // A line enters the tree at the level whose groups are about as wide as its own near zone.
  const bool mixed = bounds.total_width.high > Batch::width_ratio * bounds.total_width.low;
  const auto lines = static_cast<double>(count);
  // The samples in a stretch as wide as the group, which each line would be spared.
  const double points = static_cast<double>(near) * (width / (2 * reach_));
  const double heights =
      width / std::max(bounds.lorentz_hwhm.low, 0x1p-30 * bounds.total_width.low);
  const double sizes = std::min(width / bounds.total_width.low, 1e15);
  const double samples = near == 0 ? 0
                         : binned  ? 8 * points + 24 * sizes
                                   : std::min(points, 12 * heights);
  double cells = std::sqrt(lines * (samples + (near > 0 ? cost_of_line : 0)) / cost_of_cell);
  // In a sparse group, no line needs the samples between the lines.
  const double unneeded = 1 - std::min(lines * 4 * bounds.total_width.high, width) /
                                  std::max(width, bounds.total_width.low);
  cells = std::max(cells, unneeded * samples * cost_of_sample / cost_of_cell);
  const double cutoff = windows.rule().cutoff;
  const bool cubic = !binned && windows.rule().halfwidths == 0 && is_cubic(bounds, 0, cutoff);
  if (fringes > 0 && cubic) {
    cells = std::max(cells, std::min(width / (0.01 * cutoff), lines / 4));
  }
  cells = std::max(std::min(cells, sizes / narrowest_cell), sizes > widest_cell ? 2.0 : 0.0);
  cells_ = std::max<std::size_t>(std::ptrdiff_t(std::min(cells, lines) + 0.6), 1);
  splits_by_width_ = mixed && (cells_ == 1 || width <= 4 * bounds.total_width.high);
  // A few lines of any sizes may share a cell, if its near zone is short.
  if (cells_ == 1 && !binned && lines * static_cast<double>(near) < 2 * cost_of_cell &&
      bounds.total_width.high <= widest_cell * bounds.total_width.low) {
    splits_by_width_ = false;
  }

  if (!is_cell()) {
    near_alignment_ = window_alignment_ =
        near_.size() < 2 * leaf_size ? 1 : std::max(leaf_size, std::bit_floor(near_.size() / 6));
  } else if (!binned && near_.size() >= leaf_size) {
    const double leaf_width = leaf_size * 2 * reach_ / static_cast<double>(near_.size());
    near_alignment_ = leaf_width <= 2 * bounds.lorentz_hwhm.low ? leaf_size : 1;
    window_alignment_ = cubic && is_cubic(bounds, width + 2 * leaf_width, cutoff) ? leaf_size : 1;
  }
}

FarZones Zones::far_zones(const FarZones& above) const {
  const auto up = [&](std::size_t i, std::size_t alignment) {
    return (i + alignment - 1) & ~(alignment - 1);
  };
  const auto down = [&](std::size_t i, std::size_t alignment) {
    return i == grid_size_ ? i : i & ~(alignment - 1);
  };
  const Range window{up(every_window_.begin, window_alignment_),
                     down(every_window_.end, window_alignment_)};
  // Where a parent's multipole holds, so does each child's.
  const auto with = [](Range own, Range parent) {
    if (own.empty() || parent.empty()) {
      return own.empty() ? parent : own;
    }
    return Range{std::min(own.begin, parent.begin), std::max(own.end, parent.end)};
  };
  return {with(window.within({0, down(near_.begin, near_alignment_)}), above.left),
          with(window.within({up(near_.end, near_alignment_), grid_size_}), above.right)};
}

CellZones Zones::left_over(const FarZones& far_zones) const {
  const Range left =
      far_zones.left.empty() ? Range{every_window_.begin, every_window_.begin} : far_zones.left;
  const Range right =
      far_zones.right.empty() ? Range{every_window_.end, every_window_.end} : far_zones.right;
  return {any_window_, {left.begin, right.end}, {left.end, right.begin}};
}

} // namespace simdvoigt
