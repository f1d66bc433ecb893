// The sums that take an array of lines, which they read as columns.
#include "src/api/checks.hpp"
#include "src/api/first_release.hpp"
#include "src/api/sum_call.hpp"

#include <simdvoigt/hartmann_tran.hpp>

namespace simdvoigt {
namespace {

// The strides count lines.
template <class AnyLine>
LineTable table_of(std::span<const AnyLine> lines, std::size_t count, std::size_t layers = 1,
                   std::size_t line_stride = 1, std::size_t layer_stride = 0) {
  static constexpr AnyLine none{};
  const AnyLine& first = lines.empty() ? none : lines.front();
  const auto column = [&](const double& field) {
    constexpr std::size_t fields = sizeof(AnyLine) / sizeof(double);
    return Column::strided(&field, static_cast<std::ptrdiff_t>(fields * line_stride),
                           static_cast<std::ptrdiff_t>(fields * layer_stride));
  };
  LineTable table{count,
                  layers,
                  column(first.center),
                  column(first.strength),
                  column(first.doppler_hwhm),
                  column(first.lorentz_hwhm)};
  if constexpr (std::is_same_v<AnyLine, HtLine>) {
    table.mixing = column(first.mixing);
    table.gamma2 = column(first.gamma2);
    table.delta2 = column(first.delta2);
    table.narrowing = column(first.narrowing);
    table.narrowing_shift = column(first.narrowing_shift);
  }
  return table;
}

} // namespace

void add_lines(std::span<const double> grid, std::span<const Line> lines,
               std::span<double> spectrum, const SumOptions& options) {
  sum_once(grid, Sampling::points, options,
           {.function = "add_lines", .lines = table_of(lines, lines.size()), .spectra = spectrum});
}

void add_lines_as_first_released(std::span<const double> grid, const std::span<const Line>& lines,
                                 std::span<double> spectrum, const FirstSumOptions& options) {
  add_lines(grid, lines, spectrum,
            {options.cutoff, options.cutoff_halfwidths, options.subtract_pedestal, options.method,
             options.accuracy, options.threads});
}

void add_ht_lines(std::span<const double> grid, std::span<const HtLine> lines,
                  std::span<double> spectrum, const SumOptions& options) {
  sum_once(
      grid, Sampling::points, options,
      {.function = "add_ht_lines", .lines = table_of(lines, lines.size()), .spectra = spectrum});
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
  sum_once(grid, Sampling::points, options,
           {.function = "add_lines_by_layer",
            .lines = order == LayerOrder::outermost ? table_of(lines, count, layers, 1, count)
                                                    : table_of(lines, count, layers, layers, 1),
            .by_layer = true,
            .order = order,
            .spectra = spectra});
}

void add_lines_binned(std::span<const double> edges, std::span<const Line> lines,
                      std::span<double> spectrum, const SumOptions& options) {
  sum_once(edges, Sampling::bins, options,
           {.function = "add_lines_binned",
            .lines = table_of(lines, lines.size()),
            .spectra = spectrum});
}

} // namespace simdvoigt
