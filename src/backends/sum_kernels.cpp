// Instantiates the kernels of sums as SIMDVOIGT_TARGET::sum_table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "src/backends/sum_kernels.hpp"

#include "kernels/lines/across_layers.hpp"
#include "kernels/lines/cluster.hpp"
#include "kernels/lines/fringe.hpp"
#include "kernels/lines/near_line.hpp"
#include "kernels/lines/panel_polynomial.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

extern const DerivativeKernels derivative_tables[2];

extern const SumKernels sum_table;
constinit const SumKernels sum_table = {
    .derivatives = derivative_tables,
    .measure = measure,
    .add_lines_to_multipole = add_lines_to_multipole,
    .add_multipole_to_parent = add_multipole_to_parent,
    .evaluate_multipole = evaluate_multipole,
    .add_near_line = add_near_line,
    .merge_lines = merge_lines,
    .add_cluster_to_multipole = add_cluster_to_multipole,
    .add_cluster = add_cluster,
    .sum_fringe = sum_fringe,
    .fit_panel = fit_panel,
    .add_panel_at_points = add_panel_at_points,
    .add_panel_in_bins = add_panel_in_bins,
    .x_at_threshold = x_at_threshold<double>,
    .scale_layers = scale_layers,
    .add_layer_windows = add_layer_windows,
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
