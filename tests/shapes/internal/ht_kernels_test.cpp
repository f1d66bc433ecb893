// What the library's own sums and bindings use of the Hartmann–Tran profile.
#include "src/shapes/ht_profile.hpp"
#include "tests/cases/checks.hpp"
#include "tests/shapes/ht_samples.hpp"

namespace simdvoigt::test {
namespace {

// An ordinary line, with a centre, a strength and mixing.
HtLine line_for_sums(Random& random) {
  HtLine line = draw_ht_line(random.one_in(2) ? HtKind::physical : HtKind::any_ratio, random);
  line.center = random.uniform(-3, 3) * largest_width(line);
  line.strength = random.sign() * random.log_uniform(1e-30, 1e3);
  line.mixing = random.one_in(2) ? 0 : random.sign() * random.log_uniform(1e-6, 1);
  return is_ordinary_ht(line) ? line : line_for_sums(random);
}

TEST_CASE("ht: the complex I keeps the bound, and its real part has the profile's bits") {
  Random random(1320);
  for (std::size_t trial = 0; trial < scaled(400); ++trial) {
    HtLine line = draw_ht_line(random.among(std::span(ht_kinds)), random);
    line.strength = 1;
    if (random.one_in(3)) {
      line.gamma2 = line.delta2 = line.narrowing = line.narrowing_shift = 0;
    }
    Numbers grid = ht_points(line, random, 40);
    if (random.one_in(2)) {
      std::sort(grid.begin(), grid.end());
    }
    Numbers real(grid.size());
    Numbers imaginary = grid;
    ht_profile(line, imaginary.data(), grid.size(), real.data(), imaginary.data());
    INFO(to_text(line));
    CHECK(real == ht_values(line, grid).re);
    const ExactHt exact(line);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      INFO("at ", to_text(grid[i]));
      const Wide distance = Wide{grid[i]} - line.center;
      CHECK(exact.errors(distance, exact(distance), real[i], imaginary[i]).im <= ht_bound);
    }
  }
}

TEST_CASE("ht: adding takes off the straight line through the ends") {
  Random random(1321);
  for (std::size_t trial = 0; trial < scaled(150); ++trial) {
    HtLine line = line_for_sums(random);
    line.center = 0;
    const double cutoff = largest_width(line) * random.log_uniform(0.1, 1e4);
    ScaledHtLine own = scaled_ht(line);
    set_pedestal(own, cutoff);
    const Numbers grid = even_grid(-cutoff, cutoff / 16, 33);
    const ExactHt exact(line);
    const SumTarget left = exact.profile(-cutoff);
    const SumTarget right = exact.profile(cutoff);
    const auto before = static_cast<double>(left.magnitude);
    Numbers spectrum(grid.size(), before);
    backend().hartmann_tran->evaluate(own, grid.data(), grid.size(), true, spectrum.data(),
                                      nullptr);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      SumTarget target = exact.profile(grid[i]);
      const Wide along = (grid[i] / cutoff + 1) / 2;
      target.value += before - (1 - along) * left.value - along * right.value;
      target.magnitude += left.magnitude + right.magnitude;
      target.slack += left.slack + right.slack;
      INFO(to_text(line), " at ", to_text(grid[i]));
      CHECK(error_of(spectrum[i], target) <= ht_bound);
    }
  }
}

// Such a line, whose wing is a Lorentzian's.
HtLine line_for_series(Random& random) {
  const HtLine line = line_for_sums(random);
  const double narrowing = std::max(line.narrowing, std::fabs(line.narrowing_shift));
  return narrowing < most_narrowing_in_series * line.lorentz_hwhm ? line : line_for_series(random);
}

TEST_CASE("ht: a series holds from its radius, and the kernels of its core up to it") {
  Random random(1323);
  const HtKernels& kernels = *backend().hartmann_tran;
  for (std::size_t trial = 0; trial < scaled(200); ++trial) {
    std::vector<HtLine> lines;
    std::vector<ScaledHtLine> own;
    std::vector<HtSeries> series;
    for (std::size_t left = 1 + random.below(19); left > 0; --left) {
      lines.emplace_back(line_for_series(random)).center = 0;
      own.push_back(scaled_ht(lines.back()));
      series.push_back({series_radius(own.back()), {}});
    }
    kernels.expand_lines(own.data(), own.size(), series.data());
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const double radius = series[i].radius;
      const double grid[] = {-radius, radius, random.sign() * radius * random.log_uniform(1, 1e6),
                             radius * random.uniform(-1, 1)};
      double far[3] = {};
      double near[4] = {};
      kernels.add_series(own[i], series[i], grid, 3, far);
      const ExactHt exact(lines[i]);
      for (std::size_t k = 0; k < 4; ++k) {
        INFO(to_text(lines[i]), " at ", grid[k] / radius, " radii");
        const SumTarget target = exact.profile(grid[k]);
        if (k < 3) {
          CHECK(error_of(far[k], target) <= 3e-7);
        }
        if (k != 2) {
          add_within_radius(own[i], grid + k, 1, near + k);
          CHECK(error_of(near[k], target) <= 5e-7);
        }
      }
    }
  }
}

TEST_CASE("ht: the quadrature holds for the narrowest lines that are broad") {
  Random random(1324);
  for (std::size_t trial = 0; trial < scaled(500); ++trial) {
    const auto any = [&] { return random.one_in(4) ? 0 : random.log_uniform(1e-3, 1); };
    HtLine line{0, 1, any(), 2, random.log_uniform(1e-3, 1)};
    line.delta2 = random.sign() * any();
    line.narrowing = any();
    line.narrowing_shift = random.sign() * any();
    line.mixing = random.sign() * any();
    const auto scale = [&](double factor) {
      for (double* const field : {&line.doppler_hwhm, &line.gamma2, &line.delta2}) {
        *field *= factor;
      }
    };
    scale(1 / line.gamma2);
    while (!is_broad(scaled_ht(line))) {
      scale(0.99);
    }
    const ScaledHtLine own = scaled_ht(line);
    const Numbers grid = even_grid(-series_radius(own), series_radius(own) / 10, 21);
    Numbers values(grid.size());
    add_within_radius(own, grid.data(), grid.size(), values.data());
    const ExactHt exact(line);
    double worst = 0;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      worst = std::max(worst, error_of(values[i], exact.profile(grid[i])));
    }
    INFO(to_text(line));
    CHECK(worst <= 3e-7);
  }
}

} // namespace
} // namespace simdvoigt::test
