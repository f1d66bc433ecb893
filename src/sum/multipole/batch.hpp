// One thread's copy of some neighbouring lines, in arrays that it can sort into groups.
#pragma once

#include "kernels/lines/hartmann_tran/scaled_ht_line.hpp"
#include "src/sum/multipole/lattice.hpp"

#include <simdvoigt/lines.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace simdvoigt {

// Consecutive lines of a batch. Each sort moves them to the same places on the batch's other side.
struct Group {
  std::size_t begin = 0, count = 0;
  int side = 0;
  // Whether its Gaussian tails are known not to count: see gaussian_tails.hpp.
  bool has_hidden_tails = false;
  // Once they are sorted by position, a line's key over this is its slot along the grid.
  std::size_t keys_per_slot = 0;
  // Whether lines with equal keys are meant to be merged.
  bool on_lattice = false;

  [[nodiscard]] Group part(std::size_t from, std::size_t to) const {
    return {begin + from, to - from, side, has_hidden_tails, keys_per_slot, on_lattice};
  }
};

// For how many lines a batch holds each thing.
struct BatchSizes {
  std::size_t lines = 0, cutoffs = 0, pedestals = 0, terms = 0, ht_lines = 0;

  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] bool holds(const BatchSizes& other) const {
    return lines >= other.lines && cutoffs >= other.cutoffs && pedestals >= other.pedestals &&
           terms >= other.terms && ht_lines >= other.ht_lines;
  }
};

class Batch {
public:
  using Key = std::uint16_t;
  static constexpr std::size_t largest_capacity = 8192;

  // Lines whose total widths differ by more than this factor do not share a cell, and lines whose
  // cutoffs differ by more than that one do not share their ends.
  static constexpr double width_ratio = 2.6;
  static constexpr double cutoff_ratio = 4;

  explicit Batch(const BatchSizes& sizes);
  [[nodiscard]] const BatchSizes& sizes() const { return sizes_; }

  // What stays where it is as the lines are sorted, indexed by their places. A line's place is its
  // position in the part of the list that the batch took, and so gives its index there.
  std::vector<double> cutoffs;
  std::vector<Ramp> pedestals; // about the line's centre
  std::vector<Terms> terms;
  std::vector<ScaledHtLine> ht_lines;
  std::vector<HtSeries> ht_series;
  int term_count = 0;
  // Room to sort the ends of the windows in: twice as much as there are cutoffs.
  std::vector<std::uint64_t> ends;

  [[nodiscard]] LineArrays lines(const Group& group) { return arrays(group, group.side); }
  // The group's places on the other side, which are free until it is sorted.
  [[nodiscard]] LineArrays scratch(const Group& group) { return arrays(group, 1 - group.side); }
  [[nodiscard]] Key* keys(const Group& group) {
    return &keys_[group.side * sizes_.lines + group.begin];
  }

  [[nodiscard]] Bounds measure(const Group& group);
  [[nodiscard]] Interval cutoffs_of(const Group& group);

  // Each of these sorts into classes that are narrower than their ratio, save the last.
  Group sort_by_width(const Group& group, const Bounds& bounds);
  // Cutoffs outside the interval count as its ends.
  Group sort_by_cutoff(const Group& group, Interval interval);

  // Sorts on a lattice for merging if the lines are dense enough for that, and else by position.
  Group sort_by_position(const Group& group, const Bounds& bounds);
  // Sorts on such a lattice, or does nothing.
  Group sort_for_merging(const Group& group, const Bounds& bounds);
  // The lattice, if there is one.
  [[nodiscard]] std::optional<Lattice> lattice_for(const Group& group, const Bounds& bounds) const;

  // The lines whose keys have been set to 0, and those whose keys are 1.
  std::pair<Group, Group> partition(const Group& group);

  // Calls visit(Group) for each run of equal keys.
  void for_each_run(const Group& group, auto visit) {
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
  [[nodiscard]] LineArrays arrays(const Group& group, int side) {
    double* const first = &fields_[4 * stride_ * side + group.begin];
    return {first,
            first + stride_,
            first + 2 * stride_,
            first + 3 * stride_,
            &places_[stride_ * side + group.begin],
            group.count,
            terms.data(),
            term_count};
  }

  Group sort_on(const Group& group, const Bounds& bounds, const Lattice& lattice);
  Group sort_into_classes(const Group& group, double largest, double octaves, auto value_of);
  Group sort(const Group& group, std::size_t key_count);

  BatchSizes sizes_;
  std::size_t stride_;
  std::vector<double> fields_;
  std::vector<Key> places_;
  std::vector<Key> keys_; // of both sides, and then the counts of a sort
};

// Copies a line from one place to another.
inline void copy_line(const LineArrays& from, std::size_t i, const LineArrays& to, std::size_t j) {
  to.center[j] = from.center[i];
  to.strength[j] = from.strength[i];
  to.doppler_hwhm[j] = from.doppler_hwhm[i];
  to.lorentz_hwhm[j] = from.lorentz_hwhm[i];
  to.place[j] = from.place[i];
}

inline void put_line(const Line& line, std::size_t place, const LineArrays& to, std::size_t j) {
  to.center[j] = line.center;
  to.strength[j] = line.strength;
  to.doppler_hwhm[j] = line.doppler_hwhm;
  to.lorentz_hwhm[j] = line.lorentz_hwhm;
  to.place[j] = static_cast<Batch::Key>(place);
}

// With its centre as an offset from an origin.
inline Line line_in(const LineArrays& lines, std::size_t i, double origin = 0) {
  return {lines.center[i] - origin, lines.strength[i], lines.doppler_hwhm[i],
          lines.lorentz_hwhm[i]};
}

} // namespace simdvoigt
