#include "src/sum/multipole/batch.hpp"

#include "src/sum/grid/smoothness.hpp"

namespace simdvoigt {
namespace {

constexpr std::size_t most_width_classes = 64;

// A stride that is no multiple of a page keeps the arrays out of each other's way in the cache.
std::size_t stride_for(std::size_t capacity) { return (capacity + padding + 7) / 8 * 8 | 8; }

std::size_t keys_for(std::size_t capacity) { return 3 * capacity + most_width_classes + 1; }

// Maps an interval onto 0, ..., steps - 1.
class Steps {
public:
  Steps(Interval interval, std::size_t steps)
      : low_(interval.low), last_(static_cast<double>(steps) - 1),
        per_step_(static_cast<double>(steps) / std::max(extent(interval), 1e-300)) {}

  int operator()(double value) const {
    const double step = (value - low_) * per_step_;
    return static_cast<int>(step < last_ ? step : last_);
  }

private:
  double low_, last_, per_step_;
};

} // namespace

Batch::Batch(std::size_t capacity)
    : capacity_(capacity), stride_(stride_for(capacity)),
      fields_(std::make_unique<double[]>(8 * stride_)),
      keys_(std::make_unique<Key[]>(keys_for(capacity))) {}

std::size_t Batch::bytes_for(std::size_t capacity) {
  return sizeof(Batch) + 8 * stride_for(capacity) * sizeof(double) +
         keys_for(capacity) * sizeof(Key);
}

// A counting sort, by key_of(index in the group).
Group Batch::sort(const Group& group, std::size_t key_count, auto key_of) {
  const Group sorted{group.begin, group.count, 1 - group.side};
  const LineArrays from = lines(group);
  const LineArrays to = lines(sorted);
  Key* const keys = &keys_[group.side * capacity_ + group.begin];
  Key* const sorted_keys = &keys_[sorted.side * capacity_ + group.begin];
  Key* const starts = &keys_[2 * capacity_];
  for (std::size_t i = 0; i < from.count; ++i) {
    keys[i] = static_cast<Key>(key_of(i));
  }
  std::fill_n(starts, key_count + 1, 0);
  for (std::size_t i = 0; i < from.count; ++i) {
    ++starts[keys[i] + 1];
  }
  for (std::size_t key = 1; key < key_count; ++key) {
    starts[key] += starts[key - 1];
  }
  for (std::size_t i = 0; i < from.count; ++i) {
    const Key key = keys[i];
    const std::size_t place = starts[key]++;
    sorted_keys[place] = key;
    to.center[place] = from.center[i];
    to.strength[place] = from.strength[i];
    to.doppler_hwhm[place] = from.doppler_hwhm[i];
    to.lorentz_hwhm[place] = from.lorentz_hwhm[i];
  }
  return sorted;
}

Group Batch::sort_by_width(const Group& group, const Bounds& bounds) {
  // A number's bits are nearly its logarithm, and 1.25 octaves of them span a factor of 2.5 at
  // most.
  constexpr std::int64_t class_bits = std::int64_t{5} << 50;
  const auto largest = std::bit_cast<std::int64_t>(bounds.total_width.high);
  const LineArrays own = lines(group);
  return sort(group, most_width_classes, [&](std::size_t i) {
    const double size = own.doppler_hwhm[i] * doppler_weight + own.lorentz_hwhm[i];
    return std::min<std::int64_t>((largest - std::bit_cast<std::int64_t>(size)) / class_bits,
                                  most_width_classes - 1);
  });
}

Group Batch::sort_on(const Group& group, const Bounds& bounds, const Lattice& lattice) {
  const auto [least, most] = bounds.doppler_hwhm;
  const Steps slot(bounds.center, lattice.slots);
  const Steps row(bounds.lorentz_hwhm, lattice.rows);
  const Steps column({least * least, most * most}, lattice.columns);
  const int rows = static_cast<int>(lattice.rows);
  const int columns = static_cast<int>(lattice.columns);
  const LineArrays own = lines(group);
  Group sorted = sort(group, lattice.slots * lattice.rows * lattice.columns, [=](std::size_t i) {
    const int box = slot(own.center[i]) * rows + row(own.lorentz_hwhm[i]);
    return box * columns + column(own.doppler_hwhm[i] * own.doppler_hwhm[i]);
  });
  sorted.keys_per_slot = lattice.rows * lattice.columns;
  return sorted;
}

Group Batch::sort_for_merging(const Group& group, const Bounds& bounds) {
  // With fewer lines to a box on average, hardly any box is worth merging.
  constexpr std::size_t fewest_per_box = 2;
  if (group.count < fewest_merged ||
      bounds.total_width.high > width_ratio * bounds.total_width.low) {
    return group;
  }
  const std::optional<Lattice> lattice = merging_lattice(bounds, group.count / fewest_per_box);
  if (!lattice) {
    return group;
  }
  Group sorted = sort_on(group, bounds, *lattice);
  sorted.on_lattice = true;
  return sorted;
}

Group Batch::sort_by_position(const Group& group, const Bounds& bounds) {
  const Group sorted = sort_for_merging(group, bounds);
  return sorted.side != group.side ? sorted : sort_on(group, bounds, {.slots = group.count});
}

} // namespace simdvoigt
