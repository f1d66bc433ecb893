#include "src/sum/multipole/running_sum.hpp"

#include <utility>

namespace simdvoigt {

static_assert(costs::longest_run_between_ends <= Writer::most_points);

// Some lines in the order of their ends, and their polynomials.
struct RunningSum::Chunk {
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

// The lines of a sorted list with one cutoff are read where they lie.
void RunningSum::load(Chunk& chunk, std::span<const End> ends) const {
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

void RunningSum::add(std::span<const End> ends, Range depths) {
  const int terms = stretch_.terms;
  const bool lowered = task_.windows.subtracts_pedestal();
  Polynomial sums[Chunk::capacity + 1];
  std::fill_n(sums[0], terms, 0.0);
  std::size_t done_to = ends.empty() ? 0 : std::min(depth_of(ends.back()), depths.end);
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
    done_to = add_between(some, done_to, sums);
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
  if (const Range rest = fringe_.at_depths({depths.begin, done_to}); depths.begin < done_to) {
    const PolynomialRun run{sums[0], rest.end};
    add_runs(rest.begin, {&run, 1});
  }
}

// Adds the running sums from a depth inward to the shallowest of some ends, and returns its depth.
std::size_t RunningSum::add_between(std::span<const End> ends, std::size_t from, Polynomial* sums) {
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

bool RunningSum::takes_samples(std::size_t run) const {
  return grid_.is_binned() || run > costs::longest_run_between_ends;
}

// They start at the point `first`, and none is empty.
void RunningSum::add_runs(std::size_t first, std::span<const PolynomialRun> runs) {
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

void RunningSum::weigh(std::span<const End> ends, Range depths) {
  double sum[Stretch::most_terms] = {};
  std::size_t done_to = depths.begin;
  Chunk chunk;
  auto& own = chunk.polynomials.at;
  for (; !ends.empty(); ends = ends.subspan(chunk.lines.count)) {
    const std::span<const End> some = ends.first(std::min(ends.size(), Chunk::capacity));
    load(chunk, some);
    for (std::size_t k = 0; k < some.size(); ++k) {
      const std::size_t depth = std::min(depth_of(some[k]), depths.end);
      weigh_run({done_to, depth}, sum);
      done_to = depth;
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
void RunningSum::weigh_run(Range depths, double* moments) {
  if (depths.empty()) {
    return;
  }
  const Range run = fringe_.at_depths(depths);
  const auto kernel = task_.kernels.weigh_polynomial_at_points;
  if (takes_samples(run.size())) {
    task_.samples.visit(run, polynomial_smoothness(stretch_.middle),
                        [&](const double* at, std::size_t count, const double* weights) {
                          kernel(moments, {0, stretch_.per_unit}, at, count, weights);
                        });
  } else {
    kernel(moments, grid_coordinate(), grid_.data() + run.begin, run.size(),
           task_.problem.weights + run.begin);
  }
}

// The bin of the stretch in which a line ends, if there is one. It writes the integral of each tⁿ
// over the line's part of that bin, divided by the bin's width.
std::optional<std::size_t> RunningSum::last_bin(End end, Range depths, double* means) const {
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
