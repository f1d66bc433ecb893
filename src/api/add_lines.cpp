// The public sums, which read an array of lines as four columns.
#include "src/api/checks.hpp"
#include "src/api/first_release.hpp"
#include "src/api/sums.hpp"

namespace simdvoigt {
namespace {

// The strides count lines.
LineColumns columns_of(std::span<const Line> lines, std::size_t count, std::size_t line_stride = 1,
                       std::size_t layer_stride = 0) {
  static constexpr Line none{};
  const Line& first = lines.empty() ? none : lines.front();
  const auto column = [&](const double& field) {
    constexpr std::size_t fields = sizeof(Line) / sizeof(double);
    return Column{&field, static_cast<std::ptrdiff_t>(fields * line_stride),
                  static_cast<std::ptrdiff_t>(fields * layer_stride)};
  };
  return {column(first.center), column(first.strength), column(first.doppler_hwhm),
          column(first.lorentz_hwhm), count};
}

} // namespace

void add_lines(std::span<const double> grid, std::span<const Line> lines,
               std::span<double> spectrum, const SumOptions& options) {
  add_columns(grid, columns_of(lines, lines.size()), spectrum, options);
}

void add_lines_as_first_released(std::span<const double> grid, const std::span<const Line>& lines,
                                 std::span<double> spectrum, const FirstSumOptions& options) {
  add_lines(grid, lines, spectrum,
            {options.cutoff, options.cutoff_halfwidths, options.subtract_pedestal, options.method,
             options.accuracy, options.threads});
}

void add_lines_by_layer(std::span<const double> grid, std::span<const Line> lines,
                        std::size_t layers, LayerOrder order, std::span<double> spectra,
                        const SumOptions& options) {
  const std::size_t count = layers == 0 ? 0 : lines.size() / layers;
  if (count * layers != lines.size()) {
    Check("add_lines_by_layer")
        .invalid("layers", static_cast<double>(layers),
                 "does not divide the size of lines, " + std::to_string(lines.size()));
  }
  add_columns_by_layer(grid,
                       order == LayerOrder::outermost ? columns_of(lines, count, 1, count)
                                                      : columns_of(lines, count, layers, 1),
                       layers, order, spectra, options);
}

void add_lines_binned(std::span<const double> edges, std::span<const Line> lines,
                      std::span<double> spectrum, const SumOptions& options) {
  add_columns_binned(edges, columns_of(lines, lines.size()), spectrum, options);
}

} // namespace simdvoigt
