// The checks of a sum's grid, its options and the sizes of its arrays.
#pragma once

#include "src/api/checks.hpp"
#include "src/api/sum_call.hpp"

namespace simdvoigt {

// "name[index]"
std::string element(const std::string& name, std::size_t index);

// The number of points, or of bins between edges.
inline std::size_t size_of(std::span<const double> abscissae, Sampling sampling) {
  return abscissae.size() - (sampling == Sampling::bins && !abscissae.empty() ? 1 : 0);
}

// What messages call a sum's output.
inline const char* spectra_name(const SumCall& call) {
  return call.by_layer ? "spectra" : "spectrum";
}

// They are finite, and rise or fall. Points may repeat, and edges may not.
void check_abscissae(const Check& check, std::span<const double> abscissae, Sampling sampling);

void check_options(const Check& check, const SumOptions& options);

// A cutoff or a threshold is not negative, and not NaN.
void check_limit(const Check& check, const std::string& name, double limit);

// The spectra or the weights fit the grid and the layers, and no output overlaps the grid.
void check_sizes(const Check& check, std::span<const double> abscissae, Sampling sampling,
                 const SumCall& call);

} // namespace simdvoigt
