// A binary tree of panels over a grid, on which whatever is smooth is summed at a few nodes and
// interpolated once. A leaf holds leaf_size points or bins, so the tree follows the grid's density;
// a panel's nodes are placed by position, so any spacing works.
#pragma once

#include "src/backends/sum_kernels.hpp"
#include "src/parallel/progress.hpp"
#include "src/sum/grid/grid.hpp"

#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <vector>

namespace simdvoigt {

inline constexpr std::size_t leaf_size = 32;

class PanelTree {
public:
  // The grid is squarable.
  explicit PanelTree(const Grid& grid);

  static std::size_t bytes_for(const Grid& grid);

  // A panel is named by its first leaf and its level: it holds 2^level leaves.
  [[nodiscard]] int top_level() const { return top_; }
  [[nodiscard]] std::size_t index(std::size_t leaf, int level) const {
    return level_start_[level] + (leaf >> level);
  }
  [[nodiscard]] Range range(std::size_t leaf, int level) const {
    return {leaf * leaf_size,
            std::min((leaf + (std::size_t{1} << level)) * leaf_size, grid_.size())};
  }
  [[nodiscard]] Interval span(std::size_t leaf, int level) const {
    const std::size_t end = std::min(leaf + (std::size_t{1} << level), leaves_.size());
    return {leaves_[leaf].low, leaves_[end - 1].high};
  }
  static Panel panel_over(Interval span) {
    // It gives a panel of repeated points a width to divide by. Every line is far wider.
    constexpr double least_half_width = 1e-150;
    const double middle = (span.low + span.high) / 2;
    return {middle, std::max({span.high - middle, middle - span.low, least_half_width})};
  }

  void prefetch(std::size_t panel) const {
    __builtin_prefetch(sums_[panel].at);
    __builtin_prefetch(sums_[panel].at + node_count / 2);
  }

  void add(std::size_t panel, const double* __restrict values) {
    double* const sums = sums_[panel].at;
    // A branch on the state would often be mispredicted.
    static constexpr NodeValues zeros{};
    const double* const choices[] = {zeros.at, sums};
    NodeValues total;
    std::transform(values, values + node_count, choices[states_[panel]], total.at, std::plus());
    std::memcpy(sums, total.at, sizeof total);
    states_[panel] = holds_values;
  }

  // A sum clears the part of the tree that it reaches, adds to it, and then interpolates that part.
  // The part starts and ends with a leaf.
  void clear(Range reached);
  void interpolate(Range reached, double* spectrum, int most_threads, Progress progress);

  // A transposed sum instead starts by passing the weights up to the nodes of every panel.
  void weigh(Range reached, const double* weights, int most_threads, Progress progress);
  [[nodiscard]] const double* weights(std::size_t panel) const { return sums_[panel].at; }

private:
  struct alignas(64) NodeValues {
    double at[node_count];
  };

  static constexpr std::uint8_t holds_values = 1;
  static constexpr std::uint8_t values_below = 2;

  // The panels of a level that meet a part of the grid.
  [[nodiscard]] Range panels_over(Range part, int level) const {
    return {index(part.begin / leaf_size, level), index((part.end - 1) / leaf_size, level) + 1};
  }
  void weigh_panel(std::size_t leaf, int level, const double* weights);
  void descend(std::size_t leaf, int level, const PanelPolynomial* inherited, Range part,
               double* spectrum) const;

  const Grid& grid_;
  const SumKernels& kernels_;
  int top_ = 0;
  std::array<std::size_t, 64> level_start_{};
  std::vector<Interval> leaves_; // their spans, which stay in the cache as the grid cannot
  std::vector<std::uint8_t> states_;
  // A sparse list uses few panels, so each is left untouched until it is needed.
  std::unique_ptr<NodeValues[]> sums_;
};

} // namespace simdvoigt
