#include "src/sum/line_adder.hpp"

#include "kernels/lanes/scaling.hpp"

#include <limits>

namespace simdvoigt {
namespace {

// exp(-x²) rounds to zero from x = 27.3, which is 32.8 half-widths.
constexpr double gaussian_halfwidths = 33;

} // namespace

LineAdder::LineAdder(const Grid& grid, double* spectrum, const SumOptions& options)
    : grid_(grid), spectrum_(spectrum), options_(options), backend_(*backend().sums),
      kernels_(kernels(options.accuracy)) {}

double LineAdder::cutoff(const Line& line) const {
  if (!options_.cutoff_halfwidths) {
    return options_.cutoff.value_or(HUGE_VAL);
  }
  const double count = *options_.cutoff_halfwidths;
  const double width = larger_width(line);
  const bool overflows = count >= std::numeric_limits<double>::max() / std::max(width, 1.0);
  return std::max(overflows ? HUGE_VAL : count * width, options_.cutoff.value_or(0));
}

double LineAdder::reach(const Line& line) const {
  return line.lorentz_hwhm > 0 ? cutoff(line)
                               : std::min(cutoff(line), gaussian_halfwidths * line.doppler_hwhm);
}

ScaledLine LineAdder::with_pedestal(const Line& line) const {
  ScaledLine result = scaled(line);
  if (!options_.subtract_pedestal) {
    return result;
  }
  const double distance = cutoff(line);
  result.pedestal = distance > largest_wing_x * result.unit
                        ? result.wing / distance / distance
                        : result.scale * kernels_.point(distance * result.per_unit, result.y);
  return result;
}

void LineAdder::add(const Line& line, Range part) const {
  if (line.strength == 0 || !reaches(line, part)) {
    return;
  }
  if (is_ordinary(line)) {
    add_anywhere(with_pedestal(line), window(line).within(part));
  } else {
    add_extraordinary(line, part);
  }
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
