#include "src/sum/multipole/list_order.hpp"

#include "src/parallel/threads.hpp"
#include "src/sum/grid/smoothness.hpp"

#include <utility>

namespace simdvoigt {
namespace {

constexpr std::size_t bins_per_batch = 8;
// The places to which more bins write would overflow the second-level cache.
constexpr std::size_t most_bins = 4096;
constexpr std::size_t samples_of_list = 256;

} // namespace

ListOrder::ListOrder(const Grid& grid, std::size_t most_lines, std::size_t batch_size,
                     std::size_t threads)
    : most_lines_(most_lines), batch_size_(batch_size),
      bins_(std::clamp<std::size_t>(bins_per_batch * most_lines / batch_size, 1, most_bins)),
      // Each slice of the list has its own counts, which come to a byte a line at most.
      slices_(std::clamp<std::size_t>(most_lines / (bins_ * sizeof(std::size_t)), 1, threads)) {
  const auto [low, high] = std::minmax({grid.data()[0], grid.data()[grid.size() - 1]});
  limits_ = {low - (high - low), high + (high - low)};
}

Interval ListOrder::sampled_centers(const Selection& lines, Range range,
                                    std::size_t samples) const {
  Interval result{limits_.high, limits_.low};
  for (std::size_t i = 0; i < samples; ++i) {
    const std::size_t line = range.begin + (range.size() - 1) * i / (samples - 1);
    const double center = std::clamp(lines[line].center, limits_.low, limits_.high);
    result = {std::min(result.low, center), std::max(result.high, center)};
  }
  return result;
}

bool ListOrder::needs_sorting(const Selection& lines) const {
  // Batches that overlap this often cost about as much as sorting does.
  constexpr double most_overlaps = 2.5;
  constexpr std::size_t samples_of_batch = 5;
  const std::size_t batches = lines.count / batch_size_;
  const std::size_t sampled = std::min<std::size_t>(batches, 64);
  double total = 0;
  for (std::size_t i = 0; i < sampled; ++i) {
    const std::size_t begin = batches * i / sampled * batch_size_;
    total += extent(sampled_centers(lines, {begin, begin + batch_size_}, samples_of_batch));
  }
  return batches > 2 &&
         total * static_cast<double>(batches) / static_cast<double>(sampled) >
             most_overlaps * extent(sampled_centers(lines, {0, lines.count}, samples_of_list));
}

void ListOrder::reserve() {
  if (!order_) {
    starts_.reset(new std::size_t[slices_ * bins_]);
    order_.reset(new std::size_t[most_lines_]);
  }
}

// A counting sort. It is stable, so the number of slices does not show in the result.
Selection ListOrder::sort(const Selection& lines, Progress progress) {
  reserve();
  const Interval span = sampled_centers(lines, {0, lines.count}, samples_of_list);
  const double per_bin = (static_cast<double>(bins_) - 0.5) / std::max(extent(span), 1e-200);
  const auto for_each_line = [&](auto visit) {
    run_tasks(slices_, slices_, progress, [&](std::size_t slice, std::size_t) {
      const Selection own = lines;
      std::size_t* const starts = &starts_[slice * bins_];
      const std::size_t end = own.count * (slice + 1) / slices_;
      for (std::size_t i = own.count * slice / slices_; i < end;) {
        const std::size_t count = std::min(Progress::evaluations_per_look, end - i);
        for (const std::size_t stop = i + count; i < stop; ++i) {
          const std::size_t index = own.index(i);
          const double center = std::min(std::max(own.columns.center[index], span.low), span.high);
          visit(starts[static_cast<std::ptrdiff_t>((center - span.low) * per_bin)], index);
        }
        if (!progress.advance(static_cast<double>(count) / static_cast<double>(2 * own.count))) {
          return;
        }
      }
    });
  };
  std::fill_n(starts_.get(), slices_ * bins_, 0);
  for_each_line([](std::size_t& count, std::size_t) { ++count; });
  std::size_t total = 0;
  for (std::size_t bin = 0; bin < bins_; ++bin) {
    for (std::size_t slice = 0; slice < slices_; ++slice) {
      const std::size_t count = std::exchange(starts_[slice * bins_ + bin], total);
      total += count;
    }
  }
  for_each_line(
      [order = order_.get()](std::size_t& start, std::size_t index) { order[start++] = index; });
  return {lines.columns, order_.get(), lines.count};
}

} // namespace simdvoigt
