// How a group of lines divides the grid, and whether splitting the group would pay.
#pragma once

#include "src/sum/grid/windows.hpp"

namespace simdvoigt {

// What a group's multipole and its ancestors' serve, on each side of it.
struct FarZones {
  Range left, right;
};

// What is left to a cell. Its fringes are the parts of `any_window` outside `every_window`.
struct CellZones {
  Range any_window, every_window;
  Range near; // within every_window
};

class Zones {
public:
  Zones(const Windows& windows, const Bounds& bounds, std::size_t count);

  [[nodiscard]] Range any_window() const { return any_window_; }
  // Of the multipole.
  [[nodiscard]] double reach() const { return reach_; }

  [[nodiscard]] bool is_cell() const { return cells_ == 1 && !splits_by_width_; }
  [[nodiscard]] bool splits_by_width() const { return splits_by_width_; }
  // Into how many parts, of at most `most`, to split it by position.
  [[nodiscard]] std::size_t children(std::size_t most) const {
    return cells_ <= most + 1 ? cells_ : std::min((cells_ + most - 1) / most, most);
  }

  [[nodiscard]] FarZones far_zones(const FarZones& above) const;
  [[nodiscard]] CellZones left_over(const FarZones& far_zones) const;

private:
  void plan(const Windows& windows, const Bounds& bounds, std::size_t count);

  std::size_t grid_size_;
  double reach_ = 0;
  Range any_window_{}, every_window_{}, near_{};
  std::size_t cells_ = 1; // how many it would best be cut into
  bool splits_by_width_ = false;
  // The ends of what it serves are rounded to multiples of these, so that few panels cover it.
  std::size_t near_alignment_ = 1, window_alignment_ = 1;
};

// Whether a fringe this wide and this far from a group's centres is a cubic for each line, within
// 1e-7. Each error is of the fourth order: in width/gap, and in u/gap.
inline bool is_cubic(const Bounds& bounds, double width, double gap) {
  return width <= 0.022 * gap && gap >= 240 * bounds.doppler_hwhm.high &&
         gap >= bounds.total_width.high;
}

} // namespace simdvoigt
