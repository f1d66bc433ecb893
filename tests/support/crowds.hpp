// Seeded crowds of lines, made to break the merging and the far field of sums.
#pragma once

#include "tests/support/spectra.hpp"

namespace simdvoigt::test {

struct Crowd {
  Numbers grid;
  Lines lines;
  SumOptions options;
};

// What is hard about a crowd, besides its being dense.
enum class Trouble {
  none,
  band_head,     // it thickens toward one end, beyond which there is no line
  tiny_y,        // Gaussian tails rule far out
  any_widths,    // over ten decades
  one_center,    // and different widths
  cutoff_inside, // the cutoffs are as short as the cores
  far_cutoff,    // hundreds of widths away
  own_cutoffs,   // in half-widths
};
inline constexpr int trouble_count = 8;

// A few hundred or thousand lines with strengths of either sign over thirty decades, on a rising or
// falling grid of any spacing.
Crowd make_crowd(Trouble trouble, Random& random);

// The crowd that a seed names, with any trouble.
Crowd crowd_of(std::uint64_t seed);

// The same crowd, with every line but one too faint to dilute that one's error.
Crowd with_one_strong_line(Crowd crowd, std::size_t index);

// The index of a line that lies far out among the others, in its centre and its widths.
std::size_t outlier_of(const Lines& lines, Random& random);

// The grid's distinct points, as the edges of bins. Most are dropped in some cases.
Numbers edges_from(const Numbers& grid, Random& random);

enum class Sampling { points, bins };

// Thousands of lines that are Gaussians or nearly so, with gaps, steps in their strengths and a few
// giants, on a grid that runs out into the last one's tail.
Crowd gaussian_crowd_of(std::uint64_t seed, Sampling sampling);

// add_lines, or add_lines_binned with the grid as its edges, on an empty spectrum.
Numbers sum_of(Sampling sampling, const Numbers& grid, std::span<const Line> lines,
               const SumOptions& options);

// The worst error of a spectrum against the direct precise sum, relative to the sum of the
// profiles' magnitudes. Each line may be off by `slack` as well.
WorstPoint against_precise_sum(Sampling sampling, const Crowd& crowd, const Numbers& spectrum,
                               double slack = 0);

struct ErrorInCrowd {
  double error = 0;
  double at = 0;
};

// The worst error of a line that takes the place of the first in a seed's crowd, whose others are
// made faint.
ErrorInCrowd error_in_crowd(Sampling sampling, const Line& line, std::uint64_t seed);

// A line's mean between two edges, by adaptive quadrature of its true profile.
SumTarget exact_mean(const Line& line, double from, double to, const SumOptions& options);

} // namespace simdvoigt::test
