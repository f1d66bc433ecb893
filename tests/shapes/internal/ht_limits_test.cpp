// The limits of src/sum/near/ht_smoothness.cpp, with single lines at their edges. Each case also
// oversteps its limit, and sees the error exceed the bound.
#include "kernels/lines/panels.hpp"
#include "src/sum/near/ht_smoothness.hpp"
#include "tests/cases/checks.hpp"
#include "tests/shapes/ht_samples.hpp"

namespace simdvoigt::test {
namespace {

// The greatest of measure(line, random) over seeded lines that `suits` accepts, and that line.
std::pair<double, std::string> worst_over_lines(std::size_t count, auto suits, auto measure) {
  Random random(1330);
  std::pair<double, std::string> worst;
  for (std::size_t left = count; left > 0;) {
    HtLine line = draw_ht_line(random.one_in(2) ? HtKind::physical : HtKind::any_ratio, random);
    line.mixing = random.one_in(2) ? 0 : random.sign();
    if (is_ordinary_ht(line) && suits(line)) {
      --left;
      const double error = measure(line, random);
      if (std::isnan(error) || error > worst.first) {
        worst = {error, to_text(line)};
      }
    }
  }
  return worst;
}

// measure(line, random, excess) oversteps the limit by that factor.
void check_limit(double bound, double refused_excess, auto suits, auto measure) {
  constexpr std::size_t fewest = 50;
  const auto worst = [&](double excess, std::size_t count) {
    return worst_over_lines(count, suits, [&](const HtLine& line, Random& random) {
      return measure(line, random, excess);
    });
  };
  const auto at_limit = worst(1, std::max(scaled(400), fewest));
  INFO(at_limit.second);
  CHECK(at_limit.first <= bound);
  CHECK(worst(refused_excess, fewest).first > bound);
}

bool enters_tree(const HtLine& line) { return suits_series(line, 0); }

// The greatest of measure(middle, half_width) over stretches in the core, and at gaps beyond it.
double worst_stretch(const HtLine& line, Random& random, double least, auto beyond, auto measure) {
  const Smoothness smoothness = smoothness_of(scaled_ht(line), 0);
  const double width = largest_width(line);
  const double edge = smoothness.centers.high + smoothness.core;
  double worst = 0;
  for (int k = 0; k < 4; ++k) {
    const double gap = smoothness.core + (k < 2 ? 0 : width * random.log_uniform(0.02, 100));
    const double side = k % 2 == 0 ? -1 : 1;
    const double reach = k < 2 ? edge + least : std::min(edge + least, 8 * width);
    const double inside = side * random.uniform(0, reach);
    const double half = beyond(gap);
    worst = std::max({worst, least > 0 ? measure(inside, least) : 0,
                      measure(side * (smoothness.centers.high + gap + half), half)});
  }
  return worst;
}

double panel_error(const ExactHt& exact, Wide middle, Wide half) {
  Wide values[node_count];
  for (int j = 0; j < node_count; ++j) {
    values[j] = exact.profile(middle + half * panel_nodes[j]).value;
  }
  double worst = 0;
  for (const double t : {-1.0, -0.83, -0.38, 0.0, 0.38, 0.83, 1.0}) {
    Wide sum = 0;
    for (int j = 0; j < node_count; ++j) {
      Wide term = values[j];
      for (int k = 0; k < node_count; ++k) {
        term = k == j ? term : term * ((t - panel_nodes[k]) / (panel_nodes[j] - panel_nodes[k]));
      }
      sum = sum + term;
    }
    worst = std::max(worst, error_of(static_cast<double>(sum), exact.profile(middle + half * t)));
  }
  return worst;
}

// The mean by the Gauss–Legendre rule on each of some equal parts.
SumTarget mean_over(const ExactHt& exact, Wide middle, Wide half, int parts) {
  SumTarget mean;
  for (int part = 0; part < parts; ++part) {
    for (std::size_t j = 0; j < gauss_count; ++j) {
      const double t = (2 * part + 1 + gauss_nodes[j]) / parts - 1;
      const SumTarget at = exact.profile(middle + half * t);
      const double weight = gauss_weights[j] / parts;
      mean = {mean.value + at.value * weight, mean.magnitude + at.magnitude * weight,
              mean.slack + at.slack * weight};
    }
  }
  return mean;
}

TEST_CASE("ht: the widest panels interpolate the profile") {
  check_limit(2e-7, 1.2, enters_tree, [](const HtLine& line, Random& random, double excess) {
    const ExactHt exact(line);
    const double least = excess * smoothness_of(scaled_ht(line), 0).panel_half_width;
    return worst_stretch(
        line, random, least, [&](double gap) { return std::hypot(gap, least); },
        [&](double middle, double half) { return panel_error(exact, middle, half); });
  });
}

TEST_CASE("ht: the widest pieces of bins integrate the profile") {
  const auto measure = [](const HtLine& line, Random& random, double excess) {
    const ExactHt exact(line);
    const double least = excess * smoothness_of(scaled_ht(line), 0).piece_half_width;
    return worst_stretch(
        line, random, least, [&](double gap) { return std::max(gap, least); },
        [&](double middle, double half) {
          return error_of(static_cast<double>(mean_over(exact, middle, half, 1).value),
                          mean_over(exact, middle, half, 4));
        });
  };
  const auto has_pieces = [](const HtLine& line) { return has_known_pieces(scaled_ht(line)); };
  const auto in_tree = [&](const HtLine& line) { return has_pieces(line) && enters_tree(line); };
  check_limit(2e-7, 2, in_tree, measure);
  // Narrowing may give the others a wing that falls as 1/distance⁴. They have no panel or series,
  // so that only the kernel's 1e-6 comes on top.
  const auto alone = [&](const HtLine& line) { return has_pieces(line) && !enters_tree(line); };
  check_limit(1e-6, 3, alone, measure);
}

TEST_CASE("ht: a series about another centre holds from its envelope's radius") {
  check_limit(3e-7, 1.3, enters_tree, [](const HtLine& line, Random& random, double excess) {
    const ExactHt exact(line);
    const ScaledHtLine own = scaled_ht(line);
    HtSeries series{series_radius(own), {}};
    backend().hartmann_tran->expand_lines(&own, 1, &series);
    const Line envelope = envelope_of(line, series.radius);
    Bounds bounds = bounds_of_one(0, envelope.doppler_hwhm, envelope.lorentz_hwhm);
    double worst = 0;
    for (int k = 0; k < 8; ++k) {
      // The line lies at one end of its group, whose middle is zero.
      const double center = random.sign() * series.radius * random.log_uniform(0.02, 50);
      bounds.center = {-std::fabs(center), std::fabs(center)};
      const double at = random.sign() * multipole_radius(bounds) / excess;
      double sum = 0;
      for (int m = 0; m < series_terms; ++m) {
        double term = series.terms[m] * std::pow(series.radius / at, m + 1);
        for (int n = m; n < series_terms; ++n) {
          sum += term;
          term *= center / at * (n + 1) / (n + 1 - m);
        }
      }
      worst = std::max(worst, error_of(sum, exact.profile(Wide{at} - center)));
    }
    return worst;
  });
}

} // namespace
} // namespace simdvoigt::test
