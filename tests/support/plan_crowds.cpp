#include "tests/support/plan_crowds.hpp"

#include <algorithm>
#include <numeric>

namespace simdvoigt::test {
namespace {

using Derivatives = std::array<SumTarget, field_count>;

// The complex profile and its first two derivatives.
std::array<WideComplex, 3> complex_profile(Wide offset, Wide doppler, Wide lorentz) {
  const WideComplex zeta{offset, lorentz};
  const Wide u = doppler / wide_sqrt_ln2;
  if (norm(zeta) < 900 * u * u) {
    const WideComplex z = zeta / u;
    const Targets parts = exact_upper(z.re, z.im);
    const WideComplex w{parts[re].value, parts[im].value};
    const WideComplex slope{parts[d_dx].value, -parts[d_dy].value};
    const Wide scale = wide_inv_sqrtpi / u;
    return {w * scale, slope * (scale / u), (w + z * slope) * (-2 * scale / u / u)};
  }
  // The asymptotic series, term by term.
  const WideComplex q = WideComplex{1, 0} / zeta;
  std::array<WideComplex, 3> f{};
  WideComplex term = WideComplex{0, 1 / wide_pi} * q;
  for (int k = 0; k < 10; ++k) {
    f = {f[0] + term, f[1] - term * q * Wide(2 * k + 1),
         f[2] + term * q * q * Wide((2 * k + 1) * (2 * k + 2))};
    term = term * (q * u) * (q * u) * Wide(k + 0.5);
  }
  return f;
}

// One line, without its pedestal.
class ExactLine {
public:
  ExactLine(const PlanCrowd& crowd, std::size_t i)
      : strength_(crowd.lines[strength][i]), doppler_(crowd.lines[doppler_hwhm][i]),
        lorentz_(crowd.lines[lorentz_hwhm][i]), mixing_(crowd.lines[mixing][i]) {}

  [[nodiscard]] Derivatives at(Wide offset) const {
    const auto f = complex_profile(offset, doppler_, lorentz_);
    const auto profile = [&](WideComplex value) { return value.re + mixing_ * value.im; };
    const Wide unit_area = fabs(f[0].re) + fabs(mixing_ * f[0].im);
    const Wide length = sqrt(offset * offset + doppler_ * doppler_ + lorentz_ * lorentz_);
    // V itself is promised only from 1e-300.
    const Wide width = std::max(doppler_, lorentz_);
    const Wide slack = 1e-295 * (1 + fabs(strength_) / width) / width;
    const auto in_length = [&](Wide value) {
      return SumTarget{value, fabs(value) + fabs(strength_) * unit_area / length, slack};
    };
    const Wide spread = doppler_ / (2 * wide_sqrt_ln2 * wide_sqrt_ln2);
    return {in_length(-strength_ * profile(f[1])), SumTarget{profile(f[0]), unit_area, slack},
            in_length(strength_ * spread * profile(f[2])),
            in_length(strength_ * profile(WideComplex{0, 1} * f[1])),
            SumTarget{strength_ * f[0].im, fabs(strength_) * modulus(f[0]), slack}};
  }

  // The integrals between two offsets, by Gauss and Legendre's rule of five nodes.
  [[nodiscard]] Derivatives integral(Wide from, Wide to) const {
    const Wide root = 2 * sqrt(Wide{10} / 7);
    const Wide nodes[] = {0, sqrt(5 - root) / 3, sqrt(5 + root) / 3};
    const Wide weights[] = {Wide{128} / 225, (322 + 13 * sqrt(Wide{70})) / 900,
                            (322 - 13 * sqrt(Wide{70})) / 900};
    const Wide u = doppler_ / wide_sqrt_ln2;
    Derivatives sum{};
    while (from < to) {
      const Wide distance = fabs(from);
      const bool in_gaussian = lorentz_ < u && distance < (lorentz_ > 1e-9 * u ? 9 : 31) * u;
      const Wide step = in_gaussian ? u / (5 + 2 * distance / u) : (distance + lorentz_) / 12;
      const Wide end = std::min(from + step, to);
      for (int k = -2; k <= 2; ++k) {
        const Wide half = (end - from) / 2;
        add(sum, at(from + half + half * nodes[std::abs(k)] * (k < 0 ? -1 : 1)),
            half * weights[std::abs(k)]);
      }
      from = end;
    }
    return sum;
  }

  // The straight line through the ends moves with the centre, and its cutoff stays as it is.
  [[nodiscard]] Derivatives pedestal(Wide cutoff, Wide offset) const {
    const Derivatives below = at(-cutoff);
    const Derivatives above = at(cutoff);
    Derivatives result{};
    add(result, below, (1 - offset / cutoff) / 2);
    add(result, above, (1 + offset / cutoff) / 2);
    result[center].value =
        -strength_ * (above[strength].value - below[strength].value) / 2 / cutoff;
    return result;
  }

  static void add(Derivatives& sum, const Derivatives& more, Wide weight) {
    for (int k = 0; k < field_count; ++k) {
      sum[k] = {sum[k].value + weight * more[k].value,
                sum[k].magnitude + fabs(weight) * more[k].magnitude,
                sum[k].slack + fabs(weight) * more[k].slack};
    }
  }

private:
  Wide strength_, doppler_, lorentz_, mixing_;
};

Line line_of(const PlanCrowd& crowd, std::size_t i) {
  const Fields& all = crowd.lines;
  return {all[center][i], all[strength][i], all[doppler_hwhm][i], all[lorentz_hwhm][i]};
}

// A seeded choice of points or bins.
std::vector<std::size_t> places_to_check(const PlanCrowd& crowd, std::size_t size, Random& random) {
  std::vector<std::size_t> places(size);
  std::iota(places.begin(), places.end(), 0);
  random.shuffle(places);
  places.resize(std::min<std::size_t>(size, crowd.sampling == Sampling::bins ? 40 : 400));
  return places;
}

} // namespace

LineSum PlanCrowd::plan() const {
  return sampling == Sampling::bins ? LineSum::in_bins(grid, options)
                                    : LineSum::at_points(grid, options);
}

LineTable PlanCrowd::table() const {
  return {.lines = count(),
          .center = lines[center],
          .strength = lines[strength],
          .doppler_hwhm = lines[doppler_hwhm],
          .lorentz_hwhm = lines[lorentz_hwhm],
          .mixing = lines[mixing],
          .cutoff = cutoffs.empty() ? Column() : Column(cutoffs)};
}

Numbers PlanCrowd::sum() const {
  LineSum own = plan();
  Numbers spectrum(own.size());
  own.add(table(), spectrum);
  return spectrum;
}

Numbers PlanCrowd::jvp(const Fields& steps) const {
  const auto column = [&](Field field) {
    return steps[field].empty() ? Column() : Column(steps[field]);
  };
  LineSum own = plan();
  Numbers change(own.size());
  own.add_jvp(table(),
              {column(center), column(strength), column(doppler_hwhm), column(lorentz_hwhm),
               column(mixing)},
              change);
  return change;
}

Fields PlanCrowd::vjp(const Numbers& weights, bool in_mixing) const {
  Fields all;
  all.fill(Numbers(count(), 7));
  all[mixing].resize(in_mixing ? count() : 0);
  plan().vjp(table(), weights,
             {all[center], all[strength], all[doppler_hwhm], all[lorentz_hwhm], all[mixing]});
  return all;
}

PlanCrowd plan_crowd_from(const Crowd& crowd, Sampling sampling) {
  PlanCrowd result{crowd.grid, sampling, crowd.options, {}, {}};
  for (const Line& line : crowd.lines) {
    const double fields[] = {line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm, 0};
    for (int k = 0; k < field_count; ++k) {
      result.lines[k].push_back(fields[k]);
    }
  }
  return result;
}

PlanCrowd plan_crowd_of(std::uint64_t seed, Sampling sampling) {
  Random random(seed ^ 0x5eed);
  PlanCrowd crowd = plan_crowd_from(crowd_of(seed), sampling);
  if (sampling == Sampling::bins) {
    crowd.grid = edges_from(crowd.grid, random);
  }
  const double most_mixing = random.one_in(3) ? random.log_uniform(1e-6, 1) : 0;
  const bool has_zeros = random.one_in(4);
  const Field zero_width = random.one_in(3) ? doppler_hwhm : lorentz_hwhm;
  const std::size_t rarity_of_zeros = random.one_in(2) ? 1 : 3;
  const double span = std::fabs(crowd.grid.back() - crowd.grid.front());
  const double longest = crowd.options.cutoff.value_or(span * random.log_uniform(0.2, 2));
  const double scatter = random.one_in(2) ? 0 : random.one_in(2) ? random.uniform(1, 4) : 1e4;
  for (std::size_t i = 0; i < crowd.count(); ++i) {
    crowd.lines[mixing][i] = most_mixing * random.uniform(-1, 1);
    if (has_zeros && random.one_in(rarity_of_zeros) && crowd.lines[doppler_hwhm][i] > 0) {
      crowd.lines[zero_width][i] = 0;
    }
    if (has_zeros && random.one_in(8)) {
      crowd.lines[strength][i] = 0;
    }
    if (scatter > 0) {
      const bool has_none = scatter > 4 && random.one_in(10);
      crowd.cutoffs.push_back(has_none ? infinity : longest / random.log_uniform(1, scatter));
    }
  }
  return crowd;
}

Derivatives exact_derivatives(const PlanCrowd& crowd, std::size_t line, std::size_t at) {
  SumOptions options = crowd.options;
  options.cutoff = crowd.cutoffs.empty() ? options.cutoff : crowd.cutoffs[line];
  const double cutoff = cutoff_of(line_of(crowd, line), options);
  const bool lowered = options.subtract_pedestal && cutoff < infinity;
  const ExactLine exact(crowd, line);
  const auto offset_at = [&](std::size_t i) {
    return Wide{crowd.grid[i]} - crowd.lines[center][line];
  };
  Derivatives result{};
  if (crowd.sampling == Sampling::points) {
    if (fabs(offset_at(at)) <= cutoff) {
      result = exact.at(offset_at(at));
      ExactLine::add(result, lowered ? exact.pedestal(cutoff, offset_at(at)) : Derivatives{}, -1);
    }
    return result;
  }
  const Wide low = std::min(offset_at(at), offset_at(at + 1));
  const Wide high = std::max(offset_at(at), offset_at(at + 1));
  const Wide from = std::max<Wide>(low, -cutoff);
  const Wide to = std::min<Wide>(high, cutoff);
  if (from < to) {
    ExactLine::add(result, exact.integral(from, to), 1 / (high - low));
    ExactLine::add(result, lowered ? exact.pedestal(cutoff, (from + to) / 2) : Derivatives{},
                   (from - to) / (high - low));
  }
  return result;
}

double error_of_one_line(const PlanCrowd& given, Product product, std::uint64_t seed) {
  Random random(seed);
  PlanCrowd crowd = given;
  Lines all;
  for (std::size_t i = 0; i < crowd.count(); ++i) {
    all.push_back(line_of(crowd, i));
  }
  const std::size_t line = random.one_in(2) ? outlier_of(all, random) : random.below(all.size());
  const std::size_t size = crowd.grid.size() - (crowd.sampling == Sampling::bins ? 1 : 0);
  const std::vector<std::size_t> places = places_to_check(crowd, size, random);
  double worst = 0;
  const auto note = [&](double got, const SumTarget& target) {
    worst = std::max(worst, error_of(got, target));
  };

  if (product == Product::value) {
    // The others still count for the sum, but are too faint to show.
    std::fill(crowd.lines[strength].begin(), crowd.lines[strength].end(), 1e-60);
    crowd.lines[strength][line] = 1;
    const Numbers spectrum = crowd.sum();
    for (const std::size_t at : places) {
      SumTarget target = exact_derivatives(crowd, line, at)[strength];
      target.slack += 1e-45;
      note(spectrum[at], target);
    }
  } else if (product == Product::jvp) {
    std::array<Numbers, field_count> changes;
    for (int k = 0; k < field_count; ++k) {
      Fields steps;
      steps[k].resize(crowd.count());
      steps[k][line] = 1;
      changes[k] = crowd.jvp(steps);
    }
    for (const std::size_t at : places) {
      const Derivatives exact = exact_derivatives(crowd, line, at);
      for (int k = 0; k < field_count; ++k) {
        note(changes[k][at], exact[k]);
      }
    }
  } else {
    // A weight at one point alone, for many lines; then weights of any sign that spare one's core.
    Numbers weights(size);
    weights[places[0]] = 1;
    Fields gradients = crowd.vjp(weights, random.one_in(2));
    const auto note_line = [&](std::size_t i, const Derivatives& exact) {
      for (int k = 0; k < field_count && !gradients[k].empty(); ++k) {
        note(gradients[k][i], exact[k]);
      }
    };
    for (std::size_t i = 0; i < std::min(places.size(), crowd.count()); ++i) {
      note_line(i, exact_derivatives(crowd, i, places[0]));
    }
    weights[places[0]] = 0;
    const double core =
        random.uniform(0, 12) * std::max(all[line].doppler_hwhm, all[line].lorentz_hwhm);
    Derivatives exact{};
    for (const std::size_t at : places) {
      if (std::fabs(crowd.grid[at] - all[line].center) > core) {
        weights[at] = random.uniform(-0.3, 1);
        ExactLine::add(exact, exact_derivatives(crowd, line, at), weights[at]);
      }
    }
    gradients = crowd.vjp(weights, random.one_in(2));
    note_line(line, exact);
  }
  return worst;
}

} // namespace simdvoigt::test
