// Short windows are added first, a block of layers at a time, with a layer in each lane. The lines
// that remain are then summed layer by layer. Threads take whole blocks and whole layers, and the
// order of the arrays only moves the results, so neither shows in the bits.
#include "src/sum/layers.hpp"

#include "src/sum/summation.hpp"

#include <deque>

namespace simdvoigt {
namespace {

// With fewer layers, too many lanes would be idle.
constexpr std::size_t fewest_in_lanes = 4;

// What one line in one layer costs at least, in evaluations of a profile.
constexpr double cost_of_short_window = 40;

// Adds the lines whose windows are short in a block of layers, and abscissae the others as
// remaining. Returns how many those are.
std::size_t add_short_windows(const Windows& windows, const LineColumns& lines,
                              const LayerOutput& out, std::uint8_t* remains, Progress progress) {
  constexpr std::size_t chunk = 24;
  const Grid& grid = windows.grid();
  const SumKernels& sums = *backend().sums;
  LineInLayers block[chunk];
  LayerWindow found[chunk];
  std::size_t remaining = 0;
  for (std::size_t first = 0; first < lines.count && progress.running(); first += chunk) {
    const std::size_t count = std::min(chunk, lines.count - first);
    for (std::size_t lane = 0; lane < block_layers; ++lane) {
      const LineColumns layer = lines.layer(std::min(lane, out.layers - 1));
      for (std::size_t k = 0; k < count; ++k) {
        const Line line = layer[first + k];
        layer.prefetch(std::min(first + k + chunk, lines.count - 1));
        block[k].center[lane] = line.center;
        block[k].strength[lane] = line.strength;
        block[k].doppler_hwhm[lane] = line.doppler_hwhm;
        block[k].lorentz_hwhm[lane] = line.lorentz_hwhm;
      }
    }
    sums.scale_layers(block, count, windows.rule());
    std::size_t short_count = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const Range window = block[k].ordinary ? grid.between(block[k].span) : Range{0, SIZE_MAX};
      const bool is_long = window.size() > longest_layer_window;
      remains[first + k] = is_long ? 1 : 0;
      remaining += is_long ? 1 : 0;
      found[short_count] = {&block[k], window.begin, window.end};
      short_count += is_long || window.empty() ? 0 : 1;
    }
    sums.add_layer_windows(found, short_count, grid.data(), windows.subtracts_pedestal(),
                           (out.is_precise ? backend().precise : backend().standard).varying_y,
                           out);
    progress.advance(static_cast<double>(count) / static_cast<double>(lines.count));
  }
  return remaining;
}

// Whether enough of a sample of the lines have short windows to repay a look at them all.
bool lanes_pay(const Windows& windows, const LineColumns& lines, std::size_t layers) {
  constexpr std::size_t samples = 64;
  constexpr std::size_t fewest_short = samples / 16;
  if (layers < fewest_in_lanes || !windows.grid().is_squarable() ||
      windows.rule().halfwidths > largest_distance) {
    return false;
  }
  std::size_t short_count = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const Line line = lines.layer(i % layers)[lines.count * i / samples];
    short_count += is_ordinary(line) && windows.window(line).size() <= longest_layer_window ? 1 : 0;
  }
  return short_count >= fewest_short;
}

// One thread's memory for summing whole layers.
class LayerAdder {
public:
  LayerAdder(const Grid& grid, std::size_t count, bool selects, const SumOptions& options)
      : summation_(grid, count, options), spectrum_(grid.size()), indices_(selects ? count : 0) {
    summation_.reserve();
  }

  // Adds the lines that remain, or all of them if that is null.
  void add(const LineColumns& lines, const std::uint8_t* remains, double* out, std::size_t stride,
           Progress progress) {
    Selection selection{lines};
    if (remains != nullptr) {
      selection = {lines, indices_.data(), 0};
      for (std::size_t i = 0; i < lines.count; ++i) {
        indices_[selection.count] = i;
        selection.count += remains[i];
      }
    }
    std::fill(spectrum_.begin(), spectrum_.end(), 0.0);
    summation_.add(selection, spectrum_.data(), progress);
    for (std::size_t i = 0; i < spectrum_.size(); ++i) {
      out[i * stride] += spectrum_[i];
    }
  }

private:
  Summation summation_;
  std::vector<double> spectrum_;
  std::vector<std::size_t> indices_;
};

} // namespace

void add_layers(const Grid& grid, const LineColumns& lines, std::size_t layers, LayerOrder order,
                double* spectra, const SumOptions& options, Progress progress) {
  const std::size_t point_stride = order == LayerOrder::outermost ? 1 : layers;
  const std::size_t layer_stride = order == LayerOrder::outermost ? grid.size() : 1;
  const Windows windows(grid, options);
  const bool in_lanes = lanes_pay(windows, lines, layers);
  const std::size_t blocks = in_lanes ? (layers + block_layers - 1) / block_layers : 0;
  const std::size_t threads =
      thread_count(options.threads, static_cast<double>(layers) *
                                        (cost_of_short_window * static_cast<double>(lines.count) +
                                         static_cast<double>(grid.size())));

  // Whatever can run out of memory comes before the first write.
  std::vector<std::uint8_t> remains(blocks * lines.count);
  std::vector<std::size_t> remaining(blocks);
  // With few layers for each thread, the threads share each layer instead.
  const std::size_t adder_count = layers >= 2 * threads ? threads : 1;
  SumOptions each = options;
  each.threads = adder_count > 1 ? 1 : options.threads;
  std::deque<LayerAdder> adders;
  while (adders.size() < adder_count) {
    adders.emplace_back(grid, lines.count, in_lanes, each);
  }

  const double share_of_lanes = in_lanes ? 0.5 : 0;
  run_tasks(blocks, threads, progress, [&](std::size_t block, std::size_t) {
    const std::size_t first = block * block_layers;
    remaining[block] = add_short_windows(
        windows, lines.layer(first),
        {spectra + first * layer_stride, point_stride, layer_stride,
         std::min(block_layers, layers - first), options.accuracy == Accuracy::precise},
        &remains[block * lines.count], progress.part(share_of_lanes).one_of(blocks));
  });
  run_tasks(layers, adder_count, progress, [&](std::size_t layer, std::size_t worker) {
    const std::size_t block = layer / block_layers;
    const Progress own = progress.part(1 - share_of_lanes).one_of(layers);
    if (in_lanes && remaining[block] == 0) {
      own.advance(1);
      return;
    }
    adders[worker].add(lines.layer(layer), in_lanes ? &remains[block * lines.count] : nullptr,
                       spectra + layer * layer_stride, point_stride, own);
  });
}

} // namespace simdvoigt
