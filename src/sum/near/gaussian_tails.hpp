// Gaussian tails that a crowd hides.
//
// A Gaussian counts out to 27 u, where u = doppler_hwhm/√ln 2, and no series follows it that far.
// But the error of a sum is relative to all the lines' magnitudes, and in a crowd a tail beyond 6 u
// is nothing beside the lines that it lies under. Where a lower bound on those shows that, a line
// that is all but a Gaussian is merged and cut off as if its lorentz_hwhm/doppler_hwhm were
// least_merged_ratio. The others, at a band's edge, beside a gap or far stronger than their
// neighbours, are followed out.
#pragma once

#include "src/sum/shape.hpp"

namespace simdvoigt {

// Splits a group of such lines into those whose tails are hidden, and the others. The batch holds
// `range` of the list.
std::pair<Group, Group> hide_gaussian_tails(Task& task, Group group, const Selection& list,
                                            Range range);

} // namespace simdvoigt
