#include "src/sum/near/extreme_lines.hpp"

#include "kernels/lanes/scaling.hpp"
#include "src/sum/grid/samples.hpp"

namespace simdvoigt {
namespace {

// One point or bin here takes as long as this many ordinary evaluations.
constexpr std::size_t slowness = 64;

void add_at_points(const Windows& windows, const Line& line, const Kernels& kernels, Range part,
                   double* spectrum, Progress& progress) {
  const double distance = windows.cutoff(larger_width(line));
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
  for (std::size_t i = part.begin; i < part.end && progress.spend(slowness); ++i) {
    const double point = windows.grid().data()[i];
    if (distance_between(point, line.center) <= distance) {
      spectrum[i] += times_power_of_two(profile_at(weaker, point, kernels) - lowering, exponent);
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
    const Grid bin(edges, Grid::bins);
    const Line& line = unit_.line;
    double mean = 0;
    Writer writer(&mean, nullptr);
    Samples samples(bin, nullptr, writer, progress_, accuracy_);
    samples.add({0, 1},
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

void add_in_bins(const Windows& windows, const Line& line, Accuracy accuracy, Range part,
                 double* spectrum, Progress& progress) {
  const Grid& grid = windows.grid();
  const UnitProfile profile(line, accuracy, progress);
  const double distance = windows.cutoff(larger_width(line));
  const Unbounded beyond_any_bin(1, std::numeric_limits<double>::max_exponent + 2);
  const Unbounded cutoff = std::isinf(distance) ? beyond_any_bin : distance;
  const Unbounded pedestal =
      windows.subtracts_pedestal() && !std::isinf(distance) ? profile.mean(cutoff, cutoff) : 0;
  const Unbounded border = std::min(profile.wing_border(), cutoff);
  const Unbounded cuts[] = {-cutoff, -border, border, cutoff};
  const Unbounded center = grid.direction() * line.center;
  for (std::size_t i = part.begin; i < part.end && progress.spend(slowness); ++i) {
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
    spectrum[i] += (mean * line.strength).rounded();
  }
}

} // namespace

void add_extreme(const Windows& windows, const Line& line, Accuracy accuracy, Range part,
                 double* spectrum, Progress& progress) {
  if (windows.grid().is_binned()) {
    add_in_bins(windows, line, accuracy, part, spectrum, progress);
  } else {
    add_at_points(windows, line, kernels(accuracy), part, spectrum, progress);
  }
}

} // namespace simdvoigt
