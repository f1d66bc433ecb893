#include "src/sum/multipole/zones.hpp"

#include "src/sum/grid/panel_tree.hpp"
#include "src/sum/grid/smoothness.hpp"
#include "src/sum/multipole/batch.hpp"

namespace simdvoigt {

Zones::Zones(const Grid& grid, const Bounds& bounds, std::size_t count, const GroupWindows& windows,
             double margin, double fewest_cells, const costs::OfLine& cost)
    : grid_size_(grid.size()), radius_(margin * multipole_radius(bounds)), windows_(windows),
      near_(grid.within_any({middle(bounds.center), middle(bounds.center)}, radius_)) {
  if (!near_.within(windows.any).empty() || windows.have_fringes()) {
    choose_split(grid, bounds, static_cast<double>(count), fewest_cells, cost);
    choose_alignment(grid, bounds);
  }
}

void Zones::choose_split(const Grid& grid, const Bounds& bounds, double lines, double fewest_cells,
                         const costs::OfLine& cost) {
  // A cell's lines are evaluated at offsets from its middle, whose rounding must not show in x. So
  // nothing in a cell is more than this many times its narrowest line.
  const double widest = 0x1p20 * bounds.total_width.low;
  const double width = extent(bounds.center);
  const costs::NearZone near{static_cast<double>(near_.within(windows_.any).size()), radius_,
                             grid.is_binned()};
  const double cells = std::max({costs::best_cells(bounds, lines, near, cost.cell), fewest_cells,
                                 width > widest ? 2.0 : 1.0});
  cells_ = std::ptrdiff_t(std::min(cells, lines) + 0.6);

  // A line enters the tree at the level whose groups are about as wide as its own near zone.
  const bool is_mixed = bounds.total_width.high > Batch::width_ratio * bounds.total_width.low;
  const bool may_stay_mixed =
      cells_ == 1 ? costs::is_trivial(lines, near, cost.cell) && bounds.total_width.high <= widest
                  : width > 4 * bounds.total_width.high;
  splits_by_width_ = is_mixed && !may_stay_mixed;
}

// What a group leaves over, its children serve. A cell must evaluate its lines there instead, which
// pays only where a leaf is a panel of theirs.
void Zones::choose_alignment(const Grid& grid, const Bounds& bounds) {
  if (!is_cell()) {
    near_alignment_ =
        near_.size() < 2 * leaf_size ? 1 : std::max(leaf_size, std::bit_floor(near_.size() / 6));
    window_alignment_ = windows_.have_fringes() ? near_alignment_ : 1;
  } else if (!grid.is_binned() && near_.size() >= leaf_size) {
    const double leaf_width = leaf_size * 2 * radius_ / static_cast<double>(near_.size());
    near_alignment_ = leaf_width <= 2 * bounds.lorentz_hwhm.low
                          ? std::max(leaf_size, std::bit_floor(near_.size() / 4))
                          : 1;
  }
}

FarZones Zones::far_zones(const FarZones& above) const {
  const auto up = [&](std::size_t i, std::size_t step) { return (i + step - 1) & ~(step - 1); };
  const auto down = [&](std::size_t i, std::size_t step) {
    return i == grid_size_ ? i : i & ~(step - 1);
  };
  // Only an end with a fringe beyond it can be left to the children.
  const Range every = windows_.every;
  const Range window{up(every.begin, windows_.below().empty() ? 1 : window_alignment_),
                     down(every.end, windows_.above().empty() ? 1 : window_alignment_)};
  // Where a parent's multipole holds, so does each child's.
  return {hull(window.within({0, down(near_.begin, near_alignment_)}), above.left),
          hull(window.within({up(near_.end, near_alignment_), grid_size_}), above.right)};
}

Zones::Remainder Zones::left_over(const FarZones& far) const {
  const Range every = windows_.every;
  const Range left = far.left.empty() ? Range{every.begin, every.begin} : far.left;
  const Range right = far.right.empty() ? Range{every.end, every.end} : far.right;
  return {{windows_.any, {left.begin, right.end}}, {left.end, right.begin}};
}

} // namespace simdvoigt
