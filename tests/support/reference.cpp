// Outside a square, the asymptotic series. Inside it, the Taylor series about the nearest node of
// a lattice, whose coefficients follow from w′ = -2zw + 2i/√π.
//
// Nodes lie on both axes, where each coefficient is purely real or imaginary or splits into a
// Gaussian and a Dawson part. So a part that vanishes with x or y keeps its relative accuracy.
#include "tests/support/reference.hpp"

#include "tests/support/turns_table.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace simdvoigt::test {
namespace {

// The asymptotic series' smallest term is exp(-side²).
constexpr int side = 8;
constexpr int nodes_per_unit = 4;
constexpr int nodes_per_side = side * nodes_per_unit + 1;
constexpr Wide spacing = Wide{1} / nodes_per_unit;
// exp(-z²) is the slowest to converge: at the square's edge its terms fall as 2.9^n/n!.
constexpr int taylor_terms = 30;

struct WithSlope {
  WideComplex w, slope;
};

WideComplex slope_at(WideComplex z, WideComplex w) {
  return z * w * -2 + WideComplex{0, 2 * wide_inv_sqrtpi};
}

// -2xy, less its whole turns. The product of two doubles can have 2,048 bits before its point.
Wide phase_of(double x, double y) {
  using Product = __uint128_t;
  int powers[2] = {};
  const std::uint64_t digits[2] = {
      static_cast<std::uint64_t>(ldexp(std::frexp(fabs(x), &powers[0]), 53)),
      static_cast<std::uint64_t>(ldexp(std::frexp(fabs(y), &powers[1]), 53))};
  // The fraction of 2^power/π, from its least word up.
  const int power = powers[0] + powers[1] - 106;
  const auto word = [](int k) -> Product { return k < 0 ? 0 : inverse_pi_words[k]; };
  std::uint64_t turns[3];
  for (int k = 0; k < 3; ++k) {
    const int first = (power >> 6) + 2 - k;
    turns[k] =
        static_cast<std::uint64_t>((word(first) << 64 | word(first + 1)) << (power & 63) >> 64);
  }
  for (const std::uint64_t factor : digits) {
    Product carry = 0;
    for (std::uint64_t& part : turns) {
      carry += Product{part} * factor;
      part = static_cast<std::uint64_t>(carry);
      carry >>= 64;
    }
  }
  const Wide fraction = Wide(turns[2] >> 32) * 0x1p-32 + Wide(turns[2] << 32 >> 32) * 0x1p-64;
  return ((x < 0) == (y < 0) ? -2 : 2) * wide_pi * fraction;
}

// exp(-z²). Beyond the cap on its exponent, a double holds only zero or infinity. Only doubles
// come with a large phase.
WideComplex gaussian(Wide x, Wide y) {
  constexpr Wide cap = 3000;
  const Wide exponent = (y - x) * (y + x);
  if (exponent < -cap) {
    return {0, 0};
  }
  const Wide phase =
      fabs(x * y) < 256 ? -2 * x * y : phase_of(static_cast<double>(x), static_cast<double>(y));
  return turned(phase) * exp(std::min(exponent, cap));
}

// w = i/(√π·z)·Σ (2k - 1)!!/(2z²)^k, differentiated term by term so that w′ does not cancel.
WithSlope asymptotic(WideComplex z) {
  const Wide inverse_norm = 1 / norm(z);
  const WideComplex inverse{z.re * inverse_norm, -z.im * inverse_norm};
  const WideComplex ratio = inverse * inverse * Wide{0.5};
  WideComplex term = WideComplex{0, wide_inv_sqrtpi} * inverse;
  WideComplex w{0, 0};
  WideComplex z_slope{0, 0};
  Wide size = 1;
  for (int odd = 1; size > 1e-21; odd += 2) {
    w = w + term;
    term = term * odd;
    z_slope = z_slope + term;
    term = term * ratio;
    size *= (odd + 2) * inverse_norm / 2;
  }
  WithSlope result{w, z_slope * inverse * -1};
  // Beside the real axis the series lacks exp(-z²). Farther up, that is too small to count.
  if (z.im < 1) {
    const WideComplex extra = gaussian(z.re, z.im);
    result = {result.w + extra, result.slope + z * extra * -2};
  }
  return result;
}

class Taylor {
public:
  Taylor(WideComplex z, WideComplex w) : terms_{w, slope_at(z, w)} {
    for (int n = 2; n < taylor_terms; ++n) {
      terms_[n] = (z * terms_[n - 1] + terms_[n - 2]) * (Wide{-2} / n);
    }
  }

  WideComplex operator()(WideComplex step) const {
    WideComplex sum{0, 0};
    for (int n = taylor_terms - 1; n >= 0; --n) {
      sum = sum * step + terms_[n];
    }
    return sum;
  }

private:
  std::array<WideComplex, taylor_terms> terms_;
};

// Each column is integrated from the top down, the direction in which errors die away.
std::vector<Taylor> make_lattice() {
  std::vector<Taylor> lattice;
  for (int column = 0; column < nodes_per_side; ++column) {
    const Wide x = column * spacing;
    WideComplex w = asymptotic({x, side}).w;
    for (int row = nodes_per_side - 1; row >= 0; --row) {
      lattice.emplace_back(WideComplex{x, row * spacing},
                           row > 0 ? w : WideComplex{exp(-x * x), w.im});
      w = lattice.back()({0, -spacing});
    }
  }
  return lattice;
}

WithSlope from_lattice(WideComplex z) {
  static const std::vector<Taylor> lattice = make_lattice();
  const auto nearest = [](Wide position) {
    return static_cast<int>(std::lround(static_cast<double>(position) * nodes_per_unit));
  };
  const int column = nearest(z.re);
  const int row = nearest(z.im);
  const Taylor& series = lattice[column * nodes_per_side + nodes_per_side - 1 - row];
  const WideComplex w = series({z.re - column * spacing, z.im - row * spacing});
  return {w, slope_at(z, w)};
}

} // namespace

Targets exact_upper(Wide x, Wide y) {
  const WideComplex z{fabs(x), y};
  const auto [w, slope] = z.re < side && z.im < side ? from_lattice(z) : asymptotic(z);
  const Wide sign = x < 0 ? -1 : 1;
  return {{{w.re, w.re},
           {sign * w.im, w.im},
           {sign * slope.re, fabs(slope.re)},
           {-slope.im, modulus(slope)}}};
}

Targets exact(double x, double y) {
  if (y >= 0) {
    return exact_upper(x, y);
  }
  const Targets mirrored = exact_upper(-x, -y);
  const WideComplex w{mirrored[re].value, mirrored[im].value};
  const WideComplex twice = gaussian(x, y) * 2;
  const Wide larger = std::max(modulus(twice), modulus(w));
  return {{{twice.re - w.re, larger}, {twice.im - w.im, larger}}};
}

} // namespace simdvoigt::test
