#include "src/sum/multipole/ends.hpp"

#include <numeric>

namespace simdvoigt {
namespace {

// A stretch's half-width is at most this share of the distance D from its middle to the nearest
// pole, and u is at most D over that number. With those, stretch_over needs at most 24 terms of the
// Lorentzian's series, and the terms from t¹⁶ on are below 3e-8 of the line.
constexpr double widest_stretch = 0.25;
constexpr double nearest_pole = 8.5;

double gap_to(Interval span, const Bounds& bounds) {
  return std::max(span.low - bounds.center.high, bounds.center.low - span.high);
}

double distance_to_pole(double gap, const Bounds& bounds) {
  return std::sqrt(gap * gap + bounds.lorentz_hwhm.low * bounds.lorentz_hwhm.low);
}

// A line is the mean of Lorentzians whose poles are normally spread, with a variance v in units of
// D. For |t| ≤ ρ, the terms from order n on are within 2(n + 1)·E(ρ + √v·Z)ⁿ of it, and those from
// vᵏ on within (2k + 1)!!·(v/(1 - ρ)²)ᵏ.
Stretch stretch_over(Interval span, const Bounds& bounds) {
  constexpr double tolerance = 1e-7;
  const double half = half_extent(span);
  const double per_unit = 1 / distance_to_pole(gap_to(span, bounds) + half, bounds);
  const double rho = half * per_unit;
  const double doppler = bounds.doppler_hwhm.high * per_unit;
  const double variance = doppler * doppler * (0.5 / std::numbers::ln2);
  int length = 2;
  for (double odd = rho, even = rho * rho + variance;
       2 * (length + 1) * even > tolerance && length < series_terms; length += 2) {
    odd = rho * even + length * variance * odd;
    even = rho * odd + (length + 1) * variance * even;
  }
  int smoothings = 0;
  const double ratio = variance / ((1 - rho) * (1 - rho));
  for (double next = 3 * ratio; next > tolerance / 2 && 2 * (smoothings + 1) < length;) {
    next *= (2 * ++smoothings + 3) * ratio;
  }
  return {middle(span), per_unit, std::min(length, Stretch::most_terms), length, smoothings};
}

} // namespace

bool wings_begin_by(double gap, const Bounds& bounds, double margin) {
  gap = std::min(gap, 4 * largest_distance);
  const double distance = distance_to_pole(gap, bounds);
  // The last condition lets the widest line's half-width be squared in units of D.
  return gap > 0 && gap >= margin * core_radius(bounds) &&
         distance * sqrt_ln2 >= nearest_pole * bounds.doppler_hwhm.high &&
         bounds.total_width.high <= 1e30 * distance;
}

// Some lines in the order of their ends, and their polynomials.
struct WindowEnds::Chunk {
  static constexpr std::size_t capacity = WingPolynomials::capacity;
  double fields[4][capacity] = {};
  Batch::Key places[capacity] = {};
  LineArrays lines{};
  bool is_reversed = false; // so that its last line has the first of the ends
  WingPolynomials polynomials;

  // Of the line that has the kth end.
  [[nodiscard]] std::size_t index(std::size_t k) const {
    return is_reversed ? lines.count - 1 - k : k;
  }
};

bool WindowEnds::suits(Range fringe, double side) const {
  if (fringe.empty()) {
    return true;
  }
  const Interval span = grid_.span(fringe);
  const double gap = side > 0 ? span.low - bounds_.center.high : bounds_.center.low - span.high;
  return wings_begin_by(gap, bounds_, task_.margin) &&
         extent(bounds_.center) <= costs::widest_with_shared_ends * gap;
}

void WindowEnds::add_if_they_suit(GroupWindows& windows, const FarZones& ancestors) {
  // A window of whole leaves spares the multipole single points.
  GroupWindows aligned = windows;
  if (const Range every = windows.every; every.size() >= 64 * leaf_size) {
    const Range leaves{windows.below().empty() ? every.begin
                                               : (every.begin / leaf_size + 1) * leaf_size,
                       windows.above().empty() ? every.end : every.end / leaf_size * leaf_size};
    aligned.every = hull(leaves, hull(ancestors.left, ancestors.right));
  }
  for (const GroupWindows chosen : {aligned, windows}) {
    if (suits(chosen.below(), -1) && suits(chosen.above(), 1)) {
      add_fringe(chosen.below(), -1);
      add_fringe(chosen.above(), 1);
      windows = {chosen.every, chosen.every};
      return;
    }
  }
}

double WindowEnds::parts_that_would_suit(double cutoff) const {
  // The gap is the cutoff less the group's own width.
  constexpr double share = costs::widest_with_shared_ends / (1 + costs::widest_with_shared_ends);
  if (!wings_begin_by((1 - share) * cutoff, bounds_, task_.margin)) {
    return 1;
  }
  const double most = static_cast<double>(lines_.count) / (2 * costs::fewest_with_shared_ends);
  const double parts = 1.2 * extent(bounds_.center);
  return parts < most * share * cutoff ? std::ceil(parts / (share * cutoff)) : 1;
}

void WindowEnds::add_singly(Range range) {
  for (std::size_t i = 0; i < lines_.count && !range.empty(); ++i) {
    const double center = lines_.center[i];
    const Range own =
        grid_.within_any({center, center}, batch_.cutoffs[lines_.place[i]]).within(range);
    if (!own.empty()) {
      shape_.add_member(lines_, i, own);
    }
  }
}

void WindowEnds::add_fringe(Range fringe, double side) {
  if (fringe.empty()) {
    return;
  }
  fringe_ = fringe;
  side_ = side;
  std::span<const End> ends = sorted_ends();
  for (std::size_t depth = 0; depth < fringe.size() && task_.progress.running();) {
    const Range depths{depth, end_of_stretch(depth)};
    if (depths.empty()) { // This bin is too wide for a polynomial.
      add_singly(at_depths({depth, depth + 1}));
      ++depth;
      continue;
    }
    // In bins, a line also has a part of the one at its depth.
    const End first = (depth + (grid_.is_binned() ? 0 : 1)) << index_bits;
    ends = {std::lower_bound(ends.begin(), ends.end(), first), ends.end()};
    stretch_ = stretch_over(grid_.span(at_depths(depths)), bounds_);
    task_.problem.is_transposed() ? weigh_stretch(ends, depths) : add_stretch(ends, depths);
    task_.progress.spend(16 * ends.size() + depths.size());
    depth = depths.end;
  }
}

// In the order of the group. Returns whether their depths never fall, and whether they never rise.
std::pair<bool, bool> WindowEnds::find_ends(std::span<End> ends) const {
  const std::size_t extra = grid_.is_binned() ? 1 : 0;
  const double side = side_;
  const double* const cutoffs = batch_.cutoffs.data();
  const LineArrays lines = lines_;
  bool rises = true;
  bool falls = true;
  std::size_t depth = 0;
  // The last point or edge that a line of that depth reaches and the next, times the side.
  Interval step{HUGE_VAL, -HUGE_VAL};
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const double cutoff = cutoffs[lines.place[i]];
    const double center = lines.center[i];
    if (step.low - side * center > cutoff || step.high - side * center <= cutoff) {
      const std::size_t last = depth;
      const std::size_t size = fringe_.size();
      const auto outer = [&](std::size_t own) {
        return side *
               grid_.position(side > 0 ? fringe_.begin + own - 1 + extra : fringe_.end - own);
      };
      depth = side > 0 ? std::max(grid_.through_window(center, cutoff), fringe_.begin + extra) -
                             (fringe_.begin + extra)
                       : fringe_.end - std::min(grid_.before_window(center, cutoff), fringe_.end);
      depth = std::min(depth, size);
      step = {depth > 0 ? outer(depth) : -HUGE_VAL, depth < size ? outer(depth + 1) : HUGE_VAL};
      rises &= depth >= last;
      falls &= depth <= last || i == 0;
    }
    ends[i] = End{depth} << index_bits | i;
  }
  return {rises, falls};
}

// By their depths.
std::span<const WindowEnds::End> WindowEnds::sorted_ends() {
  std::span ends(batch_.ends.data(), lines_.count);
  const auto [rises, falls] = find_ends(ends);
  in_group_order_ = rises || falls;
  if (in_group_order_) {
    if (!rises) {
      std::reverse(ends.begin(), ends.end());
    }
    return ends;
  }
  if (constexpr std::size_t fewest_for_radix = 24; ends.size() < fewest_for_radix) {
    std::sort(ends.begin(), ends.end());
    return ends;
  }
  // A radix sort, in passes with about as many counts as lines.
  constexpr int most_bits = 11;
  const int depth_bits = static_cast<int>(std::bit_width(fringe_.size()));
  const int widest = std::min(static_cast<int>(std::bit_width(ends.size())) + 1, most_bits);
  const int passes = (depth_bits + widest - 1) / widest;
  const int bits = (depth_bits + passes - 1) / passes;
  std::span other(batch_.ends.data() + lines_.count, lines_.count);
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

Range WindowEnds::at_depths(Range depths) const {
  return side_ > 0 ? Range{fringe_.begin + depths.begin, fringe_.begin + depths.end}
                   : Range{fringe_.end - depths.end, fringe_.end - depths.begin};
}

// Of the longest one that starts at a depth.
std::size_t WindowEnds::end_of_stretch(std::size_t depth) const {
  const auto fits = [&](std::size_t end) {
    const Interval span = grid_.span(at_depths({depth, end}));
    const double half = half_extent(span);
    return half <= widest_stretch * distance_to_pole(gap_to(span, bounds_) + half, bounds_);
  };
  std::size_t low = depth;
  std::size_t high = fringe_.size();
  if (fits(high)) {
    return high;
  }
  while (high - low > 1) {
    const std::size_t end = low + (high - low) / 2;
    (fits(end) ? low : high) = end;
  }
  return low;
}

// The lines of a sorted list with one cutoff are read where they lie.
void WindowEnds::load(Chunk& chunk, std::span<const End> ends) const {
  if (in_group_order_) {
    chunk.is_reversed = index_of(ends.front()) > index_of(ends.back());
    const std::size_t first = index_of(chunk.is_reversed ? ends.back() : ends.front());
    chunk.lines = batch_.lines(group_.part(first, first + ends.size()));
    return;
  }
  chunk.lines = {chunk.fields[0], chunk.fields[1], chunk.fields[2], chunk.fields[3],
                 chunk.places,    ends.size(),     lines_.terms,    lines_.term_count};
  for (std::size_t k = 0; k < ends.size(); ++k) {
    copy_line(lines_, index_of(ends[k]), chunk.lines, k);
  }
}

void WindowEnds::add_stretch(std::span<const End> ends, Range depths) {
  const int terms = stretch_.terms;
  const bool lowered = task_.windows.subtracts_pedestal();
  double sum[Stretch::most_terms] = {};
  std::size_t served = ends.empty() ? 0 : std::min(depth_of(ends.back()), depths.end);
  Chunk chunk;
  auto& own = chunk.polynomials.at;
  for (; !ends.empty(); ends = ends.first(ends.size() - chunk.lines.count)) {
    const std::span<const End> some = ends.last(std::min(ends.size(), Chunk::capacity));
    load(chunk, some);
    shape_.expand_wings(chunk.lines, stretch_, chunk.polynomials);
    for (std::size_t k = 0; lowered && k < some.size(); ++k) {
      const Ramp pedestal = batch_.pedestals[chunk.lines.place[k]];
      own[0][k] -= pedestal.height + pedestal.slope * (stretch_.middle - chunk.lines.center[k]);
      own[1][k] -= pedestal.slope / stretch_.per_unit;
    }
    // The lines from `first` to `last` have one depth.
    for (std::size_t last = some.size(), first = last; last > 0; last = first) {
      const std::size_t depth = std::min(depth_of(some[last - 1]), depths.end);
      first = depth_of(some[0]) >= depth ? 0 : first;
      while (first > 0 && depth_of(some[first - 1]) >= depth) {
        --first;
      }
      serve({depth, served}, sum);
      served = depth;
      const std::size_t from = std::min(chunk.index(first), chunk.index(last - 1));
      for (int n = 0; n < terms; n += 2) {
        double pair[] = {sum[n], sum[n + 1]};
        for (std::size_t k = from; k < from + (last - first); ++k) {
          pair[0] += own[n][k];
          pair[1] += own[n + 1][k];
        }
        sum[n] = pair[0];
        sum[n + 1] = pair[1];
      }
    }
    for (std::size_t k = 0; grid_.is_binned() && k < some.size(); ++k) {
      double means[Stretch::most_terms];
      if (const std::optional<std::size_t> bin = last_bin(some[k], depths, means)) {
        double mean = 0;
        for (int n = 0; n < terms; ++n) {
          mean += means[n] * own[n][chunk.index(k)];
        }
        task_.writer.add_to_points(*bin, &mean, 1);
      }
    }
  }
  serve({depths.begin, served}, sum);
}

void WindowEnds::weigh_stretch(std::span<const End> ends, Range depths) {
  double sum[Stretch::most_terms] = {};
  std::size_t served = depths.begin;
  Chunk chunk;
  auto& own = chunk.polynomials.at;
  for (; !ends.empty(); ends = ends.subspan(chunk.lines.count)) {
    const std::span<const End> some = ends.first(std::min(ends.size(), Chunk::capacity));
    load(chunk, some);
    for (std::size_t k = 0; k < some.size(); ++k) {
      const std::size_t depth = std::min(depth_of(some[k]), depths.end);
      serve({served, depth}, sum);
      served = depth;
      double means[Stretch::most_terms];
      const auto bin = grid_.is_binned() ? last_bin(some[k], depths, means) : std::nullopt;
      const std::size_t i = chunk.index(k);
      for (int n = 0; n < stretch_.terms; ++n) {
        own[n][i] = bin ? sum[n] + task_.problem.weights[*bin] * means[n] : sum[n];
      }
      if (task_.windows.subtracts_pedestal()) {
        Ramp& pedestal = batch_.pedestals[chunk.lines.place[i]];
        pedestal.height += own[0][i];
        pedestal.slope +=
            own[1][i] / stretch_.per_unit + own[0][i] * (stretch_.middle - chunk.lines.center[i]);
      }
    }
    shape_.expand_wings(chunk.lines, stretch_, chunk.polynomials);
  }
}

// Adds the polynomial at some depths or, transposed, adds their weights' moments to it.
void WindowEnds::serve(Range depths, double* polynomial) {
  if (depths.empty()) {
    return;
  }
  const Range run = at_depths(depths);
  const SumKernels& kernels = task_.kernels;
  const int terms = stretch_.terms;
  const bool transposed = task_.problem.is_transposed();
  if (grid_.is_binned() || run.size() > costs::longest_run_between_ends) {
    const Coordinate offset{0, stretch_.per_unit};
    task_.samples.visit(
        run, polynomial_smoothness(stretch_.middle),
        [&](const double* at, std::size_t count, double* values) {
          transposed
              ? kernels.weigh_polynomial_at_points(polynomial, terms, offset, at, count, values)
              : kernels.evaluate_polynomial(polynomial, terms, offset, at, count, values);
        });
    return;
  }
  const Coordinate point{grid_.direction() * stretch_.middle,
                         grid_.direction() * stretch_.per_unit};
  const double* const at = grid_.data() + run.begin;
  if (transposed) {
    kernels.weigh_polynomial_at_points(polynomial, terms, point, at, run.size(),
                                       task_.problem.weights + run.begin);
  } else {
    double values[costs::longest_run_between_ends + padding];
    kernels.evaluate_polynomial(polynomial, terms, point, at, run.size(), values);
    task_.writer.add_to_points(run.begin, values, run.size());
  }
}

// The bin of the stretch in which a line ends, if there is one. It writes the integral of each tⁿ
// over the line's part of that bin, divided by the bin's width.
std::optional<std::size_t> WindowEnds::last_bin(End end, Range depths, double* means) const {
  if (depth_of(end) >= depths.end) {
    return std::nullopt;
  }
  const std::size_t bin = at_depths({depth_of(end), depth_of(end) + 1}).begin;
  const double edge = grid_.position(side_ > 0 ? bin : bin + 1);
  const std::size_t i = index_of(end);
  const double covered = batch_.cutoffs[lines_.place[i]] - side_ * (edge - lines_.center[i]);
  if (covered <= 0) {
    return std::nullopt;
  }
  const double from = (edge - stretch_.middle) * stretch_.per_unit;
  const double to = from + side_ * covered * stretch_.per_unit;
  double power = covered / (grid_.position(bin + 1) - grid_.position(bin));
  double sum = 0;
  for (int n = 0; n < stretch_.terms; ++n, power *= from) {
    sum = sum * to + power;
    means[n] = sum / (n + 1);
  }
  return bin;
}

} // namespace simdvoigt
