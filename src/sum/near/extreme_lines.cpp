#include "src/sum/near/extreme_lines.hpp"

#include "kernels/lanes/scaling.hpp"
#include "src/shapes/ht_profile.hpp"

namespace simdvoigt {
namespace {

// One point or bin here takes as long as this many ordinary evaluations.
constexpr std::size_t slowness = 64;

void add_at_points(Task& task, const WindowedLine& line, Range part) {
  const Windows& windows = task.windows;
  const Kernels& kernels = simdvoigt::kernels(windows.options().accuracy);
  const double distance = line.cutoff;
  const auto pedestal = [&](double strength) {
    const Line at_zero{0, strength, line.doppler_hwhm, line.lorentz_hwhm};
    return windows.subtracts_pedestal() ? profile_at(at_zero, distance, kernels) : 0;
  };
  // A pedestal that overflows is removed from a weaker line, with a peak near 2^64.
  const int exponent = std::isinf(pedestal(line.strength))
                           ? std::ilogb(line.strength) - std::ilogb(larger_width(line)) - 64
                           : 0;
  Line weaker = line;
  weaker.strength = std::ldexp(line.strength, -exponent);
  const double lowering = pedestal(weaker.strength);
  for (std::size_t i = part.begin; i < part.end && task.progress.spend(slowness); ++i) {
    const double point = windows.grid().data()[i];
    if (distance_between(point, line.center) <= distance) {
      const double value =
          times_power_of_two(profile_at(weaker, point, kernels) - lowering, exponent);
      task.writer.add_to_points(i, &value, 1);
    }
  }
}

// A number with a double's digits and an exponent of any size.
class Unbounded {
public:
  Unbounded(double value, int exponent = 0) { // NOLINT(*-explicit-*): it mixes with doubles.
    digits_ = std::frexp(value, &exponent_);
    exponent_ = value == 0 ? exponent_of_zero : exponent_ + exponent;
  }

  // The number times 2^exponent.
  [[nodiscard]] double rounded(int exponent = 0) const {
    return times_power_of_two(digits_, exponent_ + exponent);
  }

  friend Unbounded operator+(Unbounded a, Unbounded b) {
    const int exponent = std::max(a.exponent_, b.exponent_);
    return {a.rounded(-exponent) + b.rounded(-exponent), exponent};
  }
  Unbounded operator-() const { return {-digits_, exponent_}; }
  friend Unbounded operator-(Unbounded a, Unbounded b) { return a + -b; }
  friend Unbounded operator*(Unbounded a, Unbounded b) {
    return {a.digits_ * b.digits_, a.exponent_ + b.exponent_};
  }
  friend Unbounded operator/(Unbounded a, Unbounded b) {
    return {a.digits_ / b.digits_, a.exponent_ - b.exponent_};
  }
  friend bool operator<(Unbounded a, Unbounded b) { return (a - b).digits_ < 0; }

private:
  static constexpr int exponent_of_zero = -100000;
  double digits_;
  int exponent_ = 0;
};

// The means of a line of unit strength between two offsets from its centre.
class UnitProfile {
public:
  UnitProfile(const Line& line, Accuracy accuracy, Progress& progress)
      : lorentz_(line.lorentz_hwhm), unit_(normalised(line)), accuracy_(accuracy),
        progress_(progress) {}

  // Past 2^32 widths, only the Lorentzian's 1/distance² is left.
  [[nodiscard]] Unbounded wing_border() const { return {1, unit_.exponent + 32}; }

  // Both offsets are within that border, or both are beyond it on one side.
  [[nodiscard]] Unbounded mean(Unbounded from, Unbounded to) const {
    if (!(from < wing_border() && -wing_border() < to)) {
      return Unbounded(lorentz_) * std::numbers::inv_pi / (from * to);
    }
    const double edges[] = {from.rounded(-unit_.exponent), to.rounded(-unit_.exponent)};
    const Grid bin(edges, Sampling::bins);
    const Line& line = unit_.line;
    double mean = 0;
    Writer writer(&mean, nullptr);
    Samples samples(bin, nullptr, writer, nullptr, progress_, accuracy_);
    samples.visit({0, 1},
                  near_field_smoothness(bounds_of_one(0, line.doppler_hwhm, line.lorentz_hwhm)),
                  [&](const double* at, std::size_t count, double* values) {
                    kernels(accuracy_).profile(at, count, scaled(line), false, values);
                  });
    return {mean, -unit_.exponent};
  }

private:
  double lorentz_;
  Normalised unit_;
  Accuracy accuracy_;
  Progress& progress_;
};

void add_in_bins(Task& task, const WindowedLine& line, Range part) {
  const Windows& windows = task.windows;
  const Grid& grid = task.grid;
  const UnitProfile profile(line, windows.options().accuracy, task.progress);
  const double distance = line.cutoff;
  const Unbounded beyond_any_bin(1, std::numeric_limits<double>::max_exponent + 2);
  const Unbounded cutoff = std::isinf(distance) ? beyond_any_bin : distance;
  const Unbounded pedestal =
      windows.subtracts_pedestal() && !std::isinf(distance) ? profile.mean(cutoff, cutoff) : 0;
  const Unbounded border = std::min(profile.wing_border(), cutoff);
  const Unbounded cuts[] = {-cutoff, -border, border, cutoff};
  const Unbounded center = grid.direction() * line.center;
  for (std::size_t i = part.begin; i < part.end && task.progress.spend(slowness); ++i) {
    const Unbounded low = grid.position(i) - center;
    const Unbounded high = grid.position(i + 1) - center;
    Unbounded mean = 0;
    for (int zone = 0; zone < 3; ++zone) {
      const Unbounded from = std::max(low, cuts[zone]);
      const Unbounded to = std::min(high, cuts[zone + 1]);
      if (from < to) {
        mean = mean + (profile.mean(from, to) - pedestal) * (to - from) / (high - low);
      } else if (!(low < high) && !(to < from)) {
        // Both edges round to one offset.
        mean = profile.mean(from, to) - pedestal;
      }
    }
    const double value = (mean * line.strength).rounded();
    task.writer.add_to_points(i, &value, 1);
  }
}

} // namespace

void add_extreme(Task& task, const WindowedLine& line, Range part) {
  (task.grid.is_binned() ? add_in_bins : add_at_points)(task, line, part);
}

void add_extreme(Task& task, const HtLine& line, double cutoff, Range part) {
  const bool lowered = task.windows.subtracts_pedestal() && cutoff < HUGE_VAL;
  HtLine weaker = line;
  double ends[2] = {};
  const auto find_ends = [&] {
    HtLine centered = weaker;
    centered.center = 0;
    const double offsets[] = {-cutoff, cutoff};
    ht_profile(centered, offsets, 2, ends, nullptr);
  };
  if (lowered) {
    find_ends();
  }
  // A pedestal that overflows is removed from a weaker line, with a peak near 2^64.
  int exponent = 0;
  if (std::isinf(ends[0]) || std::isinf(ends[1])) {
    exponent = std::ilogb(line.strength) + std::ilogb(std::max(std::fabs(line.mixing), 1.0)) -
               std::ilogb(largest_width(line)) - 64;
    weaker.strength = std::ldexp(line.strength, -exponent);
    find_ends();
  }
  for (std::size_t i = part.begin; i < part.end && task.progress.spend(4 * slowness); ++i) {
    const double point = task.grid.data()[i];
    const double distance = distance_between(point, line.center);
    if (distance <= cutoff) {
      double value = 0;
      ht_profile(weaker, &point, 1, &value, nullptr);
      if (lowered) {
        const double toward = distance > 0 ? distance / cutoff / 2 : 0;
        const int near = point < line.center ? 0 : 1;
        value -= (0.5 + toward) * ends[near] + (0.5 - toward) * ends[1 - near];
      }
      value = times_power_of_two(value, exponent);
      task.writer.add_to_points(i, &value, 1);
    }
  }
}

} // namespace simdvoigt
