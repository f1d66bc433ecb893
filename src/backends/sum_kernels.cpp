// Instantiates the kernels of sums as SIMDVOIGT_TARGET::sum_table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "src/backends/sum_kernels.hpp"
#include "kernels/lines/far_wing.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

extern const SumKernels sum_table;
constinit const SumKernels sum_table = {
    .add_wing_at_points = add_wing_at_points,
    .add_wings_at_nodes = add_wings_at_nodes,
    .far_wing_border =
        [](double y) { return Regions<tables::Standard, Quantity::voigt>(y).floor<wing_region>(); },
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
