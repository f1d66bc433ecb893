// The checks that every kind of sum makes of its arguments.
#pragma once

#include "src/api/checks.hpp"
#include "src/parallel/progress.hpp"
#include "src/sum/columns.hpp"

#include <bit>
#include <cmath>

namespace simdvoigt {

// "name[index]"
std::string element(const std::string& name, std::size_t index);

// The points are finite, and rise or fall. They may repeat.
void check_grid(const Check& check, std::span<const double> grid);

// The edges are finite, strictly rise or fall, and bound this many bins.
void check_edges(const Check& check, std::span<const double> edges, std::size_t bins);

void check_options(const Check& check, const SumOptions& options);

// True of every valid line, save one with a width of -0. It takes no branch.
inline bool is_plainly_valid(const Line& line) {
  const auto bits = [](double field) { return std::bit_cast<std::uint64_t>(field); };
  // The exponent of an infinity or a NaN carries into the sign.
  constexpr std::uint64_t one_in_exponent = std::uint64_t{1} << 52;
  const auto carry = [&](double field) { return bits(std::fabs(field)) + one_in_exponent; };
  const std::uint64_t widths = bits(line.doppler_hwhm) | bits(line.lorentz_hwhm);
  const std::uint64_t faults = carry(line.center) | carry(line.strength) |
                               carry(line.doppler_hwhm) | carry(line.lorentz_hwhm) | widths |
                               (widths - 1);
  return faults >> 63 == 0;
}

// Refuses the first line that is not valid, unless the sum is stopped first. Without a number of
// layers there is one, and the message names none.
void check_lines(const Check& check, const LineColumns& lines, std::optional<std::size_t> layers,
                 int most_threads, Progress progress);

// No column reaches into the output.
void check_apart(const Check& check, const LineColumns& lines, std::size_t layers,
                 const char* out_name, std::span<double> out);

} // namespace simdvoigt
