// Instantiates the Hartmann–Tran kernels as SIMDVOIGT_TARGET::ht_table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "src/backends/ht_kernels.hpp"
#include "kernels/lines/hartmann_tran/broad.hpp"
#include "kernels/lines/hartmann_tran/pass.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

extern const HtKernels ht_table;
constinit const HtKernels ht_table = {
    .evaluate = [](const ScaledHtLine& line, const double* grid, std::size_t count, bool adds,
                   double* out, double* im) { ht::Pass(line, grid, count, adds, out, im).run(); },
    .expand_lines = ht::expand_lines,
    .add_series = ht::add_series,
    .add_broad = ht::add_broad,
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
