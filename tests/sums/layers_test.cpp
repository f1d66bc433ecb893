// add_lines_by_layer is add_lines in each layer.
#include "tests/cases/checks.hpp"
#include "tests/support/crowds.hpp"

#include <cfenv>

namespace simdvoigt::test {
namespace {

// From [row][column] to [column][row].
template <class T> std::vector<T> transposed(const std::vector<T>& table, std::size_t rows) {
  std::vector<T> result(table.size());
  const std::size_t columns = table.size() / rows;
  for (std::size_t i = 0; i < table.size(); ++i) {
    result[i % columns * rows + i / columns] = table[i];
  }
  return result;
}

// Each layer's lines are shifted, and stronger and broader than those of the layer before.
Lines in_layers(const Lines& list, std::size_t layers) {
  Lines lines;
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const auto depth = static_cast<double>(layer);
    for (const Line& line : list) {
      lines.push_back({line.center + 0.002 * depth, line.strength * (1 + depth),
                       line.doppler_hwhm * (1 + 0.02 * depth),
                       line.lorentz_hwhm * std::pow(1.3, depth)});
    }
  }
  return lines;
}

void check_layers(const Numbers& grid, const Lines& lines, std::size_t layers, SumOptions options) {
  Numbers spectra(layers * grid.size());
  std::feclearexcept(FE_ALL_EXCEPT);
  add_lines_by_layer(grid, lines, layers, LayerOrder::outermost, spectra, options);
  CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
  const std::size_t count = lines.size() / layers;
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const std::span own = std::span(lines).subspan(layer * count, count);
    const std::span spectrum = std::span(spectra).subspan(layer * grid.size(), grid.size());
    const WorstPoint worst =
        against_precise_sum(Sampling::points, {grid, {own.begin(), own.end()}, options},
                            {spectrum.begin(), spectrum.end()}, options.threshold);
    INFO("layer ", layer, " of ", layers, " at index ", worst.index);
    CHECK(worst.error <= bound_of(options));
  }
  Numbers other(spectra.size());
  options.threads = 3;
  add_lines_by_layer(grid, transposed(lines, layers), layers, LayerOrder::innermost, other,
                     options);
  CHECK(differences(transposed(other, grid.size()), spectra) == 0);
}

TEST_CASE("sum by layer: windows within the core, whose layers lie in any bands") {
  Random random(125);
  const Numbers grid = even_grid(100, 0.01, 3000);
  constexpr std::size_t layers = 11;
  // The lines lie apart, so none dilutes another's error.
  Lines list;
  for (const double center : even_grid(100.3, 0.4, 70)) {
    list.push_back({center, 1, random.uniform(0.02, 0.04), random.log_uniform(1e-9, 0.02)});
  }
  Lines lines = in_layers(list, layers);
  check_layers(grid, lines, layers, {.cutoff = 0.1});
  for (Line& line : lines) {
    line.lorentz_hwhm = random.log_uniform(1e-7, 0.1);
  }
  check_layers(grid, lines, layers, {.cutoff = 0.05});
}

TEST_CASE("sum by layer: short and long windows, in either order and on any threads") {
  Random random(120);
  const SumOptions ways[] = {{},
                             {.cutoff = 0.1, .subtract_pedestal = true},
                             {.cutoff_halfwidths = 5},
                             {.cutoff = 0.03, .cutoff_halfwidths = 8, .subtract_pedestal = true},
                             {.threshold = 1e-5},
                             {.cutoff = 0.1, .method = SumMethod::direct},
                             {.cutoff = 0.1, .accuracy = Accuracy::precise}};
  for (const std::size_t layers : {1, 3, 8, 21}) {
    for (const SumOptions& options : ways) {
      Numbers grid = make_grid(spacings[random.below(6)], random, 100, 106, 600);
      if (random.one_in(2)) {
        std::reverse(grid.begin(), grid.end());
      }
      Lines list = make_lines(random, grid, 0.05, layers > 8 && options.cutoff ? 1000 : 40);
      list[5] = {103, 1e-200, 1e-120, 1e-110};
      CAPTURE(&options - ways);
      check_layers(grid, in_layers(list, layers), layers, options);
    }
  }
}

TEST_CASE("sum by layer: a weak line is left out only where it is below the threshold") {
  Random random(121);
  const Numbers grid = even_grid(-1, 0.02, 101);
  for (std::size_t trial = 0; trial < scaled(50); ++trial) {
    const Line line{0, 1, 0.03, random.log_uniform(1e-8, 1e-2)};
    check_layers(grid, in_layers({line}, 5), 5, {.threshold = random.log_uniform(0.1, 50)});
  }
}

TEST_CASE("sum by layer: lines whose fields have any exponents, among ordinary ones") {
  Random random(122);
  for (std::size_t trial = 0; trial < scaled(100); ++trial) {
    const Line odd = any_line(random);
    Numbers grid = trial % 2 == 0 ? points_around(odd, random, 12) : even_grid(0, 1, 12);
    std::sort(grid.begin(), grid.end());
    Lines lines(8, {1, 0, 1, 1});
    lines[random.below(8)] = odd;
    Numbers spectra(4 * grid.size());
    const SumOptions options{.cutoff_halfwidths = random.any_magnitude(),
                             .subtract_pedestal = true};
    std::feclearexcept(FE_ALL_EXCEPT);
    add_lines_by_layer(grid, lines, 4, LayerOrder::innermost, spectra, options);
    INFO(to_text(odd), " to ", *options.cutoff_halfwidths, " half-widths");
    CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    Numbers total(grid.size());
    for (std::size_t i = 0; i < spectra.size(); ++i) {
      total[i / 4] += spectra[i];
    }
    CHECK(measure_sums(grid, {&total, 1}, {&odd, 1}, options)[0].error <= 2e-6);
  }
}

TEST_CASE("sum by layer: it adds to the spectra, and takes empty arrays") {
  const Numbers grid{0, 1, 2};
  const Lines lines(4, {0, 1, 1, 1});
  const Numbers once = sum_of(grid, std::span(lines).first(1));
  Numbers spectra(12, 1.0);
  add_lines_by_layer(grid, lines, 4, LayerOrder::innermost, spectra);
  add_lines_by_layer(grid, {}, 4, LayerOrder::innermost, spectra);
  add_lines_by_layer({}, lines, 4, LayerOrder::innermost, {});
  add_lines_by_layer(grid, {}, 0, LayerOrder::innermost, {});
  for (std::size_t i = 0; i < spectra.size(); ++i) {
    CHECK(relative_error(spectra[i] - 1, once[i / 4]) <= 1e-12);
  }
}

} // namespace
} // namespace simdvoigt::test
