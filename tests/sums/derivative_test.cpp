// The derivatives of whole sums.
#include "tests/cases/checks.hpp"
#include "tests/support/plan_crowds.hpp"

#include <cfenv>

namespace simdvoigt::test {
namespace {

Numbers seeded_numbers(std::size_t count, Random& random) {
  Numbers numbers(count);
  std::ranges::generate(numbers, [&] { return random.uniform(-1, 1); });
  return numbers;
}

Fields seeded_steps(const PlanCrowd& crowd, Random& random) {
  Fields steps;
  std::ranges::generate(steps, [&] { return seeded_numbers(crowd.count(), random); });
  return steps;
}

TEST_CASE("derivatives of sums: one line has mpmath's, as the tests' own reference has") {
  struct Row {
    double at, lorentz, in[4];
  };
  const Row rows[] = {
      {0.01, 0.003, {2832.450528, 20.52910968, 1041.823941, -179.7319758}},
      {30, 1e-7, {2.357851734e-12, 3.536777057e-11, 1.360664681e-15, 3.536777057e-4}},
      {2, 0, {0, 0, 0, 0.07958022705}},
      {1, 7, {1.782525883e-3, 0.04456334621, -9.46364646e-6, -6.111534946e-3}}};
  for (const Row& row : rows) {
    PlanCrowd crowd =
        plan_crowd_from({{row.at}, {{0, 1, 0.008, row.lorentz}}, {}}, Sampling::points);
    const auto exact = exact_derivatives(crowd, 0, 0);
    for (const Accuracy accuracy : accuracies) {
      crowd.options.accuracy = accuracy;
      const Fields gradients = crowd.vjp({1});
      for (int k = 0; k < mixing; ++k) {
        Fields steps;
        steps[k] = {1};
        const double bound = accuracy == Accuracy::precise ? 1e-9 : 1e-4;
        INFO("field ", k, " at ", row.at);
        CHECK(fabs(exact[k].value - row.in[k]) <= 1e-9 * std::fabs(row.in[k]));
        CHECK(error_of(gradients[k][0], exact[k]) <= bound);
        CHECK(error_of(crowd.jvp(steps)[0], exact[k]) <= bound);
      }
    }
  }
}

TEST_CASE("derivatives of sums: each line of a crowd keeps the bound, by each method") {
  for (std::uint64_t seed = 0; seed < scaled(64); ++seed) {
    for (const Sampling sampling : {Sampling::points, Sampling::bins}) {
      PlanCrowd crowd = plan_crowd_of(seed, sampling);
      const bool is_precise = seed % 11 == 10;
      crowd.options.method = seed % 11 == 9 ? SumMethod::direct : SumMethod::automatic;
      crowd.options.accuracy = is_precise ? Accuracy::precise : Accuracy::standard;
      // It would drop every line from a sum.
      crowd.options.threshold = seed % 3 == 0 ? 1e99 : 0;
      INFO("seed ", seed, sampling == Sampling::bins ? " in bins" : "");
      CHECK(error_of_one_line(crowd, Product::jvp, seed) <= (is_precise ? 1e-9 : 1e-4));
      CHECK(error_of_one_line(crowd, Product::vjp, seed) <= (is_precise ? 1e-9 : 1e-4));
    }
  }
}

// The reference takes the pedestal's derivative by a rule, which this holds to the sums themselves.
TEST_CASE("derivatives of sums: they are the limits of differences, with a pedestal too") {
  for (const Sampling sampling : {Sampling::points, Sampling::bins}) {
    PlanCrowd crowd = plan_crowd_from({even_grid(2.003, -0.1, 41),
                                       {{0.02, 2, 0.3, 0.2}},
                                       {.cutoff = 1.5, .subtract_pedestal = true}},
                                      sampling);
    crowd.lines[mixing] = {0.3};
    for (int k = 0; k < field_count; ++k) {
      constexpr double step = 2e-3;
      Numbers sums[2];
      for (const int side : {0, 1}) {
        PlanCrowd moved = crowd;
        moved.lines[k][0] += side == 0 ? -step : step;
        sums[side] = moved.sum();
      }
      Fields steps;
      steps[k] = {1};
      const Numbers change = crowd.jvp(steps);
      double worst = 0;
      for (std::size_t i = 0; i < change.size(); ++i) {
        worst = std::max(worst, std::fabs((sums[1][i] - sums[0][i]) / (2 * step) - change[i]));
      }
      CAPTURE(k);
      CHECK(worst <= 1e-3);
    }
  }
}

TEST_CASE("derivatives of sums: in a vanishing window, the pedestal leaves nothing of a line") {
  for (const double cutoff : {0.0, 1e-300, 1e-15, 1e-7}) {
    for (const double lorentz : {0.0, 0.5, 30.0}) {
      PlanCrowd crowd = plan_crowd_from(
          {{0},
           {{0, 1, 1, lorentz}},
           {.cutoff = cutoff, .subtract_pedestal = true, .accuracy = Accuracy::precise}},
          Sampling::points);
      crowd.lines[mixing] = {0.3};
      INFO("cutoff ", cutoff, " and lorentz_hwhm ", lorentz);
      const double least_scale = 0.3 / ((1 + lorentz) * (1 + lorentz));
      for (const Numbers& gradient : crowd.vjp({1})) {
        CHECK(std::fabs(gradient[0]) <= 1e-9 * least_scale);
      }
    }
  }
}

TEST_CASE("derivatives of sums: a vjp is the transpose of the jvp, and neither raises a flag") {
  for (std::uint64_t seed = 100; seed < 100 + scaled(48); ++seed) {
    Random random(seed);
    const PlanCrowd crowd = plan_crowd_of(seed, seed % 3 == 0 ? Sampling::bins : Sampling::points);
    const Fields steps = seeded_steps(crowd, random);
    const Numbers weights = seeded_numbers(crowd.plan().size(), random);
    std::feclearexcept(FE_ALL_EXCEPT);
    const Numbers change = crowd.jvp(steps);
    const Fields gradients = crowd.vjp(weights);
    CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    double difference = 0;
    double magnitude = 0;
    const auto add_products = [&](const Numbers& a, const Numbers& b, double sign) {
      for (std::size_t i = 0; i < a.size(); ++i) {
        difference += sign * a[i] * b[i];
        magnitude += std::fabs(a[i] * b[i]);
      }
    };
    add_products(weights, change, 1);
    for (int k = 0; k < field_count; ++k) {
      add_products(gradients[k], steps[k], -1);
    }
    CAPTURE(seed);
    CHECK(std::fabs(difference) <= 1e-7 * magnitude);
  }
}

TEST_CASE("threads: derivatives have the same bits for any number, and by layer in either order") {
  Random random(130);
  Crowd lines{even_grid(0, 0.002, 40000), {}, {.cutoff = 6}};
  lines.lines = make_lines(random, lines.grid, 0.05, 300 + scaled(1500));
  PlanCrowd crowd = plan_crowd_from(lines, Sampling::points);
  const Fields steps = seeded_steps(crowd, random);
  const Numbers weights = seeded_numbers(crowd.grid.size(), random);
  for (const SumMethod method : {SumMethod::automatic, SumMethod::direct}) {
    crowd.options = {.cutoff = method == SumMethod::direct ? 0.3 : 6, .method = method};
    const Numbers change = crowd.jvp(steps);
    const Fields gradients = crowd.vjp(weights, false);
    crowd.options.threads = 3;
    CHECK(differences(crowd.jvp(steps), change) == 0);
    CHECK(crowd.vjp(weights, false) == gradients);

    // A second layer with twice the weights has exactly twice the gradients.
    LineTable table = crowd.table();
    table.layers = 2;
    for (const LayerOrder order : {LayerOrder::outermost, LayerOrder::innermost}) {
      const auto doubled = [&](const Numbers& first) {
        Numbers both(2 * first.size());
        for (std::size_t i = 0; i < both.size(); ++i) {
          const bool outer = order == LayerOrder::outermost;
          both[i] = outer ? first[i % first.size()] * (i < first.size() ? 1 : 2)
                          : first[i / 2] * (i % 2 == 0 ? 1 : 2);
        }
        return both;
      };
      Numbers in_lorentz(2 * crowd.count());
      crowd.plan().vjp(table, doubled(weights), {.lorentz_hwhm = in_lorentz}, order);
      CHECK(in_lorentz == doubled(gradients[lorentz_hwhm]));
    }
  }
}

TEST_CASE("derivatives of sums: misuse is refused by name, with nothing written") {
  LineSum plan = LineSum::at_points(Numbers{0, 1});
  LineTable table{3, 1, 0, 1, 1, 1};
  Numbers out(2, 7);
  Numbers gradient(3, 7);
  const Numbers weights{1, 1};
  using Domain = std::domain_error;
  using Invalid = std::invalid_argument;
  check_refusal<Domain>(
      [&] {
        plan.add_jvp(table, {.mixing = Numbers{0, infinity, 0}}, out);
      },
      {"add_jvp", "steps[1].mixing = inf"});
  check_refusal<Invalid>([&] { plan.add_jvp(table, {.center = weights}, out); },
                         {"steps.center = 2"});
  check_refusal<Domain>(
      [&] {
        plan.vjp(table, Numbers{1, not_a_number}, {gradient});
      },
      {"vjp", "weights[1] = nan"});
  check_refusal<Invalid>([&] { plan.vjp(table, Numbers(3), {gradient}); }, {"weights has size 3"});
  check_refusal<Invalid>([&] { plan.vjp(table, weights, {.strength = out}); },
                         {"gradients.strength = 2"});
  check_refusal<Invalid>(
      [&] {
        plan.vjp(table, weights, {gradient, gradient});
      },
      {"strength overlaps center"});
  check_refusal<Invalid>([&] { plan.vjp(table, std::span(gradient).first(2), {gradient}); },
                         {"gradients overlaps weights"});
  table.delta2 = 0.5;
  check_refusal<Invalid>([&] { plan.add_jvp(table, {1}, out); }, {"lines[0].delta2 = 0.5"});
  table = {3, 1, 0, 1, 1e-200, 0};
  check_refusal<Domain>([&] { plan.vjp(table, weights, {gradient}); }, {"lines[0]", "too extreme"});
  CHECK(out == Numbers(2, 7));
  CHECK(gradient == Numbers(3, 7));
  LineSum::at_points({}).vjp({3, 1, 0, 1, 1, 1}, {}, {gradient});
  CHECK(gradient == Numbers(3, 0));
}

} // namespace
} // namespace simdvoigt::test
