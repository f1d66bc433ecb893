// Lines near their distant cutoffs, where each is a cubic that stops at a point of its own.
//
// The points are taken a vector at a time, counted outward from the lines. Each line is evaluated
// in the vector where it ends, and its cubic is filed there. The cubics are then summed from the
// outermost inward. So the time is linear in lines plus points, and nothing is ever subtracted: a
// strong line leaves no rounding error beyond its cutoff.
#pragma once

#include "kernels/lines/moments.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

class FringeSum {
  static constexpr int terms = 4;
  static constexpr std::size_t chunk = 32;
  using V = OneBatch;

public:
  FringeSum(const Fringe& fringe, const LineArrays& lines, const double* pedestals)
      : fringe_(fringe), lines_(lines), pedestals_(pedestals), per_unit_(1 / fringe.gap),
        vectors_((fringe.count + width<V> - 1) / width<V>),
        extent_(fringe.positions[fringe.count - 1] - fringe.positions[0]),
        middle_(fringe.positions[0] + extent_ / 2) {}

  void write(double* values) {
    double filed[Fringe::capacity / width<V>][terms];
    double innermost[Fringe::capacity / width<V>]; // each vector's position, times the side
    for (std::size_t j = 0; j < vectors_; ++j) {
      store(values + start_of(j), V(0.0));
      innermost[j] =
          fringe_.side * fringe_.positions[start_of(j) + (fringe_.side > 0 ? 0 : width<V> - 1)];
      for (double& term : filed[j]) {
        term = 0;
      }
    }
    for (std::size_t first = 0; first < lines_.count; first += chunk) {
      const std::size_t count = min(chunk, lines_.count - first);
      expand(first, count);
      for (std::size_t k = 0; k < count; ++k) {
        const double center = lines_.center[first + k];
        const std::size_t j = last_vector(center * fringe_.side, innermost, guesses_[k]);
        const double cubic[terms] = {cubics_[0][k], cubics_[1][k], cubics_[2][k], cubics_[3][k]};
        const V distance = abs(load<V>(fringe_.positions + start_of(j)) - V(center));
        add(values, j, select(distance <= V(fringe_.cutoff), cubic_in(j, cubic), V(0.0)));
        for (int n = 0; n < terms; ++n) {
          filed[j][n] += cubic[n];
        }
      }
    }
    double sum[terms] = {};
    for (std::size_t j = vectors_ - 1; j > 0; --j) {
      for (int n = 0; n < terms; ++n) {
        sum[n] += filed[j][n];
      }
      add(values, j - 1, cubic_in(j - 1, sum));
    }
  }

private:
  // The Taylor coefficients about the middle, in units of the gap. The Lorentzian's obey a
  // recurrence, and the Gaussian adds u²/4 of its second derivative.
  void expand(std::size_t start, std::size_t count) {
    const double vectors_per_unit =
        static_cast<double>(fringe_.count - 1) / width<V> / max(extent_, fringe_.gap * 0x1p-60);
    // On the left the padding lies in the innermost vector.
    const double lead =
        fringe_.side > 0 ? 0 : static_cast<double>(vectors_ * width<V> - fringe_.count) / width<V>;
    for (std::size_t i = 0; i < count; i += width<V>) {
      const auto held = first_lanes_of<V>(count - i);
      const auto scaled = [&](const double* field) {
        return select(held, load<V>(field + start + i), V(0.0)) * V(per_unit_);
      };
      const V offset = V(middle_) - load<V>(lines_.center + start + i);
      const V distance = select(held, offset, V(fringe_.gap)) * V(per_unit_);
      // How far into the fringe the line reaches.
      const V along = V(fringe_.cutoff + extent_ / 2) - abs(select(held, offset, V(0.0)));
      store(guesses_ + i, min(max(along, V(0.0)), V(extent_)) * V(vectors_per_unit) + V(lead));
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

  [[nodiscard]] std::size_t start_of(std::size_t vector) const {
    return (fringe_.side > 0 ? vector : vectors_ - 1 - vector) * width<V>;
  }

  // The last whose innermost point a line reaches, as point - center rounds, or else the first. On
  // an even grid the guess is right.
  [[nodiscard]] std::size_t last_vector(double center, const double* innermost,
                                        double guess) const {
    std::size_t j = min(std::size_t(std::ptrdiff_t(guess)), vectors_ - 1);
    while (j + 1 < vectors_ && innermost[j + 1] - center <= fringe_.cutoff) {
      ++j;
    }
    while (j > 0 && innermost[j] - center > fringe_.cutoff) {
      --j;
    }
    return j;
  }

  [[nodiscard]] V cubic_in(std::size_t vector, const double* c) const {
    const V t = (load<V>(fringe_.positions + start_of(vector)) - V(middle_)) * V(per_unit_);
    return fma(fma(fma(V(c[3]), t, V(c[2])), t, V(c[1])), t, V(c[0]));
  }

  void add(double* values, std::size_t vector, const V& added) const {
    store(values + start_of(vector), load<V>(values + start_of(vector)) + added);
  }

  const Fringe fringe_;
  const LineArrays lines_;
  const double* const pedestals_;
  const double per_unit_;
  const std::size_t vectors_;
  const double extent_, middle_;
  double guesses_[chunk];
  double cubics_[terms][chunk];
};

// Writes the sum of the lines at each point. `pedestals` has one for each line, or is null.
[[gnu::flatten]] inline void sum_fringe(const Fringe& fringe, const LineArrays& lines,
                                        const double* pedestals, double* values) {
  FringeSum(fringe, lines, pedestals).write(values);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
