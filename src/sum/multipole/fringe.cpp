#include "src/sum/multipole/fringe.hpp"

#include "src/sum/grid/smoothness.hpp"

#include <functional>
#include <numeric>

namespace simdvoigt {
namespace {

// Finds the depths of a group's lines. It counts positions outward, as the grid's times the side.
class Depths {
public:
  Depths(const Grid& grid, const Fringe& fringe)
      : grid_(grid), fringe_(fringe), size_(std::ptrdiff_t(fringe.range.size())),
        first_(fringe.side > 0 ? fringe.range.begin + (grid.is_binned() ? 1 : 0)
                               : fringe.range.end - 1),
        stride_(fringe.side > 0 ? 1 : -1),
        sign_(fringe.side * grid.direction()), span_{outermost_at(1), outermost_at(size_)},
        per_step_(static_cast<double>(size_ - 1) / std::max(span_.high - span_.low, 1e-200)) {}

  // On an even grid a line ends where a guess says, and else often where the last search did.
  std::ptrdiff_t operator()(double center, double cutoff) {
    const double origin = fringe_.side * center;
    const double past = std::min(origin + cutoff, span_.high) - span_.low;
    const std::ptrdiff_t guess =
        past < 0 ? 0 : std::min(std::ptrdiff_t(past * per_step_ + 1.000001), size_);
    if (ends_at(guess, origin, cutoff)) [[likely]] {
      return guess;
    }
    if (!ends_at(found_, origin, cutoff)) {
      found_ = search(center, cutoff);
    }
    return found_;
  }

  [[nodiscard]] Interval span() const { return span_; }

  // The last point or edge that a line of this depth reaches, from a depth of 1.
  [[nodiscard]] double outermost_at(std::ptrdiff_t depth) const {
    return sign_ * (grid_.data() + first_)[stride_ * (depth - 1)];
  }

private:
  [[nodiscard]] bool ends_at(std::ptrdiff_t depth, double origin, double cutoff) const {
    return (depth == 0 || outermost_at(depth) - origin <= cutoff) &&
           (depth == size_ || outermost_at(depth + 1) - origin > cutoff);
  }

  [[nodiscard, gnu::noinline]] std::ptrdiff_t search(double center, double cutoff) const {
    const std::size_t beyond = fringe_.side > 0 ? grid_.through_window(center, cutoff) - first_
                                                : first_ + 1 - grid_.before_window(center, cutoff);
    return std::clamp<std::ptrdiff_t>(std::ptrdiff_t(beyond), 0, size_);
  }

  const Grid& grid_;
  Fringe fringe_;
  std::ptrdiff_t size_;
  std::size_t first_; // the index of the innermost point, or of the innermost bin's outer edge
  std::ptrdiff_t stride_;
  double sign_;
  Interval span_;
  double per_step_;

  std::ptrdiff_t found_ = 0;
};

// A dense group's depths, as far as arithmetic alone can tell them on an even grid.
class EvenDepths {
public:
  // No centre is farther from zero than `farthest`.
  EvenDepths(const Depths& depths, std::ptrdiff_t size, double farthest) {
    const Interval span = depths.span();
    const double step = extent(span) / static_cast<double>(size - 1);
    double deviation = 0;
    for (std::ptrdiff_t k = 1; k < size; ++k) {
      deviation = std::max(deviation, std::fabs(depths.outermost_at(k + 1) -
                                                (span.low + step * static_cast<double>(k))));
    }
    // All the roundings, of positions and of distances, come to less than this.
    deviation += 0x1p-48 * (farthest + std::max(-span.low, span.high));
    if (deviation < step / 4 && step > 1e-200) {
      limits_ = {span.low - step / 2, span.high + step / 2};
      per_step_ = 1 / step;
      starts_ = {span.low - step + deviation, span.low - step - deviation};
    }
  }

  [[nodiscard]] bool are_known() const { return per_step_ > 0; }

  // The least and the greatest depth of a line that ends there.
  [[nodiscard]] std::pair<std::ptrdiff_t, std::ptrdiff_t> operator()(double end) const {
    end = std::min(limits_.high, std::max(limits_.low, end));
    return {std::ptrdiff_t((end - starts_.low) * per_step_),
            std::ptrdiff_t((end - starts_.high) * per_step_)};
  }

private:
  Interval limits_{}, starts_{};
  double per_step_ = 0;
};

// In passes with about as many counts as lines. Returns whichever array holds the result.
std::span<End> radix_sort(std::span<End> ends, std::span<End> other, std::size_t deepest) {
  constexpr int most_bits = 11;
  const int depth_bits = static_cast<int>(std::bit_width(deepest));
  const int widest = std::min(static_cast<int>(std::bit_width(ends.size())) + 1, most_bits);
  const int passes = (depth_bits + widest - 1) / widest;
  const int bits = (depth_bits + passes - 1) / passes;
  for (int pass = 0; pass < passes; ++pass, std::swap(ends, other)) {
    const auto digit = [=](End end) { return depth_of(end) >> pass * bits & ((1U << bits) - 1); };
    Batch::Key starts[(1 << most_bits) + 1];
    std::fill_n(starts, (1 << bits) + 1, 0);
    for (const End end : ends) {
      ++starts[digit(end) + 1];
    }
    std::partial_sum(starts, starts + (1 << bits), starts);
    for (const End end : ends) {
      other[starts[digit(end)]++] = end;
    }
  }
  return ends;
}

} // namespace

[[gnu::flatten]] SortedEnds sort_ends(const Grid& grid, const Fringe& fringe, Batch& batch,
                                      const Group& group, Interval centers) {
  const LineArrays lines = batch.lines(group);
  const double* const cutoffs = batch.cutoffs.data();
  const std::span ends(batch.ends.data(), lines.count);
  Depths depth_for(grid, fringe);
  // The sign bits tell whether a depth ever rose, or fell.
  std::ptrdiff_t rises = 0;
  std::ptrdiff_t falls = 0;
  std::ptrdiff_t last = 0;
  const auto find_ends = [&](auto find) {
    last = find(lines.center[0], cutoffs[lines.place[0]]);
    for (std::size_t i = 0; i < lines.count; ++i) {
      const std::ptrdiff_t depth = find(lines.center[i], cutoffs[lines.place[i]]);
      ends[i] = end_at(depth, i);
      rises |= last - depth;
      falls |= depth - last;
      last = depth;
    }
  };
  const std::size_t size = fringe.range.size();
  const auto even = size > 1 && size < 2 * lines.count
                        ? std::optional(EvenDepths(depth_for, std::ptrdiff_t(size),
                                                   std::max(-centers.low, centers.high)))
                        : std::nullopt;
  if (even && even->are_known()) {
    find_ends([&, depths = *even, side = fringe.side](double center, double cutoff) {
      const auto [least, most] = depths(side * center + cutoff);
      return least == most ? least : depth_for(center, cutoff);
    });
  } else {
    find_ends(std::ref(depth_for));
  }
  if (falls >= 0) {
    return {ends, true};
  }
  if (rises >= 0) {
    std::reverse(ends.begin(), ends.end());
    return {ends, true};
  }
  if (constexpr std::size_t fewest_for_radix = 24; ends.size() < fewest_for_radix) {
    std::sort(ends.begin(), ends.end());
    return {ends, false};
  }
  return {radix_sort(ends, {ends.data() + ends.size(), ends.size()}, fringe.range.size()), false};
}

} // namespace simdvoigt
