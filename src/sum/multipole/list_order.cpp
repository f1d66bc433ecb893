#include "src/sum/multipole/list_order.hpp"

#include "kernels/lines/limits.hpp"
#include "src/parallel/threads.hpp"

#include <utility>

namespace simdvoigt {
namespace {

constexpr std::size_t bins_per_batch = 8;
// The places to which more bins write would overflow the second-level cache.
constexpr std::size_t most_bins = 4096;

// The counts of a sort come to a byte a line, or at least to those of one slice of a short list.
std::size_t room_for_counts(std::size_t lines) { return lines / sizeof(std::size_t) + 1; }

// About what share of a list lies below a centre, from the quantiles of a sample. So the bins of a
// sort follow the lines, also where those lie in bands far apart, or over decades.
class Ranks {
public:
  Ranks(const ColumnView& centers, const Selection& lines) {
    constexpr std::size_t per_piece = 4;
    double sample[most_pieces * per_piece + 1];
    for (std::size_t i = 0; i < std::size(sample); ++i) {
      const double center = centers[lines[(lines.count - 1) * i / (std::size(sample) - 1)]];
      sample[i] = std::clamp(center, -largest_distance, largest_distance);
    }
    std::sort(std::begin(sample), std::end(sample));
    // One straight piece serves if no eighth of the lines lies in less than a thirtieth of the
    // span.
    const double span = std::end(sample)[-1] - sample[0];
    constexpr std::size_t eighth = most_pieces * per_piece / 8;
    for (std::size_t i = 0; i + eighth < std::size(sample); i += eighth) {
      pieces_ = 30 * (sample[i + eighth] - sample[i]) < span ? most_pieces : pieces_;
    }
    const std::size_t step = most_pieces * per_piece / pieces_;
    share_ = 1 / static_cast<double>(pieces_);
    for (std::size_t k = 0; k < pieces_; ++k) {
      starts_[k] = sample[k * step];
      slopes_[k] = 1 / std::max(sample[(k + 1) * step] - starts_[k], 1e-200);
    }
    top_ = std::end(sample)[-1];
  }

  // From 0 to 1.
  double operator()(double center) const {
    center = std::min(top_, std::max(starts_[0], center));
    std::ptrdiff_t k = 0;
    for (auto step = static_cast<std::ptrdiff_t>(pieces_ / 2); step > 0; step /= 2) {
      k += step & -static_cast<std::ptrdiff_t>(starts_[k + step] <= center);
    }
    return (static_cast<double>(k) + (center - starts_[k]) * slopes_[k]) * share_;
  }

private:
  static constexpr std::size_t most_pieces = 64;
  std::size_t pieces_ = 1;
  double share_, top_, starts_[most_pieces], slopes_[most_pieces];
};

} // namespace

bool ListOrder::needs_sorting(const ColumnView& centers, const Selection& lines,
                              std::size_t batch_size) {
  // Batches that overlap this often cost about as much as sorting does.
  constexpr double most_overlaps = 2.5;
  constexpr std::size_t samples_of_batch = 5;
  const std::size_t batches = lines.count / batch_size;
  if (batches <= 2) {
    return false;
  }
  const Ranks rank(centers, lines);
  const std::size_t sampled = std::min<std::size_t>(batches, 64);
  double total = 0;
  for (std::size_t i = 0; i < sampled; ++i) {
    const std::size_t begin = batches * i / sampled * batch_size;
    Interval own{1, 0};
    for (std::size_t k = 0; k < samples_of_batch; ++k) {
      const double at = rank(centers[lines[begin + (batch_size - 1) * k / (samples_of_batch - 1)]]);
      own = {std::min(own.low, at), std::max(own.high, at)};
    }
    total += own.high - own.low;
  }
  return total * static_cast<double>(batches) / static_cast<double>(sampled) > most_overlaps;
}

void ListOrder::reserve(std::size_t most_lines) {
  if (most_lines > capacity_) {
    capacity_ = 0;
    starts_.reset(new std::size_t[room_for_counts(most_lines)]);
    order_.reset(new std::size_t[most_lines]);
    capacity_ = most_lines;
  }
}

// A counting sort. It is stable, so the number of slices does not show in the result.
Selection ListOrder::sort(const ColumnView& centers, const Selection& lines, std::size_t batch_size,
                          std::size_t threads, Progress progress) {
  const std::size_t room = room_for_counts(lines.count);
  const std::size_t bins = std::min({bins_per_batch * lines.count / batch_size, most_bins, room});
  const std::size_t slices = std::min(room / bins, threads);
  const Ranks rank(centers, lines);
  const double last_bin = static_cast<double>(bins) - 0.5;
  const auto for_each_line = [&](auto visit) {
    run_tasks(slices, slices, progress, [&](std::size_t slice, std::size_t) {
      const Selection own = lines;
      const ColumnView column = centers;
      std::size_t* const starts = &starts_[slice * bins];
      const std::size_t end = own.count * (slice + 1) / slices;
      for (std::size_t i = own.count * slice / slices; i < end;) {
        const std::size_t count = std::min(Progress::evaluations_per_look, end - i);
        for (const std::size_t stop = i + count; i < stop; ++i) {
          visit(starts[static_cast<std::ptrdiff_t>(rank(column[own[i]]) * last_bin)], own[i]);
        }
        if (!progress.advance(static_cast<double>(count) / static_cast<double>(2 * own.count))) {
          return;
        }
      }
    });
  };
  std::fill_n(starts_.get(), slices * bins, 0);
  for_each_line([](std::size_t& count, std::size_t) { ++count; });
  std::size_t total = 0;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    for (std::size_t slice = 0; slice < slices; ++slice) {
      total += std::exchange(starts_[slice * bins + bin], total);
    }
  }
  for_each_line(
      [order = order_.get()](std::size_t& start, std::size_t index) { order[start++] = index; });
  return {lines.count, order_.get()};
}

} // namespace simdvoigt
