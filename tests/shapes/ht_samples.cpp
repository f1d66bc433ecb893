#include "tests/shapes/ht_samples.hpp"

#include "src/shapes/hartmann_tran.hpp"
#include "tests/support/errors.hpp"

namespace simdvoigt::test {
namespace {

// Zero, or a number near 1, or one far below it.
double any_share(Random& random) {
  constexpr std::array lowest{1e-1, 1e-2, 1e-3, 1e-5, 1e-8, 1e-20, 1e-200};
  return random.one_in(5) ? 0 : random.log_uniform(random.among(lowest), 1);
}

HtLine line_of_any_ratio(Random& random) {
  HtLine line{0, 1, 0, 0};
  while (line.doppler_hwhm == 0 && line.lorentz_hwhm == 0) {
    line.doppler_hwhm = any_share(random);
    line.lorentz_hwhm = any_share(random);
  }
  line.delta2 = random.sign() * any_share(random);
  const double width = largest_width(line);
  line.narrowing = width * any_share(random) * (random.one_in(4) ? random.log_uniform(1, 1e8) : 1);
  line.narrowing_shift = random.sign() * any_share(random) *
                         (random.one_in(2) ? 30 * width : 3 * (line.narrowing + line.lorentz_hwhm));
  return line;
}

HtLine physical_line(Random& random) {
  const double gamma0 =
      random.one_in(2) ? random.log_uniform(1e-7, 1e5) : random.log_uniform(1e-4, 30);
  HtLine line{0, 1, 1, gamma0};
  line.delta2 = random.sign() * 10 * gamma0 * any_share(random);
  line.narrowing = 100 * gamma0 * any_share(random);
  line.narrowing_shift = random.sign() * 100 * gamma0 * any_share(random);
  return line;
}

// The place and the half-width of the peak, which narrowing_shift can make far sharper than any of
// the widths. Near it, 1/(πI) = half-width - i·(offset - place).
WideComplex resonance(const HtLine& line) {
  const ExactHt exact(line);
  WideComplex peak;
  for (int step = 0; step < 10; ++step) {
    const WideComplex inverse = WideComplex{1 / wide_pi} / exact(peak.re);
    if (!std::isfinite(static_cast<double>(modulus(inverse)))) {
      break;
    }
    peak = {peak.re + inverse.im, inverse.re};
  }
  return peak;
}

} // namespace

HtLine draw_ht_line(HtKind kind, Random& random) {
  HtLine line = kind == HtKind::physical ? physical_line(random) : line_of_any_ratio(random);
  if (kind == HtKind::any_unit) {
    const double width = largest_width(line);
    const double unit = std::min(random.any_magnitude(), 1e299);
    for (double* field : {&line.doppler_hwhm, &line.lorentz_hwhm, &line.delta2, &line.narrowing,
                          &line.narrowing_shift}) {
      *field = *field / width * unit;
    }
    line.center =
        random.sign() * (random.one_in(2) ? unit * random.unit() : random.any_magnitude());
    line.strength = random.sign() * random.any_magnitude();
  }
  line.gamma2 = line.lorentz_hwhm / 1.5 * (random.one_in(4) ? 1 : any_share(random));
  return is_valid_ht(line) ? line : draw_ht_line(kind, random);
}

Numbers ht_points(const HtLine& line, Random& random, std::size_t count) {
  const Wide d = line.doppler_hwhm / wide_sqrt_ln2;
  const Wide delta2 = line.delta2;
  const WideComplex c{line.gamma2, delta2};
  const WideComplex n{line.narrowing, line.narrowing_shift};
  const Wide spread = d + modulus(c) + line.lorentz_hwhm;
  const WideComplex peak = resonance(line);
  const auto any_offset = [&]() -> Wide {
    const Wide side = random.sign();
    const Wide nearby = random.sign() * random.log_uniform(1e-12, 1);
    switch (random.below(9)) {
    case 0:
      return side * spread * random.log_uniform(1e-4, 1e5);
    case 1:
      return side * (random.one_in(2) ? spread * random.log_uniform(1e-20, 1e20)
                                      : Wide{random.any_magnitude()});
    case 2: // The edge, where R = 0.
      return n.im - 1.5 * delta2 - (delta2 == 0 ? 0 : d * d / (4 * delta2)) + nearby * spread;
    case 3:
      return peak.re + nearby * peak.im * 10;
    case 4:
    case 5:
      if (is_ordinary_ht(line)) {
        const ScaledHtLine own = scaled_ht(line);
        const std::array borders{own.borders[0], own.borders[1], own.borders[2], own.gaussian_start,
                                 own.gaussian_end};
        const double u_re = own.gamma0 + own.narrowing;
        const Wide u_im =
            Wide{own.unit} * std::sqrt(std::fabs(random.among(borders) - u_re * u_re));
        return (random.one_in(4) ? side * own.far_wing : n.im + side * u_im) * (1 + nearby / 100);
      }
      [[fallthrough]];
    default: { // Evenly in Z₁, out to where the Gaussian underflows.
      const Wide z = random.uniform(0, random.one_in(4) ? 28 : 9);
      return n.im + side * z * (d + z * modulus(c));
    }
    }
  };
  constexpr Wide greatest = std::numeric_limits<double>::max();
  Numbers grid(count);
  for (double& point : grid) {
    point = static_cast<double>(std::clamp(line.center + any_offset(), -greatest, greatest));
  }
  return grid;
}

HtValues ht_values(HtLine line, std::span<const double> grid) {
  HtValues values{Numbers(grid.size()), Numbers(grid.size())};
  line.strength = 1;
  line.mixing = 0;
  ht_profile_batch(grid, line, values.re);
  // This much mixing leaves Im I alone.
  line.strength = 0x1p-70;
  line.mixing = 0x1p70;
  ht_profile_batch(grid, line, values.im);
  return values;
}

HtScene::HtScene(const HtLine& line, Numbers grid)
    : line_(line), grid_(std::move(grid)), exact_(line) {
  values_.reserve(grid_.size());
  for (const double point : grid_) {
    values_.push_back(exact_(Wide{point} - line.center));
  }
}

HtWorst HtScene::measure() const {
  const HtValues got = ht_values(line_, grid_);
  HtWorst worst;
  for (std::size_t i = 0; i < grid_.size(); ++i) {
    const HtErrors error =
        exact_.errors(Wide{grid_[i]} - line_.center, values_[i], got.re[i], got.im[i]);
    if (error.re > worst.error.re) {
      worst.error.re = error.re;
      worst.re_at = grid_[i];
    }
    if (error.im > worst.error.im) {
      worst.error.im = error.im;
      worst.im_at = grid_[i];
    }
  }
  return worst;
}

std::string to_text(const HtLine& line) {
  std::string text = "{" + to_text(line.center);
  for (const double field : {line.strength, line.doppler_hwhm, line.lorentz_hwhm, line.gamma2,
                             line.delta2, line.narrowing, line.narrowing_shift, line.mixing}) {
    text += ", " + to_text(field);
  }
  return text + "}";
}

} // namespace simdvoigt::test
