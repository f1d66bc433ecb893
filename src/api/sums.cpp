#include "src/api/sums.hpp"

#include "src/api/sum_checks.hpp"
#include "src/sum/layers.hpp"
#include "src/sum/summation.hpp"

namespace simdvoigt {
namespace {

// The share of a sum's progress that goes to checking its lines.
constexpr double share_of_checks = 0.05;

// Checks the lines, and adds them to the one spectrum of a grid.
bool check_and_add(const Check& check, std::span<const double> abscissae, Grid::Kind kind,
                   const LineColumns& lines, std::span<double> spectrum, const SumOptions& options,
                   const Monitor& monitor) {
  SharedProgress shared(monitor);
  const Progress progress(shared);
  check_lines(check, lines, std::nullopt, options.threads, progress.part(share_of_checks));
  if (progress.running() && !spectrum.empty() && lines.count > 0) {
    const Grid grid(abscissae, kind);
    Summation(grid, lines.count, options)
        .add({lines}, spectrum.data(), progress.part(1 - share_of_checks));
  }
  return progress.running();
}

} // namespace

bool add_columns(std::span<const double> grid, const LineColumns& lines, std::span<double> spectrum,
                 const SumOptions& options, const Monitor& monitor) {
  static constexpr Check check("add_lines");
  check.same_size("grid", grid.size(), "spectrum", spectrum.size());
  check.apart("grid", grid, "spectrum", spectrum);
  check_apart(check, lines, 1, "spectrum", spectrum);
  check_options(check, options);
  check_grid(check, grid);
  return check_and_add(check, grid, Grid::points, lines, spectrum, options, monitor);
}

bool add_columns_by_layer(std::span<const double> grid, const LineColumns& lines,
                          std::size_t layers, LayerOrder order, std::span<double> spectra,
                          const SumOptions& options, const Monitor& monitor) {
  static constexpr Check check("add_lines_by_layer");
  if (order != LayerOrder::outermost && order != LayerOrder::innermost) {
    check.invalid("order", static_cast<int>(order), "is neither outermost nor innermost");
  }
  if (layers == 0 ? !spectra.empty()
                  : spectra.size() % layers != 0 || spectra.size() / layers != grid.size()) {
    check.invalid("the size of spectra", static_cast<double>(spectra.size()),
                  "is not that of grid, " + std::to_string(grid.size()) + ", times layers, " +
                      std::to_string(layers));
  }
  check.apart("grid", grid, "spectra", spectra);
  check_apart(check, lines, layers, "spectra", spectra);
  check_options(check, options);
  check_grid(check, grid);
  SharedProgress shared(monitor);
  const Progress progress(shared);
  check_lines(check, lines, layers, options.threads, progress.part(share_of_checks));
  if (progress.running() && !spectra.empty() && lines.count > 0) {
    add_layers(Grid(grid, Grid::points), lines, layers, order, spectra.data(), options,
               progress.part(1 - share_of_checks));
  }
  return progress.running();
}

bool add_columns_binned(std::span<const double> edges, const LineColumns& lines,
                        std::span<double> spectrum, const SumOptions& options,
                        const Monitor& monitor) {
  static constexpr Check check("add_lines_binned");
  check_edges(check, edges, spectrum.size());
  check.apart("edges", edges, "spectrum", spectrum);
  check_apart(check, lines, 1, "spectrum", spectrum);
  check_options(check, options);
  return check_and_add(check, edges, Grid::bins, lines, spectrum, options, monitor);
}

} // namespace simdvoigt
