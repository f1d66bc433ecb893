#include "tests/support/spectra.hpp"

#include "tests/support/errors.hpp"

#include <algorithm>
#include <numbers>

namespace simdvoigt::test {
namespace {

constexpr double largest = std::numeric_limits<double>::max();
constexpr Wide floor = 1e-300;
// Four roundings lead to x: of the distance, of √ln 2, of its ratio to the width, and of a product.
constexpr Wide rounding_of_x = 4 * 0x1p-53;

double draw_step(Spacing spacing, Random& random, double along) {
  switch (spacing) {
  case Spacing::geometric:
    return std::pow(1e4, along);
  case Spacing::random:
    return random.log_uniform(1e-3, 1);
  case Spacing::gappy:
    return random.one_in(150) ? random.log_uniform(10, 3000) : 1;
  case Spacing::repeated:
    // Single repeats, and one stretch of them that fills whole panels.
    return random.one_in(3) || (along > 0.4 && along < 0.55) ? 0 : 1;
  case Spacing::clustered:
    return std::pow(1e4, std::sin(25 * along));
  default:
    return 1;
  }
}

} // namespace

double cutoff_of(const Line& line, const SumOptions& options) {
  if (!options.cutoff && !options.cutoff_halfwidths) {
    return infinity;
  }
  const double width = std::max(line.doppler_hwhm, line.lorentz_hwhm);
  return std::max(options.cutoff.value_or(0), options.cutoff_halfwidths.value_or(0) * width);
}

SumTarget exact_profile(const Line& line, Wide distance) {
  const Wide lorentz = line.lorentz_hwhm;
  SumTarget target;
  if (line.doppler_hwhm == 0) {
    target.value = line.strength * lorentz / wide_pi / (distance * distance + lorentz * lorentz);
    target.slack = 2 * rounding_of_x * fabs(target.value);
  } else {
    const Wide per_unit = wide_sqrt_ln2 / line.doppler_hwhm;
    const Wide x = distance * per_unit;
    const Wide scale = line.strength * per_unit * wide_inv_sqrtpi;
    const Targets w = exact_upper(x, lorentz * per_unit);
    // A Lorentzian's V is small only because its Doppler width is, which excuses nothing.
    const bool below_floor = w[re].value < floor && lorentz < line.doppler_hwhm;
    target.value = scale * w[re].value;
    target.slack = fabs(scale) * (below_floor ? floor : rounding_of_x * fabs(x * w[d_dx].value));
  }
  target.magnitude = fabs(target.value);
  target.slack += target.magnitude < floor && line.strength != 0 ? floor : 0;
  return target;
}

SumTarget exact_sum(double point, std::span<const Line> lines, const SumOptions& options) {
  SumTarget sum;
  for (const Line& line : lines) {
    const double cutoff = cutoff_of(line, options);
    if (fabs(point - line.center) > cutoff) {
      continue;
    }
    const SumTarget own = exact_profile(line, Wide{point} - line.center);
    const SumTarget pedestal =
        options.subtract_pedestal && cutoff < infinity ? exact_profile(line, cutoff) : SumTarget{};
    sum.value += own.value - pedestal.value;
    sum.magnitude += own.magnitude;
    sum.slack += own.slack + pedestal.slack;
  }
  return sum;
}

double error_of(double got, const SumTarget& target) {
  if (!std::isfinite(got)) {
    return error_of(got, Target{target.value, target.magnitude}, 0);
  }
  const Wide excess = fabs(got - target.value) - target.slack;
  return excess <= 0 ? 0 : static_cast<double>(excess / target.magnitude);
}

double bound_of(const SumOptions& options) {
  if (options.accuracy == Accuracy::precise) {
    return 1e-13;
  }
  return options.method == SumMethod::direct ? 1e-6 : 2e-6;
}

Numbers sum_of(std::span<const double> grid, std::span<const Line> lines,
               const SumOptions& options) {
  Numbers spectrum(grid.size());
  add_lines(grid, lines, spectrum, options);
  return spectrum;
}

std::vector<WorstPoint> measure_sums(std::span<const double> grid, std::span<const Numbers> spectra,
                                     std::span<const Line> lines, const SumOptions& options,
                                     std::size_t stride) {
  std::vector<WorstPoint> worst(spectra.size());
  for (std::size_t i = 0; i < grid.size(); i += stride) {
    const SumTarget target = exact_sum(grid[i], lines, options);
    for (std::size_t k = 0; k < spectra.size(); ++k) {
      if (const double error = error_of(spectra[k][i], target); error > worst[k].error) {
        worst[k] = {error, i};
      }
    }
  }
  return worst;
}

Numbers even_grid(double first, double step, std::size_t count) {
  Numbers grid(count);
  for (std::size_t i = 0; i < count; ++i) {
    grid[i] = first + step * static_cast<double>(i);
  }
  return grid;
}

Numbers make_grid(Spacing spacing, Random& random, double low, double high, std::size_t count) {
  Numbers grid = even_grid(0, 1 / static_cast<double>(count), count);
  double position = 0;
  for (double& point : grid) {
    const double step = draw_step(spacing, random, point);
    point = position;
    position += step;
  }
  for (double& point : grid) {
    point = low + (high - low) * (point / std::max(position, 1.0));
  }
  return grid;
}

Numbers SeededGrid::points() const {
  Random random(seed);
  Numbers grid = make_grid(spacing, random, 100, 110, size);
  if (falls) {
    std::reverse(grid.begin(), grid.end());
  }
  return grid;
}

SeededGrid draw_grid(Random& random) {
  return {random.one_in(2) ? Spacing::even : spacings[1 + random.below(std::size(spacings) - 1)],
          2500 + random.below(2000), random.below(1000000), random.one_in(2)};
}

Lines make_lines(Random& random, std::span<const double> grid, double widest, std::size_t count) {
  const double extent = grid.back() - grid.front();
  Lines lines(count);
  for (Line& line : lines) {
    line.center =
        random.one_in(2) ? random.among(grid) : grid.front() + extent * random.uniform(-0.2, 1.2);
    line.strength = random.log_uniform(1e-20, 1);
    line.doppler_hwhm = widest * random.log_uniform(1e-3, 1);
    line.lorentz_hwhm = widest * random.log_uniform(1e-3, 1);
    if (random.one_in(3)) {
      double& width = random.one_in(2) ? line.doppler_hwhm : line.lorentz_hwhm;
      width *= random.one_in(2) ? 0 : random.log_uniform(1e-30, 1);
    }
  }
  return lines;
}

Lines in_shares(Line line) {
  constexpr int shares = 32;
  line.strength /= shares;
  return Lines(shares, line);
}

Line any_line(Random& random) {
  const auto magnitude = [&] {
    return random.one_in(2) ? random.any_magnitude() : random.log_uniform(1e-30, 1e30);
  };
  Line line{random.sign(), random.sign(), magnitude(), 0};
  line.center *= random.one_in(2) ? 0 : magnitude();
  line.strength *= magnitude();
  const double similar = std::min(line.doppler_hwhm * random.log_uniform(1e-9, 1), largest);
  line.lorentz_hwhm = random.one_in(2) ? similar : random.one_in(2) ? magnitude() : 0;
  if (random.one_in(2)) {
    std::swap(line.doppler_hwhm, line.lorentz_hwhm);
  }
  return line;
}

Numbers points_around(const Line& line, Random& random, std::size_t count) {
  const Wide width = std::max(line.doppler_hwhm, line.lorentz_hwhm);
  Numbers points(count);
  for (double& point : points) {
    const double sign = random.sign();
    const Wide distance = random.one_in(2)   ? width * random.uniform(0, 34)
                          : random.one_in(2) ? width * random.log_uniform(1e-3, 1e12)
                                             : random.any_magnitude();
    point = static_cast<double>(std::clamp<Wide>(line.center + sign * distance, -largest, largest));
  }
  return points;
}

Numbers sum_with_voigt_batch(std::span<const double> grid, std::span<const Line> lines,
                             double cutoff) {
  Numbers spectrum(grid.size());
  Numbers values;
  for (const Line& line : lines) {
    const auto first = std::partition_point(grid.begin(), grid.end(),
                                            [&](double at) { return at - line.center < -cutoff; });
    const auto last = std::partition_point(first, grid.end(),
                                           [&](double at) { return at - line.center <= cutoff; });
    const double per_unit = static_cast<double>(wide_sqrt_ln2) / line.doppler_hwhm;
    values.assign(first, last);
    for (double& value : values) {
      value = (value - line.center) * per_unit;
    }
    voigt_batch(values, line.lorentz_hwhm * per_unit, values);
    const double scale = line.strength * per_unit * std::numbers::inv_sqrtpi;
    std::transform(values.begin(), values.end(), spectrum.begin() + (first - grid.begin()),
                   spectrum.begin() + (first - grid.begin()),
                   [scale](double value, double sum) { return sum + scale * value; });
  }
  return spectrum;
}

std::string to_text(const Line& line) {
  return "line {" + to_text(line.center) + ", " + to_text(line.strength) + ", " +
         to_text(line.doppler_hwhm) + ", " + to_text(line.lorentz_hwhm) + "}";
}

std::string to_text(const SeededGrid& grid) {
  return "grid {Spacing(" + std::to_string(static_cast<int>(grid.spacing)) + "), " +
         std::to_string(grid.size) + ", " + std::to_string(grid.seed) +
         (grid.falls ? ", true}" : ", false}");
}

} // namespace simdvoigt::test
