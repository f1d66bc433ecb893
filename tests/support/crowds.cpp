#include "tests/support/crowds.hpp"

#include <algorithm>

namespace simdvoigt::test {
namespace {

// Romberg's rule on 17 points, with the interval halved until it has converged.
Wide integral(const Line& line, Wide from, Wide to, Wide tolerance, int depth = 0) {
  constexpr int levels = 5;
  constexpr int steps = 1 << (levels - 1);
  Wide values[steps + 1];
  for (int i = 0; i <= steps; ++i) {
    values[i] = exact_profile(line, from + (to - from) * i / steps).value;
  }
  Wide table[levels];
  for (int level = 0; level < levels; ++level) {
    const int stride = steps >> level;
    Wide sum = (values[0] + values[steps]) / 2;
    for (int i = stride; i < steps; i += stride) {
      sum += values[i];
    }
    table[level] = sum * (to - from) * stride / steps;
    Wide power = 4;
    for (int k = level - 1; k >= 0; --k, power *= 4) {
      table[k] = table[k + 1] + (table[k + 1] - table[k]) / (power - 1);
    }
  }
  const Wide error = fabs(table[0] - table[1]);
  if (error <= std::max(1e-13 * fabs(table[0]), tolerance) || depth == 12) {
    return table[0];
  }
  const Wide middle = (from + to) / 2;
  return integral(line, from, middle, tolerance / 2, depth + 1) +
         integral(line, middle, to, tolerance / 2, depth + 1);
}

// For 0 ≤ from < to. The pieces double, so none can step over the core.
Wide integral_on_one_side(const Line& line, Wide from, Wide to) {
  const Wide width = std::max(line.doppler_hwhm, line.lorentz_hwhm);
  Wide sum = 0;
  for (Wide start = from; start < to;) {
    const Wide end = std::min(std::max(2 * start, width), to);
    sum += integral(line, start, end, 1e-15 * fabs(sum));
    start = end;
  }
  return sum;
}

} // namespace

Crowd make_crowd(Trouble trouble, Random& random) {
  const double doppler = 0.01;
  const double y = trouble == Trouble::tiny_y
                       ? random.log_uniform(random.one_in(4) ? 1e-40 : 1e-8, 1e-4)
                   : random.one_in(2) ? random.log_uniform(1e-4, 100)
                                      : random.uniform(0.1, 8);
  const double width = doppler * (1 + y / 3);
  const double extent = trouble == Trouble::one_center ? 0 : width * random.log_uniform(0.5, 30);
  const double doppler_spread = random.one_in(3) ? 0 : random.log_uniform(0.003, 0.2);
  const double lorentz_spread = random.one_in(3) ? 1 : random.log_uniform(1, y < 0.1 ? 100 : 3);
  const double start = 1000;

  Crowd crowd;
  crowd.lines.resize(static_cast<std::size_t>(random.log_uniform(100, 1500)));
  for (Line& line : crowd.lines) {
    const double along = random.unit();
    line = {start + extent * (trouble == Trouble::band_head ? along * along * along : along),
            random.sign(), doppler, doppler * y};
    line.strength *= random.log_uniform(1e-30, 1);
    line.doppler_hwhm *= 1 + doppler_spread * random.uniform(-1, 1);
    line.lorentz_hwhm *= random.log_uniform(1, lorentz_spread);
    if (trouble == Trouble::any_widths && random.one_in(2)) {
      line.doppler_hwhm *= random.one_in(20) ? 0 : random.log_uniform(1e-7, 1e3);
      line.lorentz_hwhm *= random.log_uniform(1e-7, 1e3);
    }
  }

  double reach = width * random.log_uniform(10, random.one_in(4) ? 3000 : 100);
  if (trouble == Trouble::cutoff_inside) {
    crowd.options.cutoff = width * random.log_uniform(0.3, 30);
    reach = 1.5 * *crowd.options.cutoff;
  } else if (trouble == Trouble::far_cutoff) {
    crowd.options.cutoff = width * random.log_uniform(200, 3000);
    reach = 1.01 * *crowd.options.cutoff;
  } else if (trouble == Trouble::own_cutoffs) {
    crowd.options.cutoff_halfwidths = random.log_uniform(3, 100);
  }
  crowd.options.subtract_pedestal = random.one_in(2);
  // Some grids see only the place where the lines end.
  const bool at_cutoff = trouble == Trouble::far_cutoff && !random.one_in(3);
  const double near = at_cutoff ? random.uniform(0.95, 0.99) * reach : -extent - reach;
  const bool above = random.one_in(2);
  const double low = above ? start + near : start - reach;
  const double high = above ? start + extent + reach : start + extent - near;
  const Spacing spacing = random.one_in(2) ? Spacing::even : spacings[random.below(6)];
  crowd.grid = make_grid(spacing, random, low, high, 500 + random.below(1000));
  if (random.one_in(2)) {
    std::reverse(crowd.grid.begin(), crowd.grid.end());
  }
  return crowd;
}

Crowd crowd_of(std::uint64_t seed) {
  Random random(seed);
  return make_crowd(static_cast<Trouble>(seed % trouble_count), random);
}

Crowd gaussian_crowd_of(std::uint64_t seed, Sampling sampling) {
  Random random(seed);
  constexpr double doppler = 0.01;
  const double extent = doppler * random.log_uniform(3, 200);
  const double gap = random.one_in(2) ? 0 : doppler * random.uniform(5, 50);
  const double decades = random.one_in(3) ? 0 : random.log_uniform(1, 40);
  const double step = random.one_in(3) ? random.log_uniform(1e-30, 1) : 1;
  const double spread = random.one_in(3) ? 0 : random.log_uniform(0.01, 5);
  const double y = random.one_in(2) ? 0 : random.log_uniform(1e-40, 1e-7);
  Crowd crowd;
  crowd.lines.resize(sampling == Sampling::bins ? 800 : 3000);
  for (Line& line : crowd.lines) {
    const double along = random.unit();
    line = {50 + extent * along + (along > 0.6 ? gap : 0), random.sign(), doppler, doppler * y};
    line.strength *= std::pow(10, -decades * random.unit()) * (along < 0.3 ? step : 1);
    line.strength *= random.one_in(1500) ? random.log_uniform(1, 1e20) : 1;
    line.doppler_hwhm /= 1 + spread * random.unit();
  }
  if (random.one_in(2)) {
    std::ranges::sort(crowd.lines, {}, &Line::center);
  }
  if (random.one_in(3)) {
    crowd.options = {.cutoff = doppler * random.uniform(3, 30),
                     .subtract_pedestal = random.one_in(2)};
  }
  const std::size_t size = sampling == Sampling::bins ? 20 + random.below(200) : 700;
  crowd.grid =
      make_grid(Spacing::even, random, 50 - 34 * doppler, 50 + extent + gap + 34 * doppler, size);
  if (random.one_in(2)) {
    std::ranges::reverse(crowd.grid);
  }
  return crowd;
}

Crowd with_one_strong_line(Crowd crowd, std::size_t index) {
  for (Line& line : crowd.lines) {
    line.strength = 1e-60;
  }
  crowd.lines[index].strength = 1;
  return crowd;
}

std::size_t outlier_of(const Lines& lines, Random& random) {
  const auto range = [&](double Line::*field) {
    const auto [low, high] =
        std::minmax_element(lines.begin(), lines.end(),
                            [&](const Line& a, const Line& b) { return a.*field < b.*field; });
    return std::max((*high).*field - (*low).*field, 1e-100);
  };
  const double center = random.uniform(-1, 1) / range(&Line::center);
  const double doppler = random.uniform(-1, 1) / range(&Line::doppler_hwhm);
  const double lorentz = random.uniform(-1, 1) / range(&Line::lorentz_hwhm);
  const auto score = [&, first = lines[0]](const Line& line) {
    return center * (line.center - first.center) +
           doppler * (line.doppler_hwhm - first.doppler_hwhm) +
           lorentz * (line.lorentz_hwhm - first.lorentz_hwhm);
  };
  return std::max_element(lines.begin(), lines.end(),
                          [&](const Line& a, const Line& b) { return score(a) < score(b); }) -
         lines.begin();
}

Numbers edges_from(const Numbers& grid, Random& random) {
  const auto stride = static_cast<std::size_t>(random.log_uniform(1, 200));
  Numbers edges;
  for (std::size_t i = 0; i < grid.size(); i += stride) {
    edges.push_back(grid[i]);
  }
  edges.push_back(grid.back());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

Numbers sum_of(Sampling sampling, const Numbers& grid, std::span<const Line> lines,
               const SumOptions& options) {
  if (sampling == Sampling::points) {
    return sum_of(grid, lines, options);
  }
  Numbers spectrum(grid.size() - 1);
  add_lines_binned(grid, lines, spectrum, options);
  return spectrum;
}

WorstPoint against_precise_sum(Sampling sampling, const Crowd& crowd, const Numbers& spectrum,
                               double slack) {
  SumOptions options = crowd.options;
  options.accuracy = Accuracy::precise;
  options.threshold = 0;
  const Numbers values = sum_of(sampling, crowd.grid, crowd.lines, options);
  Lines positive = crowd.lines;
  for (Line& line : positive) {
    line.strength = fabs(line.strength);
  }
  options.subtract_pedestal = false;
  const Numbers magnitudes = sum_of(sampling, crowd.grid, positive, options);
  WorstPoint worst;
  for (std::size_t i = 0; i < spectrum.size(); ++i) {
    const Wide allowed = 1e-300 + slack * static_cast<double>(positive.size());
    const double error = error_of(spectrum[i], SumTarget{values[i], magnitudes[i], allowed});
    worst = error > worst.error ? WorstPoint{error, i} : worst;
  }
  return worst;
}

ErrorInCrowd error_in_crowd(Sampling sampling, const Line& line, std::uint64_t seed) {
  Crowd crowd = with_one_strong_line(crowd_of(seed), 0);
  crowd.lines[0] = line;
  if (sampling == Sampling::bins) {
    Random random(seed);
    crowd.grid = edges_from(crowd.grid, random);
  }
  const Numbers spectrum = sum_of(sampling, crowd.grid, crowd.lines, crowd.options);
  // The others add less than this anywhere.
  constexpr double faint = 1e-45;
  crowd.lines.resize(1);
  const WorstPoint worst = against_precise_sum(sampling, crowd, spectrum, faint);
  return {worst.error, crowd.grid[worst.index]};
}

SumTarget exact_mean(const Line& line, double from, double to, const SumOptions& options) {
  const Wide cutoff = cutoff_of(line, options);
  const Wide low = std::max(Wide{std::min(from, to)} - line.center, -cutoff);
  const Wide high = std::min(Wide{std::max(from, to)} - line.center, cutoff);
  if (low >= high) {
    return {};
  }
  const Wide area = integral_on_one_side(line, std::max<Wide>(low, 0), high) +
                    integral_on_one_side(line, std::max<Wide>(-high, 0), -low);
  const bool lowered = options.subtract_pedestal && cutoff_of(line, options) < infinity;
  const Wide pedestal = lowered ? exact_profile(line, cutoff).value * (high - low) : 0;
  const Wide width = fabs(Wide{to} - from);
  // Rounding the distances moves the ends of the stretch, which matters where a cutoff is one.
  const auto moved = [&](Wide end) {
    const SumTarget at = exact_profile(line, end);
    return at.slack * std::min(fabs(end), width) +
           (high - low < width ? 0x1p-52 * fabs(end) * at.magnitude : 0);
  };
  return {(area - pedestal) / width, fabs(area) / width,
          (moved(low) + moved(high)) / width + 1e-300};
}

} // namespace simdvoigt::test
