// How a group of lines divides the grid, and whether splitting the group would pay.
#pragma once

#include "kernels/lines/groups.hpp"
#include "src/sum/costs.hpp"
#include "src/sum/grid/grid.hpp"

namespace simdvoigt {

// What lies within some line's window, and what within every line's. The two fringes lie between.
struct GroupWindows {
  Range any, every;

  [[nodiscard]] Range below() const { return any.within({0, every.begin}); }
  [[nodiscard]] Range above() const { return any.within({every.end, any.end}); }
  [[nodiscard]] bool have_fringes() const { return any.size() > every.size(); }
};

// What a group's multipole and its ancestors' serve, on each side of it.
struct FarZones {
  Range left, right;
};

class Zones {
public:
  // The multipole's radius is `margin` times the least. The group is cut into at least
  // `fewest_cells`.
  Zones(const Grid& grid, const Bounds& bounds, std::size_t count, const GroupWindows& windows,
        double margin, double fewest_cells, const costs::OfLine& cost);

  [[nodiscard]] double radius() const { return radius_; }

  [[nodiscard]] bool is_cell() const { return cells_ == 1 && !splits_by_width_; }
  [[nodiscard]] bool splits_by_width() const { return splits_by_width_; }
  // Into how many parts, of at most `most`, to split it by position.
  [[nodiscard]] std::size_t children(std::size_t most) const {
    return cells_ <= most + 1 ? cells_ : std::min((cells_ + most - 1) / most, most);
  }

  [[nodiscard]] FarZones far_zones(const FarZones& above) const;

  // What those leave to a cell.
  struct Remainder {
    GroupWindows windows;
    Range near; // within every window
  };
  [[nodiscard]] Remainder left_over(const FarZones& far) const;

private:
  void choose_split(const Grid& grid, const Bounds& bounds, double lines, double fewest_cells,
                    const costs::OfLine& cost);
  void choose_alignment(const Grid& grid, const Bounds& bounds);

  std::size_t grid_size_;
  double radius_;
  GroupWindows windows_;
  Range near_;
  std::size_t cells_ = 1; // how many it would best be cut into
  bool splits_by_width_ = false;
  // The ends of what it serves are rounded to multiples of these, so that few panels cover it.
  std::size_t near_alignment_ = 1, window_alignment_ = 1;
};

} // namespace simdvoigt
