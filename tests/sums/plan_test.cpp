// LineSum: its columns, its windows, its bits and its refusals.
#include "tests/cases/checks.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/plan_crowds.hpp"

#include <cfenv>

namespace simdvoigt::test {
namespace {

TEST_CASE("plan: a cutoff for each line, and mixing by layer, have mpmath's values") {
  Numbers value(1);
  LineSum::at_points(Numbers{100})
      .add({.lines = 2,
            .center = Numbers{0, 1},
            .strength = 1,
            .doppler_hwhm = 0.01,
            .lorentz_hwhm = 0.05,
            .cutoff = Numbers{4500, 25}},
           value);
  CHECK(relative_error(value[0], 1.591549067e-6) <= 2e-6);
  Numbers layers(2);
  LineSum::at_points(Numbers{0.1})
      .add({.lines = 1,
            .layers = 2,
            .center = 0,
            .strength = 1,
            .doppler_hwhm = 0.002,
            .lorentz_hwhm = 0.05,
            .mixing = Column::each_layer(Numbers{0, 0.1})},
           layers);
  CHECK(relative_error(layers[1], 1.528546100) <= 2e-6);
  CHECK(relative_error(layers[0], exact_profile({0, 1, 0.002, 0.05}, 0.1).value) <= 2e-6);
}

TEST_CASE("plan: sums with mixing and wild cutoffs keep the bound, and raise no flag") {
  for (std::uint64_t seed = 0; seed < scaled(96); ++seed) {
    for (const Sampling sampling : {Sampling::points, Sampling::bins}) {
      PlanCrowd crowd = plan_crowd_of(seed, sampling);
      crowd.options.method = seed % 13 == 12 ? SumMethod::direct : SumMethod::automatic;
      CAPTURE(seed);
      CHECK(error_of_one_line(crowd, Product::value, seed) <= 2e-6);
      std::feclearexcept(FE_ALL_EXCEPT);
      CHECK(!crowd.sum().empty());
      CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    }
  }
}

TEST_CASE("plan: each line ends exactly at its own cutoff, however its neighbours' differ") {
  Random random(120);
  const Numbers grid = even_grid(-40, 1.0 / 64, 5121);
  Numbers centers(600);
  Numbers cutoffs(600);
  for (std::size_t i = 0; i < centers.size(); ++i) {
    centers[i] = static_cast<double>(random.below(32)) / 64;
    cutoffs[i] = std::floor(64 * random.log_uniform(0.01, 39)) / 64;
  }
  LineSum plan = LineSum::at_points(grid);
  for (std::size_t line = 0; line < scaled(40); ++line) {
    Numbers strengths(centers.size(), 1e-40);
    strengths[line] = 1;
    Numbers spectrum(grid.size());
    plan.add({centers.size(), 1, centers, strengths, 0.01, 0.02, {}, {}, {}, {}, {}, cutoffs},
             spectrum);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      wrong +=
          (spectrum[i] > 1e-20) == (std::fabs(grid[i] - centers[line]) <= cutoffs[line]) ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("plan: cutoffs of either zero, or below the normal numbers, leave a line nothing") {
  const Numbers centers = even_grid(0, 0.005, 600);
  LineSum plan = LineSum::in_bins(even_grid(0, 0.001, 3001));
  const auto sum = [&](double even, double odd) {
    Numbers cutoffs(centers.size(), even);
    for (std::size_t i = 1; i < cutoffs.size(); i += 2) {
      cutoffs[i] = odd;
    }
    Numbers spectrum(plan.size());
    plan.add({centers.size(), 1, centers, 1, 0.01, 0.05, {}, {}, {}, {}, {}, cutoffs}, spectrum);
    return spectrum;
  };
  CHECK(differences(sum(-0.0, 2), sum(0, 2)) == 0);
  CHECK(std::ranges::max(sum(0, 1e-309)) < 1e-300);
}

TEST_CASE("plan: a call has the bits of the simple function, whatever came before it") {
  Random random(121);
  const Numbers grid = even_grid(100, 0.001, 30000);
  for (const SumOptions& options : {SumOptions{},
                                    {.cutoff = 1, .subtract_pedestal = true, .threads = 2},
                                    {.cutoff_halfwidths = 60, .threshold = 1e-9}}) {
    LineSum at_points = LineSum::at_points(grid, options);
    LineSum in_bins = LineSum::in_bins(grid, options);
    for (const std::size_t count : {4000, 7, 300, 9000, 1, 500}) {
      const auto part = std::span(grid).subspan(random.below(20000), 1 + random.below(9000));
      const Lines lines = make_lines(random, part, 0.01, scaled(count));
      const PlanCrowd columns = plan_crowd_from({grid, lines, {}}, Sampling::points);
      Numbers spectrum(at_points.size());
      at_points.add(columns.table(), spectrum);
      CHECK(differences(spectrum, sum_of(grid, lines, options)) == 0);
      spectrum.assign(in_bins.size(), 0);
      in_bins.add(columns.table(), spectrum);
      CHECK(differences(spectrum, sum_of(Sampling::bins, grid, lines, options)) == 0);
    }
  }
}

TEST_CASE("plan: a list in chunks keeps the bound, and a plan soon stops allocating") {
  Random random(122);
  Crowd crowd{even_grid(0, 0.01, 40000), Lines(2000), {.cutoff = 9, .subtract_pedestal = true}};
  for (std::size_t i = 0; i < crowd.lines.size(); ++i) {
    crowd.lines[i] = {0.21 * static_cast<double>(i) - 15, random.log_uniform(1e-9, 1), 0.01, 0.03};
  }
  LineSum plan = LineSum::at_points(crowd.grid, crowd.options);
  Numbers spectrum(plan.size());
  std::size_t allocated = 0;
  for (std::size_t first = 0; first < crowd.lines.size(); first += 100) {
    const auto column = [&](double Line::*field) {
      return Column::strided(&(crowd.lines[first].*field), 4);
    };
    const std::size_t before = bytes_allocated();
    plan.add({100, 1, column(&Line::center), column(&Line::strength), 0.01, 0.03}, spectrum);
    allocated += first > 100 ? bytes_allocated() - before : 0;
  }
  CHECK(allocated == 0);
  CHECK(against_precise_sum(Sampling::points, crowd, spectrum).error <= 2e-6);
}

// Short and long windows of every shape, with columns of every layout.
TEST_CASE("plan: layers have their own columns, in floats or doubles, in either order") {
  Random random(123);
  constexpr std::size_t layers = 19;
  const std::size_t count = 20 + scaled(100);
  const Numbers grid = even_grid(0, 0.01, 700);
  Numbers centers(count), mixing(count), gamma2(count), thresholds(layers), cutoffs(count * layers);
  std::vector<float> lorentz(count * layers);
  for (std::size_t i = 0; i < count; ++i) {
    centers[i] = random.uniform(-1, 8);
    mixing[i] = i % 5 == 0 ? random.uniform(-0.1, 0.1) : 0;
    gamma2[i] = i % 7 == 0 ? 0.001 : 0;
    for (std::size_t layer = 0; layer < layers; ++layer) {
      lorentz[i * layers + layer] = static_cast<float>(random.uniform(0.01, 0.03));
      cutoffs[layer * count + i] = (i % 2 == 0 ? 0.1 : 4) * random.uniform(0.5, 1);
      thresholds[layer] = layer % 3 == 0 ? 1e9 : 0;
    }
  }
  const LineTable table{.lines = count,
                        .layers = layers,
                        .center = centers,
                        .strength = 1,
                        .doppler_hwhm = 0.01,
                        .lorentz_hwhm = Column::by_layer(lorentz, LayerOrder::innermost),
                        .mixing = mixing,
                        .gamma2 = gamma2,
                        .cutoff = Column::by_layer(cutoffs),
                        .threshold = Column::each_layer(thresholds)};
  for (const auto make : {LineSum::at_points, LineSum::in_bins}) {
    LineSum plan = make(grid, {});
    const std::size_t size = plan.size();
    Numbers outer(layers * size);
    Numbers inner = outer;
    plan.add(table, outer);
    make(grid, {.threads = 3}).add(table, inner, LayerOrder::innermost);
    std::size_t wrong = 0;
    for (std::size_t layer = 0; layer < layers; ++layer) {
      Numbers alone(size);
      // Short windows serve several layers at once, and so their lines may stay below a threshold.
      const bool thins = thresholds[layer] > 0;
      for (std::size_t i = 0; i < count; ++i) {
        if (thins && (i % 2 != 0 || mixing[i] != 0 || gamma2[i] != 0)) {
          continue;
        }
        plan.add({.lines = 1,
                  .center = centers[i],
                  .strength = 1,
                  .doppler_hwhm = 0.01,
                  .lorentz_hwhm = lorentz[i * layers + layer],
                  .mixing = mixing[i],
                  .gamma2 = gamma2[i],
                  .cutoff = cutoffs[layer * count + i]},
                 alone);
      }
      for (std::size_t k = 0; k < size; ++k) {
        const double got = outer[layer * size + k];
        // No line's magnitude is below this inside its window, and mixing may cancel the rest.
        constexpr double least = 0.05;
        const bool close = thins
                               ? got >= 0 && got <= (1 + 3e-6) * alone[k]
                               : std::fabs(got - alone[k]) <= 3e-6 * (std::fabs(alone[k]) + least);
        wrong += close && got == inner[k * layers + layer] ? 0 : 1;
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("plan: the scratch of many layers is that of one, and 8 bytes a line and a point") {
  const std::size_t count = 20000;
  const std::size_t layers = 8 + scaled(400);
  const Numbers grid = even_grid(0, 1, 3000);
  const Numbers centers = even_grid(0, 0.15, count);
  Numbers spectra(layers * grid.size());
  LineSum plan = LineSum::at_points(grid, {.cutoff = 1});
  const std::size_t before = bytes_allocated();
  plan.add({count, layers, centers, 1, 0.5, 0.1}, spectra);
  CHECK(bytes_allocated() - before <= 24 * (count + grid.size()));
  CHECK(spectra.back() > 0);
}

TEST_CASE("plan: a bad column is refused by its name and index, with nothing written") {
  LineSum plan = LineSum::at_points(Numbers{0, 1});
  Numbers spectra(4, 7);
  const LineTable good{3, 2, 0, 1, 1, 1};
  const auto with = [&](Column LineTable::*field, Column column) {
    return [&, field, column] {
      LineTable table = good;
      table.*field = column;
      plan.add(table, spectra);
    };
  };
  const Numbers bad{1, 1, 1, 1, -2, 1};
  const std::vector<float> no_number{1, 1, std::numeric_limits<float>::quiet_NaN()};
  using Domain = std::domain_error;
  using Invalid = std::invalid_argument;
  check_refusal<Domain>(with(&LineTable::cutoff, Column::by_layer(bad)),
                        {"LineSum::add", "lines[1][1].cutoff = -2"});
  check_refusal<Domain>(with(&LineTable::threshold, no_number), {"lines[0][2].threshold = nan"});
  check_refusal<Domain>(with(&LineTable::mixing, no_number), {"lines[0][2].mixing = nan"});
  check_refusal<Domain>(with(&LineTable::narrowing, Column::by_layer(bad, LayerOrder::innermost)),
                        {"lines[0][2].narrowing = -2"});
  check_refusal<Invalid>(with(&LineTable::strength, bad), {"lines.strength = 6", "lines, 3"});
  check_refusal<Invalid>(with(&LineTable::center, Column::each_layer(bad)), {"layers, 2"});
  check_refusal<Invalid>(with(&LineTable::center, {}), {"lines.center is missing"});
  check_refusal<Invalid>(with(&LineTable::cutoff, Column::strided<float>(nullptr, 1)),
                         {"lines.cutoff is null"});
  check_refusal<Invalid>(with(&LineTable::threshold, Column::strided(spectra.data(), 1)),
                         {"spectra overlaps lines"});
  check_refusal<Invalid>([&] { plan.add(good, std::span(spectra).first(3)); }, {"spectra = 3"});
  LineTable newer = good;
  newer.reserved[4] = 1;
  check_refusal<Invalid>([&] { plan.add(newer, spectra); }, {"reserved"});
  check_refusal<Invalid>([] { return LineSum::in_bins(Numbers{0, 0}); }, {"edges[1]"});
  check_refusal<Domain>([] { return LineSum::at_points({}, {.cutoff = -1}); }, {"cutoff = -1"});
  CHECK(spectra == Numbers(4, 7));
  plan.add(good, spectra);
  CHECK(spectra[3] > 7);
}

} // namespace
} // namespace simdvoigt::test
