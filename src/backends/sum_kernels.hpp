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

  bool (*are_ordered)(const double* low, const double* high, std::size_t count);
  void (*place_samples)(const double* from, std::size_t count, double factor, double shift,
                        double* to);
  void (*add_values)(const double* from, std::size_t count, double* to);

  Bounds (*measure)(const LineArrays& lines);

  // Each kernel of the far field, of clusters, of wings and of panels is followed by its transpose.
  void (*add_lines_to_multipole)(const LineArrays& lines, Multipole& multipole);
  void (*read_multipole)(const LineArrays& lines, const Multipole& multipole);
  void (*add_multipole_to_parent)(const Multipole& child, Multipole& parent);
  void (*add_parent_to_multipole)(const Multipole& parent, Multipole& child);
  void (*evaluate_multipole)(const Multipole& multipole, const double* offsets, std::size_t count,
                             double* values);
  void (*weigh_multipole)(Multipole& multipole, const double* offsets, std::size_t count,
                          const double* weights);

  NearLinesKernel add_near_lines[2]; // by the lines' term_count
  void (*add_near_line)(const ScaledLine& line, const double* offsets, std::size_t count,
                        double* values);

  using Faddeeva = void (*)(const double* x, std::size_t count, double y, double* re, double* im);
  void (*merge_lines)(const LineArrays& lines, const ReferenceLine& reference, Cluster& cluster);
  void (*add_cluster_to_multipole)(const Cluster& cluster, Multipole& multipole);
  void (*read_cluster)(const LineArrays& lines, Cluster& cluster, const Multipole* multipole);
  void (*add_cluster)(const Cluster& cluster, double origin, Faddeeva precise_w,
                      const double* offsets, std::size_t count, double* values);
  void (*weigh_cluster)(Cluster& cluster, double origin, Faddeeva precise_w, const double* offsets,
                        std::size_t count, const double* weights);

  void (*expand_wings)(const LineArrays& lines, const Stretch& stretch,
                       WingPolynomials& polynomials);
  void (*read_wings)(const LineArrays& lines, const Stretch& stretch, const WingPolynomials& sums);
  void (*evaluate_runs)(const PolynomialRun* runs, std::size_t count, int terms,
                        Coordinate coordinate, const double* at, std::size_t first, double* values);
  using WeighPolynomial = void (*)(double* sums, Coordinate coordinate, const double* at,
                                   std::size_t count, const double* weights);
  WeighPolynomial weigh_polynomial_at_points, weigh_polynomial_in_bins;

  void (*fit_panel)(const double* values, const PanelPolynomial* ancestor, PanelPolynomial& result);
  void (*weigh_nodes)(const double* sums, double* weights);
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
