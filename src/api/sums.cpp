#include "src/api/sums.hpp"

#include "src/api/sum_checks.hpp"
#include "src/sum/line.hpp"
#include "src/sum/schedule.hpp"

#include <vector>

namespace simdvoigt {
namespace {

void check_lines(const Check& check, const std::string& name, const LineColumns& lines) {
  for (std::size_t i = 0; i < lines.count; ++i) {
    if (!is_valid(lines[i])) {
      refuse(check, element(name, i), lines[i]);
    }
  }
}

bool sum_in_chunks(std::span<const double> grid, const LineColumns& lines, double* spectrum,
                   const SumOptions& options, const Monitor& monitor) {
  constexpr std::size_t chunk_size = 20000;
  std::vector<Line> chunk;
  for (std::size_t start = 0; start < lines.count && !grid.empty(); start += chunk_size) {
    if (monitor && !monitor(static_cast<double>(start) / static_cast<double>(lines.count))) {
      return false;
    }
    chunk.resize(std::min(chunk_size, lines.count - start));
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      chunk[i] = lines[start + i];
    }
    sum_lines(grid, chunk, spectrum, options);
  }
  return true;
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
  check_lines(check, "lines", lines);
  return sum_in_chunks(grid, lines, spectrum.data(), options, monitor);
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
  for (std::size_t layer = 0; layer < layers && lines.count > 0; ++layer) {
    check_lines(check, element("lines", layer), lines.layer(layer));
  }
  for (std::size_t layer = 0; layer < layers && lines.count > 0; ++layer) {
    std::vector<double> one(grid.size());
    if (!sum_in_chunks(grid, lines.layer(layer), one.data(), options, monitor)) {
      return false;
    }
    for (std::size_t i = 0; i < one.size(); ++i) {
      spectra[order == LayerOrder::outermost ? layer * one.size() + i : i * layers + layer] += one[i];
    }
  }
  return true;
}

bool add_columns_binned(std::span<const double> edges, const LineColumns& lines,
                        std::span<double> spectrum, const SumOptions& options,
                        const Monitor& monitor) {
  static constexpr Check check("add_lines_binned");
  check_edges(check, edges, spectrum.size());
  check.apart("edges", edges, "spectrum", spectrum);
  check_apart(check, lines, 1, "spectrum", spectrum);
  check_options(check, options);
  check_lines(check, "lines", lines);
  // The midpoint rule, which holds only for lines that this many samples of a bin resolve.
  constexpr std::size_t samples = 1000;
  std::vector<double> grid(spectrum.size() * samples);
  std::vector<double> fine(grid.size());
  for (std::size_t i = 0; i < grid.size(); ++i) {
    grid[i] = std::lerp(edges[i / samples], edges[i / samples + 1],
                        (static_cast<double>(i % samples) + 0.5) / samples);
  }
  if (!sum_in_chunks(grid, lines, fine.data(), options, monitor)) {
    return false;
  }
  for (std::size_t i = 0; i < grid.size(); ++i) {
    spectrum[i / samples] += fine[i] / samples;
  }
  return true;
}

} // namespace simdvoigt
