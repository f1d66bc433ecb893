#include "src/sum/line_adder.hpp"

#include "kernels/scaling.hpp"

#include <limits>

namespace simdvoigt {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
// exp(-x²) rounds to zero from x = 27.3, which is 32.8 half-widths.
constexpr double gaussian_halfwidths = 33;
// The far wing's convergent takes |z| to the sixth power.
constexpr double largest_wing_x = 1e50;

} // namespace

LineAdder::LineAdder(const Grid& grid, double* spectrum, const SumOptions& options)
    : grid_(grid), spectrum_(spectrum), options_(options), backend_(backend()),
      kernels_(kernels(options.accuracy)) {}

double LineAdder::cutoff(const Line& line) const {
  if (!options_.cutoff_halfwidths) {
    return options_.cutoff.value_or(infinity);
  }
  const double count = *options_.cutoff_halfwidths;
  const double width = larger_width(line);
  const bool overflows = count >= std::numeric_limits<double>::max() / std::max(width, 1.0);
  return std::max(overflows ? infinity : count * width, options_.cutoff.value_or(0));
}

double LineAdder::reach(const Line& line) const {
  return line.lorentz_hwhm > 0 ? cutoff(line)
                               : std::min(cutoff(line), gaussian_halfwidths * line.doppler_hwhm);
}

Range LineAdder::window(const Line& line) const { return grid_.window(line.center, reach(line)); }

void LineAdder::add(const Line& line, Range part, PanelTree* tree) const {
  if (line.strength == 0) {
    return;
  }
  if (!is_ordinary(line)) {
    add_extraordinary(line, part);
    return;
  }
  if (!grid_.reaches(line.center, reach(line), part)) {
    return;
  }
  const Range points = window(line);
  ScaledLine kernel_line = scaled(line);
  if (const double distance = cutoff(line); options_.subtract_pedestal && distance < infinity) {
    const bool remote = distance > largest_wing_x / kernel_line.per_unit;
    kernel_line.pedestal =
        remote ? kernel_line.wing / distance / distance
               : kernel_line.scale * kernels_.point(distance * kernel_line.per_unit, kernel_line.y);
  }
  if (tree != nullptr && points.size() >= shortest_tree_window &&
      grid_.farthest_from(line.center) < largest_wing_x / kernel_line.per_unit) {
    add_on_tree(kernel_line, line.lorentz_hwhm, points, part, *tree);
  } else {
    add_directly(kernel_line, points.within(part));
  }
}

void LineAdder::add_directly(const ScaledLine& line, Range points) const {
  kernels_.profile(grid_.data() + points.begin, points.size(), line, true,
                   spectrum_ + points.begin);
}

void LineAdder::add_on_tree(const ScaledLine& line, double lorentz_hwhm, Range window, Range part,
                            PanelTree& tree) const {
  const Pole pole{line.center, lorentz_hwhm * lorentz_hwhm,
                  backend_.far_wing_border(line.y) / (line.per_unit * line.per_unit)};
  std::array<std::size_t, 128> chosen;
  std::size_t count = 0;
  const auto flush = [&] {
    backend_.add_far_wing(line, chosen.data(), count, tree.panels(), tree.sums());
    count = 0;
  };
  const auto on_panel = [&](std::size_t panel) {
    chosen[count++] = panel;
    if (count == chosen.size()) {
      flush();
    }
  };
  tree.cover(window, part, pole, on_panel, [&](Range points) { add_directly(line, points); });
  flush();
}

void LineAdder::add_extraordinary(const Line& line, Range part) const {
  const double distance = cutoff(line);
  const auto pedestal = [&](double strength) {
    const Line at_zero{0, strength, line.doppler_hwhm, line.lorentz_hwhm};
    return options_.subtract_pedestal ? profile_at(at_zero, distance, kernels_) : 0;
  };
  // A pedestal that overflows is removed from a weaker line, with a peak near 2^64.
  const int exponent = std::isinf(pedestal(line.strength))
                           ? std::ilogb(line.strength) - std::ilogb(larger_width(line)) - 64
                           : 0;
  Line weaker = line;
  weaker.strength = std::ldexp(line.strength, -exponent);
  const double lowering = pedestal(weaker.strength);
  for (std::size_t i = part.begin; i < part.end; ++i) {
    if (distance_between(grid_[i], line.center) <= distance) {
      spectrum_[i] +=
          times_power_of_two(profile_at(weaker, grid_[i], kernels_) - lowering, exponent);
    }
  }
}

} // namespace simdvoigt
