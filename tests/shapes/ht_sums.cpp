#include "tests/shapes/ht_sums.hpp"

#include <algorithm>
#include <utility>

namespace simdvoigt::test {
namespace {

double ht_cutoff_of(const HtLine& line, const SumOptions& options) {
  return cutoff_of({line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm}, options);
}

// Makes the larger half-width `width`.
HtLine resized(HtLine line, double width) {
  const double old = std::max(line.doppler_hwhm, line.lorentz_hwhm);
  for (double* const field : {&line.doppler_hwhm, &line.lorentz_hwhm, &line.gamma2, &line.delta2,
                              &line.narrowing, &line.narrowing_shift}) {
    *field = std::clamp(*field / old, -1e200, 1e200) * width;
  }
  line.gamma2 = std::min(line.gamma2, line.lorentz_hwhm / 1.5);
  return line;
}

} // namespace

Numbers HtSum::spectrum() const {
  Numbers result(grid.size());
  add_ht_lines(grid, lines, result, options);
  return result;
}

SumTarget HtSum::exact(double point) const {
  SumTarget sum;
  const auto add = [&](const SumTarget& term, double weight) {
    sum.value += weight * term.value;
    sum.magnitude += std::fabs(weight) * term.magnitude;
    sum.slack += term.slack;
  };
  for (const HtLine& line : lines) {
    const double cutoff = ht_cutoff_of(line, options);
    if (std::fabs(point - line.center) > cutoff) {
      continue;
    }
    const ExactHt own(line);
    add(own.profile(Wide{point} - line.center), 1);
    if (options.subtract_pedestal && std::isfinite(cutoff)) {
      const double share = cutoff > 0 ? (point - line.center) / cutoff : 0;
      add(own.profile(cutoff), -(1 + share) / 2);
      add(own.profile(-cutoff), -(1 - share) / 2);
    }
  }
  return sum;
}

SumTarget HtSum::exact_mean_of_first(double from, double to) const {
  HtSum one{{}, {lines.front()}, options};
  const double center = std::exchange(one.lines[0].center, 0);
  const double cutoff = ht_cutoff_of(one.lines[0], options);
  const double width = std::max(one.lines[0].doppler_hwhm, one.lines[0].lorentz_hwhm);
  // Gauss and Legendre's rule of three nodes.
  const auto rule = [&](double low, double high) {
    SumTarget sum;
    for (const int k : {-1, 0, 1}) {
      const SumTarget at = one.exact((low + high) / 2 + k * std::sqrt(0.6) * (high - low) / 2);
      const Wide weight = (k == 0 ? 8 : 5) * (high - low) / 18 / std::fabs(to - from);
      sum = {sum.value + weight * at.value, sum.magnitude + weight * at.magnitude,
             sum.slack + weight * at.slack};
    }
    return sum;
  };
  SumTarget total;
  double low = std::max(std::min(from, to) - center, -cutoff);
  const double end = std::min(std::max(from, to) - center, cutoff);
  for (double step = end - low; low < end;) {
    const double high = std::min(low + std::min(step, (width + std::fabs(low)) / 4), end);
    const double middle = (low + high) / 2;
    const SumTarget parts[] = {rule(low, middle), rule(middle, high)};
    const SumTarget whole = rule(low, high);
    const bool has_settled = fabs(parts[0].value + parts[1].value - whole.value) <=
                                 3e-8 * (whole.magnitude + total.magnitude / 100) + whole.slack ||
                             high - low < 1e-13 * width;
    step = (high - low) * (has_settled ? 1.5 : 0.5);
    for (const SumTarget& part : std::span(parts, has_settled ? 2 : 0)) {
      total = {total.value + part.value, total.magnitude + part.magnitude,
               total.slack + part.slack};
    }
    low = has_settled ? high : low;
  }
  return total;
}

WorstPoint HtSum::measure(const Numbers& result, std::size_t count) const {
  Random random(count);
  const HtLine& first = lines.front();
  const double cutoff = std::min(ht_cutoff_of(first, options), 1e300);
  const double width = std::max(first.doppler_hwhm, first.lorentz_hwhm);
  const double sign = grid.front() <= grid.back() ? 1 : -1;
  WorstPoint worst;
  for (std::size_t k = 0; k < count; ++k) {
    std::size_t i = random.below(grid.size());
    if (k % 2 == 0) {
      const double distance = k % 16 == 0 ? cutoff : width * random.log_uniform(0.3, 300);
      const double target = first.center + random.sign() * distance;
      i = std::partition_point(grid.begin(), grid.end() - 1,
                               [&](double point) { return sign * point < sign * target; }) -
          grid.begin();
      i -= std::min(i, random.below(2));
    }
    const double error = error_of(result[i], exact(grid[i]));
    worst = error <= worst.error ? worst : WorstPoint{error, i};
  }
  return worst;
}

HtSum ht_sum_of(std::uint64_t seed) {
  Random random(seed);
  HtSum sum{draw_grid(random).points(), {}, {}};
  const double width = random.log_uniform(1e-4, 0.3);
  const double middle = random.uniform(99, 111);
  const double spread = width * random.log_uniform(0.01, 1000);
  const std::size_t count = random.one_in(4) ? 60 : 4 + random.below(4);
  const bool alike = random.one_in(2);
  const auto draw = [&] {
    HtLine line = draw_ht_line(random.one_in(8) ? HtKind::any_ratio : HtKind::physical, random);
    line.mixing = random.one_in(2) ? 0 : random.sign() * random.log_uniform(1e-4, 1);
    return line;
  };
  const HtLine first = draw();
  while (sum.lines.size() < count) {
    HtLine line = alike || sum.lines.empty() ? resized(first, width * random.uniform(1, 1.2))
                                             : resized(draw(), width * random.log_uniform(0.1, 3));
    line.center = middle + spread * random.uniform(-1, 1);
    line.strength = random.sign() * (sum.lines.empty() ? 1 : random.log_uniform(1e-30, 1e-3));
    sum.lines.push_back(line);
  }
  if (random.one_in(2)) {
    sum.options.cutoff = random.log_uniform(0.3, 10);
  }
  if (random.one_in(5)) {
    sum.options.cutoff_halfwidths = random.log_uniform(1, 1e4);
  }
  sum.options.subtract_pedestal = random.one_in(2);
  sum.options.method = random.one_in(8) ? SumMethod::direct : SumMethod::automatic;
  return sum;
}

} // namespace simdvoigt::test
