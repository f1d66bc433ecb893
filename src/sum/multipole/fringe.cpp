#include "src/sum/multipole/fringe.hpp"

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
  std::size_t operator()(double center, double cutoff) {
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

private:
  // The last point or edge that a line of this depth reaches, from a depth of 1.
  [[nodiscard]] double outermost_at(std::ptrdiff_t depth) const {
    return sign_ * (grid_.data() + first_)[stride_ * (depth - 1)];
  }

  [[nodiscard]] bool ends_at(std::ptrdiff_t depth, double origin, double cutoff) const {
    return (depth == 0 || outermost_at(depth) - origin <= cutoff) &&
           (depth == size_ || outermost_at(depth + 1) - origin > cutoff);
  }

  [[nodiscard]] std::ptrdiff_t search(double center, double cutoff) const {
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

SortedEnds sort_ends(const Grid& grid, const Fringe& fringe, Batch& batch, const Group& group) {
  const LineArrays lines = batch.lines(group);
  const double* const cutoffs = batch.cutoffs.data();
  const std::span ends(batch.ends.data(), lines.count);
  Depths depth_for(grid, fringe);
  for (std::size_t i = 0; i < lines.count; ++i) {
    ends[i] = end_at(depth_for(lines.center[i], cutoffs[lines.place[i]]), i);
  }
  if (std::is_sorted(ends.begin(), ends.end())) {
    return {ends, true};
  }
  if (std::ranges::is_sorted(ends, std::greater(), depth_of)) {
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
