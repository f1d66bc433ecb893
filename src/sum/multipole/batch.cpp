#include "src/sum/multipole/batch.hpp"

#include "src/backends/backend.hpp"
#include "src/backends/sum_kernels.hpp"
#include "src/sum/costs.hpp"
#include "src/sum/grid/smoothness.hpp"

namespace simdvoigt {
namespace {

constexpr std::size_t most_classes = 64;

// A stride that is no multiple of a page keeps the arrays out of each other's way in the cache.
std::size_t stride_for(std::size_t capacity) { return (capacity + padding + 7) / 8 * 8 | 8; }

std::size_t keys_for(std::size_t capacity) { return 3 * capacity + most_classes + 1; }

// Maps an interval onto 0, ..., steps - 1. Lines whose tails are hidden may lie below it.
class Steps {
public:
  Steps(Interval interval, std::size_t steps)
      : low_(interval.low), last_(static_cast<double>(steps) - 1),
        per_step_(static_cast<double>(steps) / std::max(extent(interval), 1e-300)) {}

  int operator()(double value) const {
    return static_cast<int>(std::min(last_, std::max(value - low_, 0.0) * per_step_));
  }

private:
  double low_, last_, per_step_;
};

} // namespace

std::size_t BatchSizes::bytes() const {
  return sizeof(Batch) + 2 * stride_for(lines) * (4 * sizeof(double) + sizeof(Batch::Key)) +
         keys_for(lines) * sizeof(Batch::Key) + cutoffs * 3 * sizeof(double) +
         pedestals * sizeof(Ramp) + terms * sizeof(Terms) +
         ht_lines * (sizeof(ScaledHtLine) + sizeof(HtSeries));
}

Batch::Batch(const BatchSizes& sizes)
    : cutoffs(sizes.cutoffs), pedestals(sizes.pedestals), terms(sizes.terms),
      ht_lines(sizes.ht_lines), ht_series(sizes.ht_lines), ends(2 * sizes.cutoffs), sizes_(sizes),
      stride_(stride_for(sizes.lines)), fields_(8 * stride_), places_(2 * stride_),
      keys_(keys_for(sizes.lines)) {}

Bounds Batch::measure(const Group& group) {
  Bounds bounds = backend().sums->measure(lines(group));
  if (group.has_hidden_tails) {
    const double least = least_merged_ratio * bounds.doppler_hwhm.high;
    bounds.lorentz_hwhm = {least, std::max(bounds.lorentz_hwhm.high, least)};
  }
  return bounds;
}

Interval Batch::cutoffs_of(const Group& group) {
  Interval result{HUGE_VAL, 0};
  for (const Key place : std::span(lines(group).place, group.count)) {
    result = {std::min(result.low, cutoffs[place]), std::max(result.high, cutoffs[place])};
  }
  return result;
}

// A counting sort, by the keys that the group has been given.
Group Batch::sort(const Group& group, std::size_t key_count) {
  const Group sorted{group.begin, group.count, 1 - group.side, group.has_hidden_tails};
  const LineArrays from = lines(group);
  const LineArrays to = lines(sorted);
  const Key* const own_keys = keys(group);
  Key* const sorted_keys = keys(sorted);
  Key* const starts = &keys_[2 * sizes_.lines];
  std::fill_n(starts, key_count + 1, 0);
  for (std::size_t i = 0; i < from.count; ++i) {
    ++starts[own_keys[i] + 1];
  }
  for (std::size_t key = 1; key < key_count; ++key) {
    starts[key] += starts[key - 1];
  }
  for (std::size_t i = 0; i < from.count; ++i) {
    const Key key = own_keys[i];
    const std::size_t next = starts[key]++;
    sorted_keys[next] = key;
    copy_line(from, i, to, next);
  }
  return sorted;
}

std::pair<Group, Group> Batch::partition(const Group& group) {
  const auto first =
      static_cast<std::size_t>(std::count(keys(group), keys(group) + group.count, 0));
  const Group sorted = first == 0 || first == group.count ? group : sort(group, 2);
  return {sorted.part(0, first), sorted.part(first, group.count)};
}

// A number's bits are nearly its logarithm.
Group Batch::sort_into_classes(const Group& group, double largest, double octaves, auto value_of) {
  const auto class_bits = static_cast<std::int64_t>(octaves * 0x1p52);
  Key* const own_keys = keys(group);
  for (std::size_t i = 0; i < group.count; ++i) {
    const auto below =
        std::bit_cast<std::int64_t>(largest) - std::bit_cast<std::int64_t>(value_of(i));
    own_keys[i] =
        static_cast<Key>(std::clamp<std::int64_t>(below / class_bits, 0, most_classes - 1));
  }
  return sort(group, most_classes);
}

// 1.25 octaves of bits span a factor of 2.5 at most.
Group Batch::sort_by_width(const Group& group, const Bounds& bounds) {
  return sort_into_classes(group, bounds.total_width.high, 1.25,
                           [own = lines(group)](std::size_t i) {
                             return own.doppler_hwhm[i] * doppler_weight + own.lorentz_hwhm[i];
                           });
}

Group Batch::sort_by_cutoff(const Group& group, Interval interval) {
  return sort_into_classes(group, interval.high, 2, [&, own = lines(group)](std::size_t i) {
    return std::max(interval.low, cutoffs[own.place[i]]);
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
  Key* const own_keys = keys(group);
  for (std::size_t i = 0; i < own.count; ++i) {
    const int box = slot(own.center[i]) * rows + row(own.lorentz_hwhm[i]);
    own_keys[i] =
        static_cast<Key>(box * columns + column(own.doppler_hwhm[i] * own.doppler_hwhm[i]));
  }
  Group sorted = sort(group, lattice.slots * lattice.rows * lattice.columns);
  sorted.keys_per_slot = lattice.rows * lattice.columns;
  return sorted;
}

std::optional<Lattice> Batch::lattice_for(const Group& group, const Bounds& bounds) const {
  if (group.count < costs::fewest_merged ||
      bounds.total_width.high > width_ratio * bounds.total_width.low) {
    return std::nullopt;
  }
  return merging_lattice(bounds, term_count == Terms::count, group.count / costs::fewest_per_box);
}

Group Batch::sort_for_merging(const Group& group, const Bounds& bounds) {
  const std::optional<Lattice> lattice = lattice_for(group, bounds);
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
