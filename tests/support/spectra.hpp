// True profiles and sums of lines, and seeded lists and grids to try them on.
#pragma once

#include "tests/support/random.hpp"
#include "tests/support/reference.hpp"

#include <simdvoigt/lines.hpp>

#include <string>
#include <vector>

namespace simdvoigt::test {

using Numbers = std::vector<double>;
using Lines = std::vector<Line>;

struct SumTarget {
  Wide value = 0;
  Wide magnitude = 0; // the sum of the profiles' magnitudes, before any pedestal is removed
  Wide slack = 0;     // the effect of rounding x, and the absolute error allowed below 1e-300
};

double cutoff_of(const Line& line, const SumOptions& options);

SumTarget exact_profile(const Line& line, Wide distance);
SumTarget exact_sum(double point, std::span<const Line> lines, const SumOptions& options);

// The error beyond the slack, relative to the magnitude.
double error_of(double got, const SumTarget& target);

// What add_lines promises with these options.
double bound_of(const SumOptions& options);

// add_lines on an empty spectrum.
Numbers sum_of(std::span<const double> grid, std::span<const Line> lines,
               const SumOptions& options = {});

struct WorstPoint {
  double error = 0;
  std::size_t index = 0;
};

// Compares every stride-th point of each spectrum with the true sum.
std::vector<WorstPoint> measure_sums(std::span<const double> grid, std::span<const Numbers> spectra,
                                     std::span<const Line> lines, const SumOptions& options,
                                     std::size_t stride = 1);

enum class Spacing { even, geometric, random, gappy, repeated, clustered };
inline constexpr Spacing spacings[] = {Spacing::even,  Spacing::geometric, Spacing::random,
                                       Spacing::gappy, Spacing::repeated,  Spacing::clustered};

Numbers even_grid(double first, double step, std::size_t count);

// Rises from `low` to about `high`; both are above zero.
Numbers make_grid(Spacing spacing, Random& random, double low, double high, std::size_t count);

// A grid from 100 to 110 that a few numbers stand for.
struct SeededGrid {
  Spacing spacing;
  std::size_t size;
  std::uint64_t seed;
  bool falls;

  [[nodiscard]] Numbers points() const;
};

// Half of them are evenly spaced. Each is long enough for the panel tree.
SeededGrid draw_grid(Random& random);

// Lines in no order, on the grid and a little off its ends. Their strengths span 20 decades, and
// their half-widths the three decades below `widest`; some are Gaussians or Lorentzians.
Lines make_lines(Random& random, std::span<const double> grid, double widest, std::size_t count);

// A line cut into equal shares. The automatic method goes direct for a short list; this one takes
// the panel tree, and no other line dilutes its error there.
Lines in_shares(Line line);

// A valid line whose fields have any exponents.
Line any_line(Random& random);

// Points at all distances from a line, in no order.
Numbers points_around(const Line& line, Random& random, std::size_t count);

// The loop that a line-by-line code writes around voigt_batch. Every Doppler width is above zero.
Numbers sum_with_voigt_batch(std::span<const double> grid, std::span<const Line> lines,
                             double cutoff);

std::string to_text(const Line& line);
std::string to_text(const SeededGrid& grid);

} // namespace simdvoigt::test
