// Which lines the tree takes. The others are added directly.
#pragma once

#include "src/sum/grid/windows.hpp"

namespace simdvoigt {

class Routing {
public:
  enum Route { nowhere, tree, direct };

  // With this many lines to a point most are merged, which costs less than the shortest window.
  static constexpr std::size_t lines_per_point_when_dense = 8;

  Routing(const Windows& windows, std::size_t count)
      : windows_(windows), threshold_(windows.rule().threshold),
        farthest_(windows.grid().farthest()),
        by_window_((threshold_ > 0 || windows.rule().halfwidths > 0) &&
                   !windows.grid().is_binned() &&
                   count / lines_per_point_when_dense < windows.grid().size()) {}

  [[nodiscard]] Route operator()(const Line& line) const {
    const double width = larger_width(line);
    const double farthest = std::max(std::fabs(line.center), farthest_);
    const double strength = std::fabs(line.strength);
    // A Gaussian has no far field.
    if (width < std::max(farthest * (1 / largest_distance), ordinary_widths.low) ||
        width > ordinary_widths.high || farthest > largest_distance ||
        strength > largest_ordinary_strength || line.lorentz_hwhm == 0) [[unlikely]] {
      return direct;
    }
    // No peak is higher than the strength over twice the larger half-width.
    if (strength <= 2 * width * threshold_) {
      return nowhere;
    }
    return by_window_ && windows_.window(line).size() < shortest_window ? direct : tree;
  }

private:
  // A line costs about as much in the tree as at this many points.
  static constexpr std::size_t shortest_window = 300;

  const Windows& windows_;
  double threshold_, farthest_;
  bool by_window_;
};

} // namespace simdvoigt
