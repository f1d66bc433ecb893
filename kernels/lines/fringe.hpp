// Lines near their distant cutoffs, where each is a cubic that stops at a point of its own.
//
// The cubics are filed under those points, and summed from the outermost inward. So the time is
// linear in lines plus points, and nothing is ever subtracted: a strong line leaves no rounding
// error beyond its cutoff.
#pragma once

#include "kernels/lines/moments.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

class FringeSum {
  static constexpr int terms = 4;
  static constexpr std::size_t chunk = 32;
  // Fewer lines are evaluated one by one in less time than the running sum takes.
  static constexpr std::size_t fewest_filed = 16;
  using V = OneBatch;

public:
  FringeSum(const Fringe& fringe, const LineArrays& lines, const double* pedestals)
      : fringe_(fringe), lines_(lines), pedestals_(pedestals), per_unit_(1 / fringe.gap),
        extent_(fringe.positions[fringe.count - 1] - fringe.positions[0]),
        middle_(fringe.positions[0] + extent_ / 2) {}

  void write(double* values) {
    if (lines_.count < fewest_filed) {
      one_by_one(values);
    } else {
      by_running_sum(values);
    }
  }

private:
  // The Taylor coefficients about the middle, in units of the gap. The Lorentzian's obey a
  // recurrence, and the Gaussian adds u²/4 of its second derivative.
  void expand(std::size_t start, std::size_t count) {
    for (std::size_t i = 0; i < count; i += width<V>) {
      const auto held = first_lanes_of<V>(count - i);
      const auto scaled = [&](const double* field) {
        return select(held, load<V>(field + start + i), V(0.0)) * V(per_unit_);
      };
      const V offset = fnma(load<V>(lines_.center + start + i), V(fringe_.side), V(middle_));
      const V distance = select(held, offset, V(fringe_.gap)) * V(per_unit_);
      const V lorentz = scaled(lines_.lorentz_hwhm);
      const V doppler = scaled(lines_.doppler_hwhm);
      const V variance = doppler * doppler * V(0.5 / std::numbers::ln2);
      const V r = V(1.0) / fma(distance, distance, lorentz * lorentz);
      const V slope = V(-2.0) * distance * r;
      const V c0 = scaled(lines_.strength) * lorentz * (r * V(std::numbers::inv_pi));
      const V c1 = slope * c0;
      const V c2 = fnma(r, c0, slope * c1);
      const V c3 = fnma(r, c1, slope * c2);
      const V pedestal = pedestals_ == nullptr ? V(0.0) : load<V>(pedestals_ + start + i);
      store(cubics_[0] + i, fma(variance, c2, c0) - pedestal);
      store(cubics_[1] + i, fma(variance * V(3.0), c3, c1));
      store(cubics_[2] + i, c2);
      store(cubics_[3] + i, c3);
    }
  }

  template <class T> [[nodiscard]] T cubic_at(T position, T c0, T c1, T c2, T c3) const {
    const T t = (position - T(middle_)) * T(per_unit_);
    return fma(fma(fma(c3, t, c2), t, c1), t, c0);
  }

  void one_by_one(double* values) {
    expand(0, lines_.count);
    for (std::size_t i = 0; i < fringe_.count; i += width<V>) {
      const V position = load<V>(fringe_.positions + i);
      V sum(0.0);
      for (std::size_t k = 0; k < lines_.count; ++k) {
        const V value = cubic_at(position, V(cubics_[0][k]), V(cubics_[1][k]), V(cubics_[2][k]),
                                 V(cubics_[3][k]));
        const V distance = fnma(V(lines_.center[k]), V(fringe_.side), position);
        sum = sum + select(distance <= V(fringe_.cutoff), value, V(0.0));
      }
      store(values + i, sum);
    }
  }

  // How many points a line reaches, as point - center rounds. On an even grid the guess is right.
  [[nodiscard]] std::size_t points_reached(double center, double per_step) const {
    const double* const positions = fringe_.positions;
    const auto reached = [&](std::size_t i) { return positions[i] - center <= fringe_.cutoff; };
    const double along = min(max(center + fringe_.cutoff - positions[0], 0.0), extent_);
    std::size_t count = min(std::size_t(std::ptrdiff_t(along * per_step)), fringe_.count - 1);
    while (count < fringe_.count && reached(count)) {
      ++count;
    }
    while (count > 0 && !reached(count - 1)) {
      --count;
    }
    return count;
  }

  void by_running_sum(double* values) {
    double filed[Fringe::capacity + 1][terms];
    for (std::size_t i = 0; i <= fringe_.count; ++i) {
      for (double& term : filed[i]) {
        term = 0;
      }
    }
    const double per_step =
        static_cast<double>(fringe_.count - 1) / max(extent_, fringe_.gap * 0x1p-60);
    for (std::size_t start = 0; start < lines_.count; start += chunk) {
      const std::size_t count = min(chunk, lines_.count - start);
      expand(start, count);
      for (std::size_t k = 0; k < count; ++k) {
        double* const sum = filed[points_reached(lines_.center[start + k] * fringe_.side, per_step)];
        for (int n = 0; n < terms; ++n) {
          sum[n] += cubics_[n][k];
        }
      }
    }
    double sum[terms] = {};
    for (std::size_t i = fringe_.count; i > 0; --i) {
      for (int n = 0; n < terms; ++n) {
        sum[n] += filed[i][n];
      }
      values[i - 1] = cubic_at(fringe_.positions[i - 1], sum[0], sum[1], sum[2], sum[3]);
    }
  }

  const Fringe fringe_;
  const LineArrays lines_;
  const double* const pedestals_;
  const double per_unit_, extent_, middle_;
  double cubics_[terms][chunk];
};

// Writes the sum of the lines at each point. `pedestals` has one for each line, or is null.
[[gnu::flatten]] inline void sum_fringe(const Fringe& fringe, const LineArrays& lines,
                                        const double* pedestals, double* values) {
  FringeSum(fringe, lines, pedestals).write(values);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
