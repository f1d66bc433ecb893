// What each back end offers to sums of lines. kernels/lines/ describes each function.
#pragma once

#include "kernels/lines/groups.hpp"
#include "kernels/lines/layer_block.hpp"
#include "kernels/lines/panels.hpp"
#include "kernels/passes/scaled_line.hpp"
#include "src/backends/derivative_kernels.hpp"

namespace simdvoigt {

struct SumKernels {
  const DerivativeKernels* derivatives; // the standard tier's, then the precise one's

  Bounds (*measure)(const LineArrays& lines);

  void (*add_lines_to_multipole)(const LineArrays& lines, Multipole& multipole);
  void (*add_multipole_to_parent)(const Multipole& child, Multipole& parent);
  void (*evaluate_multipole)(const Multipole& multipole, const double* offsets, std::size_t count,
                             double* values);

  void (*add_near_line)(const ScaledLine& line, const double* offsets, std::size_t count,
                        double* values);

  void (*merge_lines)(const LineArrays& lines, const ReferenceLine& reference, Cluster& cluster);
  void (*add_cluster_to_multipole)(const Cluster& cluster, Multipole& multipole);
  void (*add_cluster)(const Cluster& cluster, double origin,
                      void (*precise_w)(const double*, std::size_t, double, double*, double*),
                      const double* offsets, std::size_t count, double* values);

  void (*sum_fringe)(const Fringe& fringe, const LineArrays& lines, const double* pedestals,
                     double* values);

  void (*fit_panel)(const double* values, const PanelPolynomial* ancestor, PanelPolynomial& result);
  void (*add_panel_at_points)(const PanelPolynomial& polynomial, const double* grid,
                              double direction, std::size_t count, double* out);
  void (*add_panel_in_bins)(const PanelPolynomial& polynomial, const double* edges,
                            double direction, std::size_t count, double* out);

  double (*x_at_threshold)(double y, double scale, double threshold);

  void (*scale_layers)(LineInLayers* lines, std::size_t count, const WindowRule& rule);
  void (*add_layer_windows)(const LayerWindow* windows, std::size_t count, const double* grid,
                            bool subtract_pedestal,
                            void (*voigt)(const double*, const double*, std::size_t, double*),
                            const LayerOutput& out);
};

} // namespace simdvoigt
