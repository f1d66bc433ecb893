#include "src/sum/multipole/ends.hpp"

#include "src/sum/multipole/stretch.hpp"

#include <utility>

namespace simdvoigt {

static_assert(costs::longest_run_between_ends <= Writer::most_points);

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
  fringe_ = {fringe, side};
  // Finding the ends would otherwise wait for the points one by one.
  for (std::size_t i = fringe.begin; i < fringe.end && fringe.size() < 64 * lines_.count; i += 8) {
    __builtin_prefetch(grid_.data() + i);
  }
  const SortedEnds sorted = sort_ends(grid_, fringe_, batch_, group_, bounds_.center);
  in_group_order_ = sorted.in_group_order;
  std::span<const End> ends = sorted.by_depth;
  for (std::size_t depth = 0; depth < fringe.size() && task_.progress.running();) {
    const Range depths{depth, end_of_stretch(depth)};
    if (depths.empty()) { // This bin is too wide for a polynomial.
      add_singly(fringe_.at_depths({depth, depth + 1}));
      ++depth;
      continue;
    }
    // In bins, a line also has a part of the one at its depth.
    const End first = end_at(depth + (grid_.is_binned() ? 0 : 1), 0);
    ends = {std::lower_bound(ends.begin(), ends.end(), first), ends.end()};
    stretch_ = stretch_over(grid_.span(fringe_.at_depths(depths)), bounds_);
    task_.problem.is_transposed() ? weigh_stretch(ends, depths) : add_stretch(ends, depths);
    task_.progress.spend(16 * ends.size() + depths.size());
    depth = depths.end;
  }
}

// Of the longest one that starts at a depth.
std::size_t WindowEnds::end_of_stretch(std::size_t depth) const {
  const auto fits = [&](std::size_t end) {
    return is_one_stretch(grid_.span(fringe_.at_depths({depth, end})), bounds_);
  };
  std::size_t low = depth;
  std::size_t high = fringe_.range.size();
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
  Polynomial sums[Chunk::capacity + 1];
  std::fill_n(sums[0], terms, 0.0);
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
    // Row j is the sum once the j deepest of these lines have joined it.
    for (int n = 0; n < terms; n += 2) {
      double pair[] = {sums[0][n], sums[0][n + 1]};
      for (std::size_t j = 1; j <= some.size(); ++j) {
        sums[j][n] = pair[0] += own[n][chunk.index(some.size() - j)];
        sums[j][n + 1] = pair[1] += own[n + 1][chunk.index(some.size() - j)];
      }
    }
    served = serve_between(some, served, sums);
    std::copy_n(sums[some.size()], terms, sums[0]);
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
  if (const Range rest = fringe_.at_depths({depths.begin, served}); depths.begin < served) {
    const PolynomialRun run{sums[0], rest.end};
    add_runs(rest.begin, {&run, 1});
  }
}

// Adds the running sums from a depth inward to the shallowest of some ends, and returns its depth.
std::size_t WindowEnds::serve_between(std::span<const End> ends, std::size_t from,
                                      Polynomial* sums) {
  // That of the line that joins for row j.
  const auto depth = [&](std::size_t j) { return std::min(depth_of(ends[ends.size() - j]), from); };
  const std::size_t count = from - depth(ends.size());
  if (count == 0) {
    return from;
  }
  // The runs go up the grid. In a dense list most are empty, and it takes no branch to skip those.
  PolynomialRun runs[Chunk::capacity];
  std::size_t run_count = 0;
  const std::size_t first = fringe_.at_depths({from - count, from}).begin;
  auto append = [&, last = first](std::size_t row, std::size_t end) mutable {
    runs[run_count] = {sums[row], end};
    run_count += end != std::exchange(last, end) ? 1 : 0;
  };
  const Range range = fringe_.range;
  if (fringe_.side > 0) {
    for (std::size_t row = ends.size() - 1; row > 0; --row) {
      append(row, range.begin + depth(row));
    }
    append(0, range.begin + from);
  } else {
    for (std::size_t row = 0; row < ends.size(); ++row) {
      append(row, range.end - depth(row + 1));
    }
  }
  add_runs(first, {runs, run_count});
  return from - count;
}

bool WindowEnds::takes_samples(std::size_t run) const {
  return grid_.is_binned() || run > costs::longest_run_between_ends;
}

// They start at the point `first`, and none is empty.
void WindowEnds::add_runs(std::size_t first, std::span<const PolynomialRun> runs) {
  const SumKernels& kernels = task_.kernels;
  for (std::size_t k = 0; k < runs.size(); first = runs[k - 1].end) {
    const PolynomialRun* const own = &runs[k++];
    if (takes_samples(own->end - first)) {
      task_.samples.visit(
          {first, own->end}, polynomial_smoothness(stretch_.middle),
          [&](const double* at, std::size_t count, double* values) {
            const PolynomialRun whole{own->coefficients, count};
            kernels.evaluate_runs(&whole, 1, stretch_.terms, {0, stretch_.per_unit}, at, 0, values);
          });
      continue;
    }
    // As many as fit are written at once.
    std::size_t count = 1;
    for (; k < runs.size() && runs[k].end - first <= Writer::most_points; ++k) {
      ++count;
    }
    double values[Writer::most_points + padding];
    kernels.evaluate_runs(own, count, stretch_.terms, grid_coordinate(), grid_.data(), first,
                          values);
    task_.writer.add_to_points(first, values, runs[k - 1].end - first);
  }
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
      weigh_run({served, depth}, sum);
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

// Adds the moments of the weights at some depths.
void WindowEnds::weigh_run(Range depths, double* moments) {
  if (depths.empty()) {
    return;
  }
  const Range run = fringe_.at_depths(depths);
  const auto weigh = task_.kernels.weigh_polynomial_at_points;
  if (takes_samples(run.size())) {
    task_.samples.visit(run, polynomial_smoothness(stretch_.middle),
                        [&](const double* at, std::size_t count, const double* weights) {
                          weigh(moments, {0, stretch_.per_unit}, at, count, weights);
                        });
  } else {
    weigh(moments, grid_coordinate(), grid_.data() + run.begin, run.size(),
          task_.problem.weights + run.begin);
  }
}

// The bin of the stretch in which a line ends, if there is one. It writes the integral of each tⁿ
// over the line's part of that bin, divided by the bin's width.
std::optional<std::size_t> WindowEnds::last_bin(End end, Range depths, double* means) const {
  if (depth_of(end) >= depths.end) {
    return std::nullopt;
  }
  const std::size_t bin = fringe_.at_depths({depth_of(end), depth_of(end) + 1}).begin;
  const double edge = grid_.position(fringe_.side > 0 ? bin : bin + 1);
  const std::size_t i = index_of(end);
  const double covered = batch_.cutoffs[lines_.place[i]] - fringe_.side * (edge - lines_.center[i]);
  if (covered <= 0) {
    return std::nullopt;
  }
  const double from = (edge - stretch_.middle) * stretch_.per_unit;
  const double to = from + fringe_.side * covered * stretch_.per_unit;
  double power = covered / (grid_.position(bin + 1) - grid_.position(bin));
  double sum = 0;
  for (int n = 0; n < stretch_.terms; ++n, power *= from) {
    sum = sum * to + power;
    means[n] = sum / (n + 1);
  }
  return bin;
}

} // namespace simdvoigt
