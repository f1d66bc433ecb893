// Mostly weak lines in the layers of a star's atmosphere, cut where they fall below a threshold.
#include "bench/host_loops.hpp"
#include "bench/sums/sums.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <algorithm>
#include <memory>
#include <numbers>

namespace bench {
namespace {

struct Star {
  static constexpr std::size_t layers = 60, count = 20'000, points = 3000;
  static constexpr double first = 5000, step = 0.01; // Å
  static constexpr double threshold = 1e-4;

  explicit Star(int order) : lines(layers * count) {
    std::mt19937_64 random(count);
    std::uniform_real_distribution<double> unit;
    for (std::size_t i = 0; i < count; ++i) {
      const double center = first + step * points * (static_cast<double>(i) + unit(random)) / count;
      const double weak = 1e-6 * std::pow(1e3, unit(random));
      const double strength = unit(random) < 0.02 ? weak * std::pow(100, unit(random)) : weak;
      const double doppler = 0.02 + 0.015 * unit(random);
      const double lorentz = 0.001 + 0.002 * unit(random);
      for (std::size_t layer = 0; layer < layers; ++layer) {
        const double depth = static_cast<double>(layer) / (layers - 1);
        lines[order == SIMDVOIGT_LAYERS_OUTERMOST ? layer * count + i : i * layers + layer] = {
            center, strength * (0.3 + depth), doppler * (0.85 + 0.3 * depth),
            lorentz * std::pow(10, 2.5 * depth - 2)};
      }
    }
  }

  // As stellar codes do it: outward from each line's centre in each layer, until it is too faint.
  // The layers are innermost. Returns the number of points that were evaluated.
  std::size_t add_by_w4() {
    std::size_t evaluated = 0;
    for (std::size_t k = 0; k < lines.size(); ++k) {
      const simdvoigt::Line& line = lines[k];
      const double per_unit = std::sqrt(std::numbers::ln2) / line.doppler_hwhm;
      const double y = line.lorentz_hwhm * per_unit;
      const double scale = line.strength * per_unit * std::numbers::inv_sqrtpi;
      const auto walk = [&](std::size_t i, std::size_t stride) {
        for (double value = threshold; i < points && value >= threshold; i += stride, ++evaluated) {
          const double x = (grid[i] - line.center) * per_unit;
          loop_over_w4(&x, &y, 1, &value);
          value *= scale;
          spectra[i * layers + k % layers] += value;
        }
      };
      const auto below = static_cast<std::size_t>((line.center - first) / step);
      if (scale >= threshold) {
        walk(below, SIZE_MAX);
        walk(below + 1, 1);
      }
    }
    return evaluated;
  }

  std::vector<double> grid = evenly_spaced(first, first + step * (points - 1), points);
  std::vector<simdvoigt::Line> lines;
  std::vector<double> spectra = std::vector<double>(layers * points);
};

Run by_layer(const Library& library, int order, int threads) {
  const auto add = BENCH_FIND(library, simdvoigt_add_lines_by_layer);
  if (add == nullptr) {
    return {};
  }
  return [=, star = std::make_shared<Star>(order)] {
    const simdvoigt_sum_options options{.threads = threads, .threshold = Star::threshold};
    add(star->grid.data(), Star::points, as_c(star->lines), star->lines.size(), Star::layers, order,
        star->spectra.data(), &options);
  };
}

// Its windows have as many points, on average, as the loop over w4 evaluates.
Run loop_over_add_lines(const Library& library) {
  const auto star = std::make_shared<Star>(SIMDVOIGT_LAYERS_OUTERMOST);
  double widths = 0;
  for (const simdvoigt::Line& line : star->lines) {
    widths += 2 * line.doppler_hwhm / Star::step;
  }
  const auto evaluated = static_cast<double>(Star(SIMDVOIGT_LAYERS_INNERMOST).add_by_w4());
  const simdvoigt_sum_options options{.cutoff_halfwidths = evaluated / widths};
  return [=, add = BENCH_FIND(library, simdvoigt_add_lines)] {
    for (std::size_t layer = 0; layer < Star::layers; ++layer) {
      add(star->grid.data(), Star::points, as_c(star->lines) + layer * Star::count, Star::count,
          &star->spectra[layer * Star::points], &options);
    }
  };
}

} // namespace

Report atmosphere_suite() {
  constexpr double pairs = Star::layers * Star::count;
  const auto add = [](const char* column, int order, int threads) {
    add_workload("star", column, pairs,
                 [=](const Library& library) { return by_layer(library, order, threads); });
  };
  add("outermost", SIMDVOIGT_LAYERS_OUTERMOST, 1);
  add("innermost", SIMDVOIGT_LAYERS_INNERMOST, 1);
  add("two_threads", SIMDVOIGT_LAYERS_OUTERMOST, 2);
  add_workload("star", "add_lines", pairs, loop_over_add_lines);
  add_workload("star", "w4", pairs, [](const Library&) {
    return [star = std::make_shared<Star>(SIMDVOIGT_LAYERS_INNERMOST)] { star->add_by_w4(); };
  });
  return [] {
    print_table("add_lines_by_layer, ns for a line in a layer", {"star"},
                {"outermost", "innermost", "two_threads", "add_lines", "w4"}, timing);
  };
}

} // namespace bench
