#include "src/sum/short_windows.hpp"

namespace simdvoigt {
namespace {

constexpr std::size_t lines_at_once = 24;

// Copies one field of some lines. The last layer fills the lanes that have none.
template <class Real>
void copy_field(const ColumnView column, Range lines, std::size_t count, std::size_t layers,
                double (LineInLayers::*field)[block_layers], LineInLayers* block) {
  for (std::size_t lane = 0; lane < block_layers; ++lane) {
    const ColumnView layer = column.layer(std::min(lane, layers - 1));
    const Real* const values = static_cast<const Real*>(layer.data);
    for (std::size_t i = lines.begin; i < lines.end; ++i) {
      (block[i - lines.begin].*field)[lane] = values[layer.offset(i)];
      __builtin_prefetch(values + layer.offset(std::min(i + lines_at_once, count - 1)));
    }
  }
}

bool is_plain(const LineColumns& lines, std::size_t index, std::size_t layers) {
  for (const ColumnView& column :
       {lines.mixing, lines.gamma2, lines.delta2, lines.narrowing, lines.narrowing_shift}) {
    for (std::size_t layer = 0; layer < (column.layer_stride == 0 ? 1 : layers); ++layer) {
      if (column.at(column.offset(index, layer)) != 0) {
        return false;
      }
    }
  }
  return true;
}

} // namespace

bool lanes_pay(const Problem& problem, std::size_t layers) {
  // With fewer layers, too many lanes would be idle.
  constexpr std::size_t fewest_layers = 4;
  constexpr std::size_t samples = 64;
  constexpr std::size_t fewest_short = samples / 16;
  const Windows& windows = *problem.windows;
  if (layers < fewest_layers || problem.direction != Direction::value ||
      !problem.kinds.has(LineKind::voigt) || windows.grid().is_binned() ||
      !windows.grid().is_squarable() || windows.rule().halfwidths > largest_distance) {
    return false;
  }
  std::size_t short_count = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const WindowedLine line =
        windows.read(problem.lines.layer(i % layers), problem.lines.count * i / samples);
    const bool is_short =
        is_ordinary(line) &&
        windows.around(line.center, windows.reach(line)).size() <= longest_layer_window;
    short_count += is_short ? 1 : 0;
  }
  return short_count >= fewest_short;
}

void add_short_windows(const Problem& problem, std::size_t first_layer, const LayerOutput& out,
                       std::uint8_t* remains, Progress progress) {
  const Windows& windows = *problem.windows;
  const Grid& grid = windows.grid();
  const LineColumns lines = problem.lines.layer(first_layer);
  const SumKernels& sums = *backend().sums;
  const std::pair<ColumnView, double(LineInLayers::*)[block_layers]> fields[] = {
      {lines.center, &LineInLayers::center},
      {lines.strength, &LineInLayers::strength},
      {lines.doppler_hwhm, &LineInLayers::doppler_hwhm},
      {lines.lorentz_hwhm, &LineInLayers::lorentz_hwhm},
      {lines.cutoff, &LineInLayers::own_cutoff},
      {lines.threshold, &LineInLayers::threshold}};
  LineInLayers block[lines_at_once];
  LayerWindow found[lines_at_once];
  for (std::size_t first = 0; first < lines.count && progress.running(); first += lines_at_once) {
    const Range some{first, std::min(first + lines_at_once, lines.count)};
    for (const auto& [column, field] : fields) {
      if (first == 0 || column.line_stride != 0) {
        (column.holds_floats ? copy_field<float> : copy_field<double>)(column, some, lines.count,
                                                                       out.layers, field, block);
      }
    }
    sums.scale_layers(block, some.size(), windows.rule());
    std::size_t short_count = 0;
    for (std::size_t k = 0; k < some.size(); ++k) {
      const bool suits = block[k].ordinary &&
                         (!problem.kinds.are_several() || is_plain(lines, first + k, out.layers));
      const Range window =
          suits ? grid.between(block[k].span).within(windows.reached()) : Range{0, SIZE_MAX};
      const bool is_long = window.size() > longest_layer_window;
      remains[first + k] = is_long ? 1 : 0;
      found[short_count] = {&block[k], window.begin, window.end};
      short_count += is_long || window.empty() ? 0 : 1;
    }
    sums.add_layer_windows(found, short_count, grid.data(), windows.subtracts_pedestal(),
                           (out.is_precise ? backend().precise : backend().standard).varying_y,
                           out);
    progress.advance(static_cast<double>(some.size()) / static_cast<double>(lines.count));
  }
}

} // namespace simdvoigt
