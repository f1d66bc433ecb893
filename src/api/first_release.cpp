// add_lines as binaries that were linked against release 0.1.0 call it.
//
// This translation unit never sees lines.hpp. So its SumOptions has the name that it had in that
// release, and the function has that release's symbol, however the compiler spells it.
#include "src/api/first_release.hpp"

namespace simdvoigt {

struct Line {
  double center, strength, doppler_hwhm, lorentz_hwhm;
};

struct SumOptions : FirstSumOptions {};

SIMDVOIGT_EXPORT void add_lines(std::span<const double> grid, std::span<const Line> lines,
                                std::span<double> spectrum, const SumOptions& options) {
  add_lines_as_first_released(grid, lines, spectrum, options);
}

} // namespace simdvoigt
