// Which lines may be merged into a cluster, and a lattice whose boxes hold such lines.
//
// The limits keep a cluster within 7e-7 of each member's own value. They are envelopes of the
// errors at the corners of a box: of the truncated series, and of the precise w as the recurrence
// of its derivatives amplifies it.
#pragma once

#include "kernels/lines/groups.hpp"

#include <optional>

namespace simdvoigt {

// Below this y the Gaussian tail rules too far out for a line to be merged.
inline constexpr double least_merged_y = 1e-7;

// A line is merged from this lorentz_hwhm/doppler_hwhm, which leaves its y some room above that.
inline constexpr double least_merged_ratio = 2 * least_merged_y;

// The line to expand a group about, if it is compact enough to be merged.
std::optional<ReferenceLine> reference_for(const Bounds& bounds, bool differentiated);

// Equal steps in the centre, in lorentz_hwhm, and in doppler_hwhm².
struct Lattice {
  std::size_t slots = 1, rows = 1, columns = 1;
};

// The coarsest lattice over a group whose boxes can each be merged, if it has at most `most` boxes.
std::optional<Lattice> merging_lattice(const Bounds& bounds, bool differentiated, std::size_t most);

} // namespace simdvoigt
