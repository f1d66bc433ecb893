// The Hartmann–Tran profile of any valid line, by whichever kernels suit it.
#pragma once

#include "src/backends/ht_kernels.hpp"
#include "src/shapes/hartmann_tran.hpp"

namespace simdvoigt {

// out[i] = strength·(Re I + mixing·Im I) at grid[i], with the bits of ht_profile_batch. Unless `im`
// is null, im[i] = strength·Im I. Either output may be the grid itself.
void ht_profile(const HtLine& line, const double* grid, std::size_t count, double* out, double* im);

// Adds the profile less its pedestal, at points within the line's series_radius.
void add_within_radius(const ScaledHtLine& line, const double* grid, std::size_t count,
                       double* out);

// Gives the line the straight pedestal that meets it at center ± cutoff, which is finite.
void set_pedestal(ScaledHtLine& line, double cutoff);

} // namespace simdvoigt
