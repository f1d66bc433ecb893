// A monotonic grid, searched as if it rose.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace simdvoigt {

// The indices from `begin` up to, but not including, `end`.
struct Range {
  std::size_t begin, end;

  [[nodiscard]] std::size_t size() const { return end > begin ? end - begin : 0; }
  [[nodiscard]] Range within(Range other) const {
    return {std::max(begin, other.begin), std::min(end, other.end)};
  }
};

class Grid {
public:
  // The points are finite and monotonic, and there is at least one.
  explicit Grid(std::span<const double> points)
      : points_(points), direction_(points.back() < points.front() ? -1 : 1),
        half_extent_(std::fabs(points.back() / 2 - points.front() / 2)) {}

  [[nodiscard]] const double* data() const { return points_.data(); }
  [[nodiscard]] std::size_t size() const { return points_.size(); }
  double operator[](std::size_t i) const { return points_[i]; }

  // The distance from a position to the farther end. Both are far from overflow.
  [[nodiscard]] double farthest_from(double position) const {
    return std::max(std::fabs(points_.front() - position), std::fabs(points_.back() - position));
  }

  // Where a position lies between the first point (0) and the last (1), clamped to those.
  [[nodiscard]] double fraction(double position) const {
    const double along = direction_ * (position / 2 - points_.front() / 2);
    return along <= 0 ? 0 : along >= half_extent_ ? 1 : along / half_extent_;
  }

  // The points with |point - center| ≤ reach, as that difference rounds. The centre is an
  // ordinary line's.
  [[nodiscard]] Range window(double center, double reach) const {
    const auto offset = [&](double point) { return direction_ * (point - center); };
    return {count(center - direction_ * reach, [&](double p) { return offset(p) < -reach; }),
            count(center + direction_ * reach, [&](double p) { return offset(p) <= reach; })};
  }

  // False only if that window misses a range of points, which is not empty.
  [[nodiscard]] bool reaches(double center, double reach, Range range) const {
    return direction_ * (points_[range.begin] - center) <= reach &&
           direction_ * (points_[range.end - 1] - center) >= -reach;
  }

private:
  // How many points are `before`, which holds up to about `position`. On an even grid the first
  // guess is right.
  [[nodiscard]] std::size_t count(double position, auto before) const {
    const auto last = static_cast<std::ptrdiff_t>(size()) - 1;
    const double* guess = data() + std::ptrdiff_t(fraction(position) * static_cast<double>(last));
    if (!before(*guess)) {
      return std::partition_point(guess > data() && before(guess[-1]) ? guess : data(), guess,
                                  before) -
             data();
    }
    const double* end = data() + size();
    ++guess;
    return std::partition_point(guess, guess < end && before(*guess) ? end : guess, before) -
           data();
  }

  std::span<const double> points_;
  double direction_, half_extent_;
};

} // namespace simdvoigt
