// One thread's copy of some neighbouring lines, in arrays that it can sort into groups.
#pragma once

#include "src/sum/multipole/lattice.hpp"

#include <simdvoigt/lines.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>

namespace simdvoigt {

// Consecutive lines of a batch. Each sort moves them to the same places on the batch's other side.
struct Group {
  std::size_t begin, count;
  int side = 0;
  // Once they are sorted by position, a line's key over this is its slot along the grid.
  std::size_t keys_per_slot = 0;
  // Whether lines with equal keys are meant to be merged.
  bool on_lattice = false;

  [[nodiscard]] Group part(std::size_t from, std::size_t to) const {
    return {begin + from, to - from, side, keys_per_slot, on_lattice};
  }
};

class Batch {
public:
  using Key = std::uint16_t;
  static constexpr std::size_t largest_capacity = 8192;

  // Lines whose sizes differ by more than this factor do not share a cell.
  static constexpr double width_ratio = 2.6;

  explicit Batch(std::size_t capacity);
  static std::size_t bytes_for(std::size_t capacity);

  [[nodiscard]] std::size_t capacity() const { return capacity_; }

  [[nodiscard]] LineArrays lines(const Group& group) const { return arrays(group, group.side); }
  // The group's places on the other side, which are free until it is sorted.
  [[nodiscard]] LineArrays scratch(const Group& group) const {
    return arrays(group, 1 - group.side);
  }
  [[nodiscard]] const Key* keys(const Group& group) const {
    return &keys_[group.side * capacity_ + group.begin];
  }

  // Sorts by size, into classes that are each narrower than width_ratio, save the last.
  Group sort_by_width(const Group& group, const Bounds& bounds);
  // Sorts on a lattice for merging if the lines are dense enough for that, and else by position.
  Group sort_by_position(const Group& group, const Bounds& bounds);
  // Sorts on such a lattice, or does nothing.
  Group sort_for_merging(const Group& group, const Bounds& bounds);

  // Calls visit(Group) for each run of equal keys.
  void for_each_run(const Group& group, auto visit) const {
    const Key* const first = keys(group);
    for (std::size_t from = 0, to = 0; from < group.count; from = to) {
      // Runs are mostly either very short or long.
      std::size_t step = 1;
      for (to = from; to + step < group.count && first[to + step] == first[from]; step *= 2) {
        to += step;
      }
      to = std::upper_bound(first + to + 1, first + std::min(to + step, group.count), first[from]) -
           first;
      visit(group.part(from, to));
    }
  }

private:
  [[nodiscard]] LineArrays arrays(const Group& group, int side) const {
    double* const first = &fields_[4 * stride_ * side + group.begin];
    return {first, first + stride_, first + 2 * stride_, first + 3 * stride_, group.count};
  }

  Group sort_on(const Group& group, const Bounds& bounds, const Lattice& lattice);
  Group sort(const Group& group, std::size_t key_count, auto key_of);

  std::size_t capacity_, stride_;
  std::unique_ptr<double[]> fields_;
  std::unique_ptr<Key[]> keys_; // of both sides, and then the counts of a sort
};

} // namespace simdvoigt
