#include "src/sum/ht_summation.hpp"

#include "kernels/lanes/scaling.hpp"
#include "src/sum/multipole/far_field.hpp"
#include "src/sum/near/ht_cells.hpp"
#include "src/sum/summation.hpp"

namespace simdvoigt {
namespace {

// Costs, in evaluations of a Voigt line at one point: of a line in the tree, and at one point.
constexpr double cost_per_ht_line = 1500;
constexpr double cost_per_ht_point = 3;

// The tree repays its set-up from this many lines, and this many pairs of a line and a point.
constexpr std::size_t fewest_ht_lines_in_tree = 4;
constexpr double fewest_ht_pairs_in_tree = 1e4;

// A line whose fields have exponents that no physical line has, point by point.
void add_extreme_ht(const HtWindows& windows, const HtLine& line, Range part, double* spectrum,
                    Progress& progress) {
  constexpr std::size_t slowness = 256;
  const double cutoff = windows.cutoff(line);
  HtLine weaker = line;
  double ends[2] = {};
  const auto find_ends = [&] {
    HtLine centered = weaker;
    centered.center = 0;
    const double offsets[] = {-cutoff, cutoff};
    ht_profile(centered, offsets, 2, ends, nullptr);
  };
  if (windows.has_pedestal(line)) {
    find_ends();
  }
  // A pedestal that overflows is removed from a weaker line, with a peak near 2^64.
  int exponent = 0;
  if (std::isinf(ends[0]) || std::isinf(ends[1])) {
    exponent = std::ilogb(line.strength) + std::ilogb(std::max(std::fabs(line.mixing), 1.0)) -
               std::ilogb(largest_width(line)) - 64;
    weaker.strength = std::ldexp(line.strength, -exponent);
    find_ends();
  }
  for (std::size_t i = part.begin; i < part.end && progress.spend(slowness); ++i) {
    const double point = windows.grid().data()[i];
    const double distance = distance_between(point, line.center);
    if (distance <= cutoff) {
      double value = 0;
      ht_profile(weaker, &point, 1, &value, nullptr);
      if (windows.has_pedestal(line)) {
        const double toward = distance > 0 ? distance / cutoff / 2 : 0;
        const int near = point < line.center ? 0 : 1;
        value -= (0.5 + toward) * ends[near] + (0.5 - toward) * ends[1 - near];
      }
      spectrum[i] += times_power_of_two(value, exponent);
    }
  }
}

void add_ht_at_points(const HtWindows& windows, const HtLine& line, Range part, double* spectrum,
                      Progress& progress) {
  if (!is_ordinary_ht(line)) {
    add_extreme_ht(windows, line, part, spectrum, progress);
    return;
  }
  const Range window = windows.window(line).within(part);
  if (window.empty()) {
    return;
  }
  const ScaledHtLine profile = windows.with_pedestal(line);
  for (std::size_t i = window.begin; i < window.end && progress.running();
       i += Progress::evaluations_per_look) {
    const std::size_t count = std::min(Progress::evaluations_per_look, window.end - i);
    backend().hartmann_tran->evaluate(profile, windows.grid().data() + i, count, true, spectrum + i,
                                      nullptr);
    progress.spend(count);
  }
}

} // namespace

HtSummation::HtSummation(const Grid& grid, const HtColumns& lines, const Selection& chosen,
                         const SumOptions& options)
    : grid_(grid), lines_(lines), chosen_(chosen), most_threads_(options.threads),
      windows_(grid, options) {
  const auto count = static_cast<double>(chosen.count);
  if (options.method == SumMethod::direct || !grid.is_squarable() ||
      grid.size() < HtWindows::shortest_window || chosen.count < fewest_ht_lines_in_tree ||
      count * static_cast<double>(grid.size()) < fewest_ht_pairs_in_tree) {
    return;
  }
  // A batch is a thread's task. Nothing that shows in the bits depends on the threads.
  const std::size_t batch_size = std::clamp<std::size_t>(chosen.count / 256, 128, 1024);
  constexpr std::size_t journal_bytes_per_line = 512;
  const std::size_t threads = std::min(thread_count(options.threads, cost_per_ht_line * count),
                                       (chosen.count - 1) / batch_size + 1);
  tree_.emplace(grid);
  writes_.emplace(threads, journal_bytes_per_line * batch_size);
  if (!order_.emplace(grid, chosen.count, batch_size, threads).needs_sorting(chosen)) {
    order_.reset();
  } else {
    order_->reserve();
  }
  batches_.reserve(threads);
  while (batches_.size() < threads) {
    batches_.emplace_back(batch_size);
  }
}

void HtSummation::add(double* spectrum, Progress progress) {
  const double direct_share = tree_ ? 0.1 : 1;
  if (!tree_ || add_through_tree(spectrum, progress.part(1 - direct_share))) {
    add_directly(spectrum, progress.part(direct_share));
  } else {
    progress.advance(direct_share);
  }
}

// Returns whether any line was left for the direct method.
bool HtSummation::add_batch(const Selection& ordered, Range range, Batch& batch, Writer& writer,
                            Progress& progress) const {
  Samples samples(grid_, &*tree_, writer, progress);
  HtCells cells(windows_, lines_, batch, samples, progress);
  const LineArrays to = batch.lines({0, batch.capacity()});
  std::size_t count = 0;
  bool any_direct = false;
  for (std::size_t i = range.begin; i < range.end; ++i) {
    const std::size_t index = ordered.index(i);
    const Routing::Route route = windows_.route(lines_[index]);
    if (route != Routing::tree) {
      any_direct |= route == Routing::direct;
    } else if (windows_.voigt().rule().halfwidths > 0) {
      // Its window does not follow from its stand-in's widths.
      cells.add_alone(index, {0, grid_.size()});
    } else {
      const Line line = cells.envelope(index);
      to.center[count] = line.center;
      to.strength[count] = line.strength;
      to.doppler_hwhm[count] = line.doppler_hwhm;
      to.lorentz_hwhm[count++] = line.lorentz_hwhm;
    }
  }
  FarField(windows_.voigt(), batch, samples, cells).add({0, count});
  return any_direct;
}

// Returns likewise.
bool HtSummation::add_through_tree(double* spectrum, Progress progress) {
  const double sorting = order_ ? 0.02 : 0;
  const Selection ordered = order_ ? order_->sort(chosen_, progress.part(sorting)) : chosen_;
  const std::size_t size = batches_.front().capacity();
  const std::size_t tasks = (ordered.count - 1) / size + 1;
  const Progress summing = progress.part(0.98 - sorting);
  std::atomic<bool> any_direct = false;
  const auto task = [&](std::size_t index, std::size_t worker, Writer& writer) {
    Progress own = summing.one_of(tasks);
    const Range range = Range{index * size, (index + 1) * size}.within({0, ordered.count});
    if (add_batch(ordered, range, batches_[worker], writer, own)) {
      any_direct = true;
    }
    own.advance(1);
  };
  writes_->run(tasks, spectrum, *tree_, summing, std::ref(task));
  interpolate_tree(grid_, *tree_, most_threads_, spectrum, progress.part(0.02));
  return any_direct;
}

// Threads take parts of the grid, so every point adds up its lines in the order of the list.
void HtSummation::add_directly(double* spectrum, Progress progress) const {
  constexpr std::size_t lines_per_report = 64;
  const auto count = static_cast<double>(chosen_.count);
  const std::size_t size = grid_.size();
  const std::size_t threads =
      thread_count(most_threads_, cost_per_ht_point * count * static_cast<double>(size));
  // Parts of the grid differ in their lines, so each thread has several to even out the load.
  const std::size_t parts = std::min(threads == 1 ? 1 : 4 * threads, size);
  run_tasks(parts, threads, progress, [&](std::size_t index, std::size_t) {
    const Range part{size * index / parts, size * (index + 1) / parts};
    Progress own = progress.one_of(parts);
    for (std::size_t i = 0; i < chosen_.count && own.running();) {
      const std::size_t step = std::min(lines_per_report, chosen_.count - i);
      for (const std::size_t end = i + step; i < end; ++i) {
        const HtLine line = lines_[chosen_.index(i)];
        if (!tree_ || windows_.route(line) == Routing::direct) {
          add_ht_at_points(windows_, line, part, spectrum, own);
        }
      }
      own.advance(static_cast<double>(step) / count);
    }
  });
}

} // namespace simdvoigt
