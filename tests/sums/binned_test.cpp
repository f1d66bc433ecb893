// add_lines_binned gives the mean over each bin.
#include "tests/cases/checks.hpp"
#include "tests/support/crowds.hpp"

#include <cfenv>

namespace simdvoigt::test {
namespace {

double binned_bound(const SumOptions& options) {
  return options.accuracy == Accuracy::precise ? 1e-12 : 2e-6;
}

// By each method. The line comes in shares, so that the automatic one takes the tree.
void check_means(const Numbers& edges, const Line& line, SumOptions options, std::size_t stride) {
  std::vector<Numbers> spectra;
  std::feclearexcept(FE_ALL_EXCEPT);
  for (const SumOptions& way : sum_methods) {
    options.method = way.method;
    options.accuracy = way.accuracy;
    const bool shared = spectra.empty() && edges.size() > 10;
    spectra.push_back(
        sum_of(Sampling::bins, edges, shared ? in_shares(line) : Lines{line}, options));
  }
  INFO(to_text(line));
  CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
  const std::size_t peak =
      std::max_element(spectra[2].begin(), spectra[2].end()) - spectra[2].begin();
  for (std::size_t i = peak % stride; i + 1 < edges.size(); i += stride) {
    const SumTarget target = exact_mean(line, edges[i], edges[i + 1], options);
    for (std::size_t way = 0; way < spectra.size(); ++way) {
      INFO("method ", way, " from ", to_text(edges[i]), " to ", to_text(edges[i + 1]));
      CHECK(error_of(spectra[way][i], target) <= binned_bound(sum_methods[way]));
    }
  }
}

TEST_CASE("sum in bins: a narrow line's means are mpmath's") {
  const Lines lines{{0.03, 1, 0.002, 0.0005}};
  const Numbers means{0.0409736664089987, 9.92403217019977, 0.0133864811299666};
  for (const SumOptions& options : sum_methods) {
    const Numbers rising = sum_of(Sampling::bins, {-0.1, 0, 0.1, 0.2}, lines, options);
    const Numbers falling = sum_of(Sampling::bins, {0.2, 0.1, 0, -0.1}, lines, options);
    for (std::size_t i = 0; i < means.size(); ++i) {
      CHECK(relative_error(rising[i], means[i]) <= binned_bound(options));
      CHECK(relative_error(falling[2 - i], means[i]) <= binned_bound(options));
    }
  }
}

TEST_CASE("sum in bins: one line on bins of any width, with cutoffs inside them") {
  Random random(130);
  for (std::size_t trial = 0; trial < scaled(40); ++trial) {
    const Numbers edges = edges_from(draw_grid(random).points(), random);
    const Line line = make_lines(random, edges, random.one_in(4) ? 1e-5 : 1, 1)[0];
    SumOptions options{.subtract_pedestal = random.one_in(2)};
    if (trial % 3 > 0) {
      (trial % 3 == 1 ? options.cutoff : options.cutoff_halfwidths) = random.log_uniform(0.5, 20);
    }
    check_means(edges, line, options, edges.size() / 12 + 1);
  }
}

TEST_CASE("sum in bins: area is conserved, however narrow the lines are") {
  Random random(131);
  const Numbers edges = edges_from(make_grid(Spacing::random, random, 100, 200, 3000), random);
  Lines lines(2000);
  for (Line& line : lines) {
    line = {random.uniform(110, 190), 1, random.log_uniform(1e-14, 0.1), 0};
    line.lorentz_hwhm = random.one_in(5) ? 0 : random.log_uniform(1e-20, 1e-9);
  }
  const Numbers spectrum = sum_of(Sampling::bins, edges, lines, {});
  double area = 0;
  for (std::size_t i = 0; i < spectrum.size(); ++i) {
    area += spectrum[i] * (edges[i + 1] - edges[i]);
  }
  CHECK(relative_error(area, 2000) <= 2e-6);
}

TEST_CASE("sum in bins: any unit, and lines of any width") {
  for (const double unit : {1e-300, 1e-120, 1e-80, 1e80, 1e120, 1e300}) {
    const Numbers edges{-3 * unit, -0.1 * unit, 0.5 * unit, 2 * unit};
    check_means(edges, {0, unit, 0.2 * unit, 0.01 * unit}, {}, 1);
    check_means(edges, {0, 1, 0.2 * unit, 0}, {.cutoff = unit, .subtract_pedestal = true}, 1);
  }
  // All of such a line's area is in one bin, and its wings are S·γ/(π·distance²).
  const Numbers means = sum_of(Sampling::bins, {-1, 1, 2}, Lines{{0, 1e200, 1e-250, 1e-260}}, {});
  CHECK(relative_error(means[0], 0.5e200) <= 2e-6);
  CHECK(relative_error(means[1], 0.5e-60 / std::acos(-1.0)) <= 2e-6);
  const double largest = std::numeric_limits<double>::max();
  const Lines strong{{0, 1e300, 1, 1}};
  CHECK(relative_error(sum_of(Sampling::bins, {-largest, largest}, strong, {})[0],
                       0.5e300 / largest) <= 2e-6);
}

TEST_CASE("sum in bins: bins far narrower than their distance's last place hold its value") {
  const Numbers edges = even_grid(0, 1e-20, 200);
  for (const Line& line : {Line{1, 1, 0.5, 0.1}, Line{-1e100, 1e90, 1e95, 1e99}}) {
    const Wide value = exact_profile(line, line.center).value;
    for (const SumOptions& options : sum_methods) {
      for (const double mean : sum_of(Sampling::bins, edges, in_shares(line), options)) {
        REQUIRE(relative_error(mean, value) <= binned_bound(options));
      }
    }
  }
}

TEST_CASE("sum in bins: no valid line raises a flag or gives a NaN") {
  Random random(132);
  for (std::size_t trial = 0; trial < scaled(500); ++trial) {
    const Line line = any_line(random);
    Numbers edges = points_around(line, random, 8);
    edges.insert(edges.end(), {0, 1});
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    SumOptions options = sum_methods[trial % 3];
    if (trial % 2 == 0) {
      options.cutoff = random.any_magnitude();
      options.subtract_pedestal = true;
    }
    std::feclearexcept(FE_ALL_EXCEPT);
    const Numbers means = sum_of(Sampling::bins, edges, Lines{line}, options);
    INFO(to_text(line));
    CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    CHECK(std::none_of(means.begin(), means.end(), [](double mean) { return std::isnan(mean); }));
  }
}

} // namespace
} // namespace simdvoigt::test
