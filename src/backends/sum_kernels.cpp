// Instantiates the kernels of sums as SIMDVOIGT_TARGET::sum_table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "src/backends/sum_kernels.hpp"

#include "kernels/lines/across_layers.hpp"
#include "kernels/lines/arrays.hpp"
#include "kernels/lines/cluster_transposed.hpp"
#include "kernels/lines/near_line.hpp"
#include "kernels/lines/near_lines.hpp"
#include "kernels/lines/panel_polynomial.hpp"
#include "kernels/lines/wing_polynomials.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

extern const DerivativeKernels derivative_tables[2];

extern const SumKernels sum_table;
constinit const SumKernels sum_table = {
    .derivatives = derivative_tables,
    .are_ordered = are_ordered,
    .place_samples = place_samples,
    .add_values = add_values,
    .measure = measure,
    .add_lines_to_multipole = add_lines_to_multipole,
    .read_multipole = read_multipole,
    .add_multipole_to_parent = add_multipole_to_parent,
    .add_parent_to_multipole = add_parent_to_multipole,
    .evaluate_multipole = evaluate_multipole,
    .weigh_multipole = weigh_multipole,
    .add_near_lines = {add_near_lines<false>, add_near_lines<true>},
    .add_near_line = add_near_line,
    .merge_lines = merge_lines,
    .add_cluster_to_multipole = add_cluster_to_multipole,
    .read_cluster = read_cluster,
    .add_cluster = add_cluster,
    .weigh_cluster = weigh_cluster,
    .expand_wings = expand_wings,
    .read_wings = read_wings,
    .evaluate_runs = evaluate_runs,
    .weigh_polynomial_at_points = weigh_polynomial<false>,
    .weigh_polynomial_in_bins = weigh_polynomial<true>,
    .fit_panel = fit_panel,
    .weigh_nodes = weigh_nodes,
    .add_panel_at_points = add_panel_at_points,
    .add_panel_in_bins = add_panel_in_bins,
    .x_at_threshold = x_at_threshold<double>,
    .scale_layers = scale_layers,
    .add_layer_windows = add_layer_windows,
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
