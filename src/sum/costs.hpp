// The cost model. Every choice here changes only the time of a sum, never its bound.
//
// The unit is one evaluation of a plain Voigt line at one point. The figures are round numbers from
// the benchmarks in bench/sums/, whose times change little within a factor of two of each.
#pragma once

#include "kernels/lines/groups.hpp"

#include <cstddef>

namespace simdvoigt::costs {

// Of a kind of line, in one direction.
struct OfLine {
  double at_point; // of evaluating it there
  double in_tree;  // whatever its window
  double cell;     // of a further cell, in evaluations of the line in a near zone

  // With a shorter window the line costs less on its own.
  [[nodiscard]] constexpr std::size_t shortest_window() const {
    return static_cast<std::size_t>(in_tree / at_point);
  }
};
inline constexpr OfLine voigt{1, 300, 2400};
inline constexpr OfLine mixing{2.5, 450, 1200};
inline constexpr OfLine derivative{4, 600, 600};
inline constexpr OfLine hartmann_tran{3, 600, 1200};

// Of the tree's set-up, and of interpolating it at one point.
inline constexpr double tree = 4000;
inline constexpr double per_point_in_tree = 6;

// A bin takes the nodes of a quadrature, and a Gaussian an exponential.
inline constexpr double bin_over_point = 8;
inline constexpr double gaussian_over_voigt = 2;

// With this many lines to a point most are merged, and each then costs a fraction of `in_tree`.
inline constexpr std::size_t lines_per_point_when_dense = 8;
inline constexpr double merged_over_single = 1.0 / 6;

// Fewer lines are evaluated one by one in less time than a cluster takes. With fewer to a box of
// the lattice on average, hardly any box has that many.
inline constexpr std::size_t fewest_merged = 6;
inline constexpr std::size_t fewest_per_box = 2;
// Plain lines with some damping are evaluated together, and so a cluster of them must have more.
inline constexpr std::size_t fewest_plain_merged = 10;

// Lines that cost no more than this at a point are as cheap as their multipole.
inline constexpr double multipole_at_point = 2;

// Where lines merge, a threshold is used only if it keeps less than one line in this many.
inline constexpr std::size_t thinning_that_pays = 8;

// A group's ends are summed together from this many lines, once it is no wider than this share of
// its cutoffs. Between two ends, a run of more points than this is left to the panels.
inline constexpr std::size_t fewest_with_shared_ends = 3;
inline constexpr double widest_with_shared_ends = 0.3;
inline constexpr std::size_t longest_run_between_ends = 768;

// Of checking a line, and of a line with a short window in one layer.
inline constexpr double check = 3;
inline constexpr double short_window = 40;

// How many lines a batch takes, of a list that reaches this many points.
std::size_t batch_size(std::size_t lines, std::size_t points, std::size_t largest);

// A group's near zone, as the choice of its cells needs to know it.
struct NearZone {
  double points; // or bins
  double radius;
  bool in_bins;
};

// Into how many cells a group is best cut. It may be below 1.
double best_cells(const Bounds& bounds, double lines, const NearZone& near, double cell);

// Whether so few lines reach so few points that one cell serves them, whatever their widths.
bool is_trivial(double lines, const NearZone& near, double cell);

} // namespace simdvoigt::costs
