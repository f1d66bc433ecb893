// Which lines may be merged into a cluster, and a lattice whose boxes hold such lines.
#pragma once

#include "kernels/lines/groups.hpp"
#include "src/sum/limits.hpp"

#include <optional>

namespace simdvoigt {

// A line is merged from this lorentz_hwhm/doppler_hwhm, which leaves its y some room to spare.
inline constexpr double least_merged_ratio = 2 * limits::least_merged_y;

// The line to expand a group about, if it is compact enough to be merged.
std::optional<ReferenceLine> reference_for(const Bounds& bounds, bool differentiated);

// Equal steps in the centre, in lorentz_hwhm, and in doppler_hwhm².
struct Lattice {
  std::size_t slots = 1, rows = 1, columns = 1;
};

// The coarsest lattice over a group whose boxes can each be merged, if it has at most `most` boxes.
std::optional<Lattice> merging_lattice(const Bounds& bounds, bool differentiated, std::size_t most);

} // namespace simdvoigt
