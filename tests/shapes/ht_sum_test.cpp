// Sums of Hartmann–Tran lines.
#include "tests/cases/checks.hpp"
#include "tests/shapes/ht_sums.hpp"
#include "tests/support/crowds.hpp"

#include <simdvoigt/line_sum.hpp>
#include <simdvoigt/simdvoigt.h>

#include <cfenv>

namespace simdvoigt::test {
namespace {

// Lines in no order on a grid from 100 to 120. Every third is a Voigt line.
HtSum ht_band(std::size_t count, double atm) {
  Random random(1320);
  HtSum sum{even_grid(100, 0.002, 10000), {}, {}};
  for (std::size_t i = 0; i < count; ++i) {
    const double width = atm * random.uniform(0.04, 0.1);
    const double extra = i % 3 == 2 ? 0 : width;
    sum.lines.push_back({random.uniform(98, 122), random.log_uniform(1e-6, 1), 0.006, width,
                         0.1 * extra, -0.02 * extra, 0.2 * extra, 0.01 * extra,
                         extra * random.uniform(-1, 1)});
  }
  return sum;
}

TEST_CASE("ht sum: seeded lists, grids and options keep the bound, and raise no flag") {
  for (std::uint64_t seed = 0; seed < scaled(250); ++seed) {
    const HtSum sum = ht_sum_of(seed);
    std::feclearexcept(FE_ALL_EXCEPT);
    const Numbers result = sum.spectrum();
    const int flags = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const WorstPoint worst = sum.measure(result, 48);
    INFO("seed ", seed, ": ", to_text(sum.lines[0]), " at ", to_text(sum.grid[worst.index]));
    CHECK(flags == 0);
    CHECK(worst.error <= ht_sum_bound);
  }
}

TEST_CASE("ht sum: in bins, a line of any shape has its true means") {
  for (std::uint64_t seed = 0; seed < scaled(60); ++seed) {
    Random random(seed);
    HtSum sum = ht_sum_of(seed);
    // Bins refuse the most extreme lines, so those move to the edge of what they take.
    for (HtLine& line : sum.lines) {
      const double d = line.doppler_hwhm;
      line.delta2 = std::clamp(line.delta2, -1e90, 1e90);
      if (std::max(line.narrowing, std::fabs(line.narrowing_shift)) > 4 * d) {
        line.lorentz_hwhm =
            std::max(line.lorentz_hwhm, 1.01e-9 * std::max(d, std::fabs(line.delta2)));
      }
    }
    const Numbers edges = edges_from(sum.grid, random);
    Numbers strengths(sum.lines.size(), 1e-200);
    strengths[0] = sum.lines[0].strength;
    const auto column = [&](double HtLine::*field) {
      return Column::strided(&(sum.lines[0].*field), sizeof(HtLine) / sizeof(double));
    };
    Numbers means(edges.size() - 1);
    LineSum::in_bins(edges, sum.options)
        .add({sum.lines.size(), 1, column(&HtLine::center), strengths,
              column(&HtLine::doppler_hwhm), column(&HtLine::lorentz_hwhm), column(&HtLine::mixing),
              column(&HtLine::gamma2), column(&HtLine::delta2), column(&HtLine::narrowing),
              column(&HtLine::narrowing_shift)},
             means);
    const std::size_t peak =
        std::ranges::max_element(means, {}, [](double at) { return std::fabs(at); }) -
        means.begin();
    for (const std::size_t bin :
         {peak, (peak + 1) % means.size(), (peak + 3) % means.size(), random.below(means.size())}) {
      SumTarget target = sum.exact_mean_of_first(edges[bin], edges[bin + 1]);
      target.slack += 1e-180;
      INFO("seed ", seed, ": ", to_text(sum.lines[0]), " in bin ", bin);
      CHECK(error_of(means[bin], target) <= ht_sum_bound);
    }
  }
}

TEST_CASE("ht sum: bins have their true means where delta2 gives a line an edge") {
  // With d = 1 and no other width, a molecule's shift is delta2·(r² - a² - 3/2), where r is the
  // distance of its velocity from a point at a = 1/(2·delta2). This is the share with a smaller r.
  const auto share_below = [](double shift, double delta2) {
    const double a = 1 / (2 * delta2);
    const double r = std::sqrt(std::max(shift / delta2 + a * a + 1.5, 0.0));
    const double near = std::exp(-(a - r) * (a - r));
    const double far = std::exp(-(a + r) * (a + r));
    return (std::erfc(a - r) - std::erfc(a + r) - (near - far) * std::numbers::inv_sqrtpi / a) / 2;
  };
  Random random(1331);
  for (const double delta2 : {2.0, 0.5, 0.2, 1 / 17.0, 1 / 30.0, 1 / 50.0, 1 / 55.0}) {
    for (int trial = 0; trial < 40; ++trial) {
      const double step = random.log_uniform(0.02, 3);
      const double lowest = -1 / (4 * delta2) - 1.5 * delta2;
      const Numbers edges = even_grid(lowest - step * random.uniform(1, 1.99), step, 5);
      Numbers means(edges.size() - 1);
      LineSum::in_bins(edges).add({.lines = 1,
                                   .center = 0.0,
                                   .strength = 1,
                                   .doppler_hwhm = std::sqrt(std::numbers::ln2),
                                   .lorentz_hwhm = 0.0,
                                   .delta2 = delta2},
                                  means);
      for (std::size_t i = 0; i < means.size(); ++i) {
        const double mass = share_below(edges[i + 1], delta2) - share_below(edges[i], delta2);
        INFO("delta2 = ", delta2, " from ", edges[i], " to ", edges[i + 1]);
        CHECK(std::fabs(means[i] * step - mass) <= ht_sum_bound * mass + 1e-290);
      }
    }
  }
}

TEST_CASE("ht sum: in bins, a narrowed line keeps its area, or is refused as too sharp") {
  const Numbers edges{-1e6, -0.3, 0.4, 1e6};
  LineSum plan = LineSum::in_bins(edges);
  const auto area = [&](double narrowing, double shift) {
    Numbers means(plan.size());
    plan.add({.lines = 1,
              .center = 0,
              .strength = 1,
              .doppler_hwhm = 1,
              .lorentz_hwhm = 0,
              .narrowing = narrowing,
              .narrowing_shift = shift},
             means);
    return (means[0] + means[2]) * 1e6 - 0.3 * means[0] + 0.7 * means[1] - 0.4 * means[2];
  };
  for (const std::pair<double, double>& parts :
       {std::pair{1e3, 0.0}, {9e8, 0.0}, {0.0, 4.0}, {1e-7, 5.0}, {3e-6, -50.0}, {1e5, 9e6}}) {
    INFO(parts.first, " + ", parts.second, "i");
    CHECK(std::fabs(area(parts.first, parts.second) - 1) <= ht_sum_bound);
  }
  check_refusal<std::domain_error>([&] { area(1e20, 0); }, {"lines[0].lorentz_hwhm", "too small"});
  check_refusal<std::domain_error>([&] { area(0, 50); }, {"lines[0].lorentz_hwhm", "too small"});
}

TEST_CASE("ht sum: a mixed band keeps the bound, with the same bits on any threads") {
  for (const double atm : {1.0, 0.01}) {
    for (const SumOptions& options : {SumOptions{},
                                      {.cutoff = 3, .subtract_pedestal = true},
                                      {.cutoff_halfwidths = 50},
                                      {.cutoff = 1, .method = SumMethod::direct}}) {
      HtSum sum = ht_band(1500, atm);
      sum.options = options;
      const Numbers result = sum.spectrum();
      CHECK(sum.measure(result, 8).error <= ht_sum_bound);
      sum.options.threads = 3;
      CHECK(sum.spectrum() == result);
    }
  }
}

TEST_CASE("ht sum: Voigt lines have the bits of add_lines, alone and among others") {
  HtSum sum = ht_band(900, 0.3);
  Lines voigt;
  for (std::size_t i = 2; i < sum.lines.size(); i += 3) {
    const HtLine& line = sum.lines[i];
    voigt.push_back({line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm});
    sum.lines[i - 1].strength = sum.lines[i - 2].strength = 0;
  }
  CHECK(sum.spectrum() == sum_of(sum.grid, voigt));
  std::erase_if(sum.lines, [](const HtLine& line) { return line.strength == 0; });
  for (const SumOptions& options : sum_methods) {
    sum.options = options;
    CHECK(sum.spectrum() == sum_of(sum.grid, voigt, options));
  }
}

TEST_CASE("ht sum: a line ends at zero on both sides, once its pedestal is removed") {
  for (const double unit : {1.0, 0x1p-400, 0x1p400}) {
    const HtLine line{0, unit, 0.1 * unit, 0.3 * unit, 0.1 * unit, 0.2 * unit, 0, 0, 0.5};
    HtSum sum{even_grid(-4 * unit, unit / 256, 2049), std::vector(8, line), {.cutoff = 2 * unit}};
    const Numbers raised = sum.spectrum();
    CHECK(raised[512] < 0);
    CHECK(raised[1536] > 0);
    sum.options.subtract_pedestal = true;
    const Numbers lowered = sum.spectrum();
    CHECK(std::fabs(lowered[512]) <= ht_sum_bound * raised[1536]);
    CHECK(std::fabs(lowered[1536]) <= ht_sum_bound * raised[1536]);
    CHECK(std::fabs(lowered[1537]) <= 0);
    CHECK(sum.measure(lowered, 64).error <= ht_sum_bound);
  }
}

TEST_CASE("ht sum: a threshold leaves out only what is below it") {
  HtSum sum{even_grid(-1, 0.001, 2001), {{0, 1, 0.01, 0.1, 0.01}}, {}};
  const Numbers whole = sum.spectrum();
  sum.options.threshold = 0.99 * whole[1000];
  CHECK(relative_error(sum.spectrum()[1000], whole[1000]) <= ht_sum_bound);
  sum.options.threshold = 10 * whole[1000];
  CHECK(sum.spectrum() == Numbers(2001));
}

TEST_CASE("ht sum: fields of any exponents give no NaN, and raise no flag") {
  Random random(1321);
  const auto any = [&] { return random.one_in(4) ? 0 : random.any_magnitude(); };
  for (std::size_t trial = 0; trial < scaled(300); ++trial) {
    HtLine line = draw_ht_line(HtKind::any_unit, random);
    // Four of them then cannot overflow.
    line.strength = 1e-30 * std::max({line.doppler_hwhm, line.lorentz_hwhm, 1e-280});
    line.mixing = random.sign() * random.unit();
    HtSum sum{ht_points(line, random, 2500), std::vector(4, line), {}};
    std::sort(sum.grid.begin(), sum.grid.end());
    sum.options = {.cutoff = random.one_in(2) ? any() : infinity, .subtract_pedestal = true};
    std::feclearexcept(FE_ALL_EXCEPT);
    const Numbers result = sum.spectrum();
    const int flags = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    INFO(to_text(line), " to ", to_text(*sum.options.cutoff));
    CHECK(flags == 0);
    CHECK(std::all_of(result.begin(), result.end(), [](double at) { return std::isfinite(at); }));
  }
}

TEST_CASE("ht sum: the first bad line is refused by index and field, with nothing written") {
  HtSum sum = ht_band(9, 1);
  Numbers out(sum.grid.size(), 7.0);
  const auto add = [&] { add_ht_lines(sum.grid, sum.lines, out, sum.options); };
  sum.options.accuracy = Accuracy::precise;
  check_refusal<std::invalid_argument>(add, {"add_ht_lines", "precise", "lines[0]"});
  sum.options = {.cutoff = -1};
  check_refusal<std::domain_error>(add, {"cutoff = -1"});
  sum.options = {};
  sum.lines[8].mixing = not_a_number;
  check_refusal<std::domain_error>(add, {"add_ht_lines", "lines[8].mixing"});
  sum.lines[5].doppler_hwhm = -1;
  check_refusal<std::domain_error>(add, {"lines[5].doppler_hwhm = -1"});
  sum.lines[3].gamma2 = 1;
  check_refusal<std::domain_error>(add, {"lines[3].gamma2 = 1"});
  sum.grid[4] = 0;
  check_refusal<std::invalid_argument>(add, {"grid[4]"});
  check_refusal<std::invalid_argument>([&] { add_ht_lines(out, {}, out); }, {"overlaps"});
  CHECK(out == Numbers(out.size(), 7.0));
}

TEST_CASE("ht sum: C adds to the spectrum, and reports a bad line") {
  const double point = 0.02;
  double sum = 1;
  simdvoigt_ht_line line{0, 2, 0.006, 0.075, 0.0066, 0, 0, 0, 0};
  CHECK(simdvoigt_add_ht_lines(&point, 1, &line, 1, &sum, nullptr) == SIMDVOIGT_OK);
  CHECK(simdvoigt_add_ht_lines(&point, 1, nullptr, 0, &sum, nullptr) == SIMDVOIGT_OK);
  line.narrowing = -1;
  CHECK(simdvoigt_add_ht_lines(&point, 1, &line, 1, &sum, nullptr) == SIMDVOIGT_DOMAIN_ERROR);
  CHECK(relative_error(sum, 1 + 2 * 3.980074536204966) <= ht_sum_bound);
}

} // namespace
} // namespace simdvoigt::test
