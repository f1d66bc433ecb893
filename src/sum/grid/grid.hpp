// A monotonic grid of points or of bins. A falling one is mirrored: positions, here and wherever
// lines meet the grid, are the host's times direction(), and so always rise.
#pragma once

#include "kernels/lines/limits.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace simdvoigt {

enum class Sampling { points, bins };

// The indices from `begin` up to, but not including, `end`.
struct Range {
  std::size_t begin, end;

  [[nodiscard]] bool empty() const { return end <= begin; }
  [[nodiscard]] std::size_t size() const { return empty() ? 0 : end - begin; }
  [[nodiscard]] Range within(Range other) const {
    return {std::max(begin, other.begin), std::min(end, other.end)};
  }
};

// The least range that holds two.
inline Range hull(Range a, Range b) {
  if (a.empty() || b.empty()) {
    return a.empty() ? b : a;
  }
  return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

class Grid {
public:
  // The points, or the bins' edges, are finite and monotonic. There is at least one point or bin.
  Grid(std::span<const double> abscissae, Sampling sampling)
      : abscissae_(abscissae), extra_(sampling == Sampling::bins ? 1 : 0),
        direction_(abscissae.back() < abscissae.front() ? -1 : 1),
        farthest_(std::max(std::fabs(abscissae.front()), std::fabs(abscissae.back()))),
        span_{position(0), position(abscissae.size() - 1)} {
    if (is_squarable() && span_.high - span_.low > least_step) {
      per_step_ = static_cast<double>(abscissae.size() - 1) / (span_.high - span_.low);
    }
  }

  [[nodiscard]] const double* data() const { return abscissae_.data(); }
  [[nodiscard]] std::size_t size() const { return abscissae_.size() - extra_; }
  [[nodiscard]] bool is_binned() const { return extra_ == 1; }
  [[nodiscard]] double direction() const { return direction_; }
  [[nodiscard]] double position(std::size_t i) const { return direction_ * abscissae_[i]; }
  [[nodiscard]] Interval span() const { return span_; }
  [[nodiscard]] Interval span(Range range) const {
    return {position(range.begin), position(range.end - 1 + extra_)};
  }

  // The greatest distance from zero, and whether it can be squared.
  [[nodiscard]] double farthest() const { return farthest_; }
  [[nodiscard]] bool is_squarable() const { return farthest_ <= largest_distance; }

  // The points, or the whole bins, within `reach` of each of some centres, as the distance rounds.
  // The centres are ordinary lines'.
  [[nodiscard]] Range within_all(Interval centers, double reach) const {
    const Range abscissae = abscissae_around(centers.high, centers.low, reach);
    return {std::min(abscissae.begin, size()), abscissae.end - std::min(abscissae.end, extra_)};
  }

  // The points, or the bins that have some part, within `reach` of any of them.
  [[nodiscard]] Range within_any(Interval centers, double reach) const {
    const Range abscissae = abscissae_around(centers.low, centers.high, reach);
    return {abscissae.begin - std::min(abscissae.begin, extra_), std::min(abscissae.end, size())};
  }

  // How many points or edges lie before the window of a line, and how many not beyond it.
  [[nodiscard]] std::size_t before_window(double center, double reach) const {
    return count(center - reach, [&](double at) { return at - center < -reach; });
  }
  [[nodiscard]] std::size_t through_window(double center, double reach) const {
    return count(center + reach, [&](double at) { return at - center <= reach; });
  }

  // The points in an interval of the host's own, which may be empty or infinite.
  [[nodiscard]] Range between(Interval interval) const {
    const double low = direction_ > 0 ? interval.low : -interval.high;
    const double high = direction_ > 0 ? interval.high : -interval.low;
    return {count(low, [&](double at) { return at < low; }),
            count(high, [&](double at) { return at <= high; })};
  }

private:
  static constexpr double least_step = 1e-200;

  [[nodiscard]] Range abscissae_around(double left, double right, double reach) const {
    return {before_window(left, reach), through_window(right, reach)};
  }

  // How many abscissae are `before`, which holds up to about `target`. On an even grid the first
  // guess is right, and on a smooth one Newton's method soon is.
  [[nodiscard]] std::size_t count(double target, auto before) const {
    if (!before(span_.low) || before(span_.high)) {
      return before(span_.low) ? abscissae_.size() : 0;
    }
    // `before` holds at `low`, and not at `high`.
    std::size_t low = 0;
    std::size_t high = abscissae_.size() - 1;
    const auto as_real = [](std::size_t i) { return static_cast<double>(std::ptrdiff_t(i)); };
    constexpr int most_guesses = 4;
    target = std::clamp(target, span_.low, span_.high);
    double guess = per_step_ > 0 ? (target - span_.low) * per_step_ : 0;
    for (int guesses = 0; guesses < most_guesses && per_step_ > 0; ++guesses) {
      const std::size_t i = std::ptrdiff_t(std::clamp(guess, as_real(low), as_real(high - 1)));
      const double here = position(i);
      const double next = position(i + 1);
      if (!before(here)) {
        high = i;
      } else if (before(next)) {
        low = i + 1;
      } else {
        return i + 1;
      }
      guess = as_real(i) + (target - here) / std::max(next - here, least_step);
    }
    while (high - low > 1) {
      const std::size_t middle = low + (high - low) / 2;
      (before(position(middle)) ? low : high) = middle;
    }
    return high;
  }

  std::span<const double> abscissae_;
  std::size_t extra_; // how many more abscissae there are than points or bins
  double direction_, farthest_;
  Interval span_;
  double per_step_ = 0; // or 0 where guessing could overflow
};

} // namespace simdvoigt
