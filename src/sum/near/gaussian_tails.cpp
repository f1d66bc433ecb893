#include "src/sum/near/gaussian_tails.hpp"

namespace simdvoigt {
namespace {

// Positions are counted in steps of half the largest u, and a tail ends within this many.
constexpr int tail_steps = 56;
constexpr int most_steps = 640;

// Within this many steps, a hidden line is off by at most 1e-14 of its peak: that is the cluster's
// 7e-7 of the wing that it is taken to have, and more than exp(-x²) from x = 5.9 on, where the
// multipole lacks that. Farther out it is off by exp(-x²), or 16 times that in a bin's quadrature.
constexpr int core_steps = 15;
constexpr double error_in_core = 1e-14;
constexpr double error_over_tail = 16;

// All hidden lines together may be off by this share of the magnitudes. A line is counted among
// those by the batches this near to its own in the list, and by two classes of widths in each. In a
// class, each step within core_steps has a 33rd of the share, and each of the others a hundredth of
// that.
constexpr double share_of_bound = 2e-7;
constexpr std::size_t batches_in_sight = 16;
constexpr double share_of_step = share_of_bound / ((2 * batches_in_sight + 1) * 2 * 33);
constexpr double tail_over_core = 100;

// A line counts for the lower bound if its u is within this factor of the class's, and its y is so
// small that V is above 0.98·exp(-x²).
constexpr double width_margin = 1.2;
constexpr double largest_counted_ratio = 0.01;

constexpr double nothing = -1e300; // as a logarithm

// The natural logarithm, or up to 0.06 less.
double rough_log(double value) { return value > 1e-300 ? -log_of_reciprocal(value) : nothing; }

// The error that a line may have at each distance in steps, over its peak, as a logarithm.
double log_of_error(int steps) {
  const double x = (std::abs(steps) - 1) / 2.0;
  return std::abs(steps) <= core_steps ? std::log(error_in_core)
                                       : std::log(error_over_tail * tail_over_core) - x * x;
}

// For one class of widths.
class Crowd {
public:
  Crowd(const Task& task, const Bounds& bounds)
      : task_(task), widths_(bounds.doppler_hwhm), step_(widths_.high / sqrt_ln2 / 2),
        origin_(bounds.center.low - tail_steps * step_),
        size_(2 * tail_steps + 2 + static_cast<int>(extent(bounds.center) / step_)) {
    std::fill_n(strength_, size_, 0.0);
    std::fill_n(narrowest_, size_, widths_.high);
    std::fill_n(shortest_, size_, tail_steps * 2 * step_);
  }

  // The steps must also be far coarser than the rounding of the centres.
  static bool can_hold(const Bounds& bounds) {
    const double step = bounds.doppler_hwhm.high / sqrt_ln2 / 2;
    return extent(bounds.center) < (most_steps - 2 * tail_steps - 2) * step &&
           std::max(-bounds.center.low, bounds.center.high) < 1e13 * step &&
           bounds.doppler_hwhm.high <= Batch::width_ratio * bounds.doppler_hwhm.low;
  }

  [[nodiscard]] int step_of(double position) const {
    return static_cast<int>((position - origin_) / step_);
  }

  // Counts a line for the lower bound. Returns false if it lies out of sight.
  bool include(const Line& line, double cutoff) {
    if (!(line.center >= origin_ && line.center < origin_ + (size_ - 1) * step_)) {
      return false;
    }
    if (line.doppler_hwhm >= widths_.low / width_margin &&
        line.doppler_hwhm <= widths_.high * width_margin &&
        line.lorentz_hwhm <= largest_counted_ratio * line.doppler_hwhm) {
      const int at = step_of(line.center);
      strength_[at] += std::min(std::fabs(line.strength), largest_ordinary_strength);
      narrowest_[at] = std::min(narrowest_[at], line.doppler_hwhm);
      shortest_[at] = std::min(shortest_[at], cutoff);
    }
    return true;
  }

  // Counts every stride-th of the lines before and after a range of the list.
  void include_neighbours(const Selection& list, Range range, std::size_t stride) {
    const std::size_t sight = batches_in_sight * range.size();
    const auto include_line = [&](std::size_t i) {
      WindowedLine line = task_.windows.read(task_.problem.lines, list[i]);
      line.center *= task_.grid.direction();
      return include(line, line.cutoff);
    };
    for (std::size_t d = 1; d <= std::min(sight, range.begin) && include_line(range.begin - d);) {
      d += stride;
    }
    for (std::size_t d = 0;
         d < std::min(sight, list.count - range.end) && include_line(range.end + d);) {
      d += stride;
    }
  }

  // Gives each step the logarithm of the strength that it can hide, for lines that end by a cutoff.
  void find_allowances(double longest_cutoff, double* allowances) const {
    double floors[most_steps];
    find_floors(floors);
    static const auto errors = [] {
      std::array<double, tail_steps + 1> table{};
      for (int steps = 0; steps <= tail_steps; ++steps) {
        table[steps] = log_of_error(steps);
      }
      return table;
    }();
    // A peak is the strength over a width, and the logarithms are rough.
    const double share =
        std::log(0.98 * share_of_step * widths_.low / (width_margin * widths_.high)) - 0.06;
    const int reach =
        static_cast<int>(std::min(longest_cutoff, (tail_steps - 1) * step_) / step_) + 1;
    std::fill_n(allowances, size_, -nothing);
    for (int steps = -reach; steps <= reach; ++steps) {
      const double gain = share - errors[std::abs(steps)];
      for (int i = tail_steps - 1; i < size_ - tail_steps; ++i) {
        allowances[i] = std::min(allowances[i], floors[std::max(i + steps, 0)] + gain);
      }
    }
  }

private:
  // Logarithms of lower bounds on Σ|strength|·exp(-x²) over each step. Off the grid, nothing
  // counts.
  void find_floors(double* floors) const {
    double heights[most_steps];
    double falls[most_steps];
    for (int i = 0; i < size_; ++i) {
      const double ratio = widths_.high / narrowest_[i] / 2;
      heights[i] = rough_log(strength_[i]);
      falls[i] = ratio * ratio;
    }
    std::fill_n(floors, size_, nothing);
    for (int steps = -tail_steps - 8; steps <= tail_steps + 8; ++steps) {
      const double farthest = std::abs(steps) + 1.01;
      for (int i = std::max(-steps, 0); i < std::min(size_, size_ - steps); ++i) {
        const double own = heights[i] - farthest * farthest * falls[i];
        floors[i + steps] =
            std::max(floors[i + steps], farthest * step_ <= shortest_[i] ? own : nothing);
      }
    }
    const Interval grid = task_.grid.span();
    for (int i = 0; i < size_; ++i) {
      if (origin_ + (i + 1.01) * step_ < grid.low || origin_ + (i - 0.01) * step_ > grid.high) {
        floors[i] = -nothing;
      }
    }
  }

  const Task& task_;
  Interval widths_;
  double step_, origin_;
  int size_;
  // Of the lines in each step: their sum, their least doppler_hwhm, and their least cutoff.
  double strength_[most_steps], narrowest_[most_steps], shortest_[most_steps];
};

// Sets the key of each line of one class to 0 if its tail is hidden, and else to 1.
void find_hidden(Task& task, const Group& group, const Selection& list, Range range) {
  Batch& batch = *task.batch;
  Batch::Key* const keys = batch.keys(group);
  const Bounds bounds = batch.measure(group);
  if (group.count < costs::fewest_merged || !Crowd::can_hold(bounds)) {
    std::fill_n(keys, group.count, 1);
    return;
  }
  const LineArrays lines = batch.lines(group);
  const bool has_cutoffs = task.windows.has_cutoffs();
  Crowd crowd(task, bounds);
  double totals[most_steps] = {};
  Batch::Key counts[most_steps] = {};
  for (std::size_t i = 0; i < lines.count; ++i) {
    crowd.include(line_in(lines, i), has_cutoffs ? batch.cutoffs[lines.place[i]] : HUGE_VAL);
    keys[i] = static_cast<Batch::Key>(crowd.step_of(lines.center[i]));
    totals[keys[i]] += std::fabs(lines.strength[i]);
    ++counts[keys[i]];
  }
  constexpr std::size_t neighbours_per_step = 8;
  const std::size_t steps = crowd.step_of(bounds.center.high) + 2 - tail_steps;
  crowd.include_neighbours(list, range, lines.count / (neighbours_per_step * steps) + 1);
  double allowances[most_steps];
  crowd.find_allowances(has_cutoffs ? batch.cutoffs_of(group).high : HUGE_VAL, allowances);
  // A step hides all its lines, or else each that is within an equal share.
  const auto fits = [](double strength, double allowance) {
    return rough_log(std::max(strength, 2e-300)) <= allowance;
  };
  for (std::size_t i = 0; i < lines.count; ++i) {
    const int at = keys[i];
    const bool is_hidden = fits(totals[at], allowances[at]) ||
                           fits(std::fabs(lines.strength[i]) * counts[at], allowances[at]);
    keys[i] = is_hidden ? 0 : 1;
  }
}

} // namespace

std::pair<Group, Group> hide_gaussian_tails(Task& task, Group group, const Selection& list,
                                            Range range) {
  Batch& batch = *task.batch;
  const Bounds bounds = batch.measure(group);
  if (bounds.total_width.high > Batch::width_ratio * bounds.total_width.low) {
    group = batch.sort_by_width(group, bounds);
    batch.for_each_run(group, [&](const Group& run) { find_hidden(task, run, list, range); });
  } else {
    find_hidden(task, group, list, range);
  }
  auto parts = batch.partition(group);
  parts.first.has_hidden_tails = true;
  return parts;
}

} // namespace simdvoigt
