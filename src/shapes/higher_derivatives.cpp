// In the core the derivatives follow from the precise w by its recurrence. That loses a factor of
// about 2|z|² at each step, so in the wings the series in σ/ζ is differentiated term by term.
#include "src/shapes/higher_derivatives.hpp"

#include <simdvoigt/faddeeva.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace simdvoigt {
namespace {

using std::numbers::inv_sqrtpi;
using std::numbers::sqrt2;

constexpr double nan = std::numeric_limits<double>::quiet_NaN();
constexpr double largest = std::numeric_limits<double>::max();
constexpr int highest_order = 16;

// Where each stretch of the wing starts, in |z|², and the terms of the series that it takes. Up to
// the fourth order, the first term left out is below 1e-10, and below 1e-8 at the core's border.
// There the recurrence has about that error too.
struct Stretch {
  double border;
  int terms;
};
constexpr Stretch stretches[] = {{40, 20}, {100, 11}, {1e3, 6}, {5e4, 3}};

// Not std::complex, whose product looks for infinities, so that no loop over it is vectorised.
struct Complex {
  double re, im;
  Complex operator+(Complex b) const { return {re + b.re, im + b.im}; }
  Complex operator*(Complex b) const { return {re * b.re - im * b.im, re * b.im + im * b.re}; }
  Complex operator*(double b) const { return {re * b, im * b}; }
};

// Points of one region, which wait until there are enough to fill the lanes.
struct Batch {
  static constexpr std::size_t capacity = 128;
  std::size_t size = 0;
  std::size_t index[capacity];
  double x[capacity], gamma[capacity], sigma[capacity];
};

// An array of complex numbers, one for each point of a batch.
struct Complexes {
  double re[Batch::capacity], im[Batch::capacity];
  Complex operator[](std::size_t i) const { return {re[i], im[i]}; }
  void set(std::size_t i, Complex value) {
    re[i] = value.re;
    im[i] = value.im;
  }
};

// Derivatives of two successive orders.
struct Pair {
  Complexes lower, upper;
};

// Derivatives in ζ of f(z)/(σ√(2π)), for f = w or exp(-z²). Both obey f′ = -2z·f + i·source, and so
// f⁽ⁿ⁺¹⁾ = -2z·f⁽ⁿ⁾ - 2n·f⁽ⁿ⁻¹⁾.
Pair by_recurrence(const Batch& batch, int order, double source, auto evaluate) {
  const std::size_t size = batch.size;
  double per_unit[Batch::capacity];
  Complexes z;
  Pair f;
  for (std::size_t i = 0; i < size; ++i) {
    per_unit[i] = (sqrt2 / 2) / batch.sigma[i];
    z.set(i, Complex{batch.x[i], batch.gamma[i]} * per_unit[i]);
  }
  evaluate(z, f.lower);
  for (std::size_t i = 0; i < size; ++i) {
    const double scale = per_unit[i] * inv_sqrtpi;
    f.upper.set(i, (z[i] * f.lower[i] * -2 + Complex{0, source}) * scale * per_unit[i]);
    f.lower.set(i, f.lower[i] * scale);
  }
  for (int n = 1; n <= order; ++n) {
    for (std::size_t i = 0; i < size; ++i) {
      const Complex next =
          (z[i] * f.upper[i] + f.lower[i] * (n * per_unit[i])) * (-2 * per_unit[i]);
      f.lower.set(i, f.upper[i]);
      f.upper.set(i, next);
    }
  }
  return f;
}

Pair in_core(const Batch& batch, int order) {
  return by_recurrence(batch, order, 2 * inv_sqrtpi, [n = batch.size](auto& z, auto& w) {
    faddeeva_batch({z.re, n}, {z.im, n}, {w.re, n}, {w.im, n}, Accuracy::precise);
  });
}

// Near the real axis, w in the wing is the series plus exp(-z²), which rules Re w if y is tiny.
bool has_gaussian_tail(double x, double gamma, double sigma) {
  // Past the first x² it is below the series' error, unless y < 1e-9. Past the second it is zero.
  const double last_x2 = gamma > 1e-9 * sigma ? 64 : 746;
  return gamma < 0.02 * sigma && x * x < 2 * last_x2 * sigma * sigma;
}

Pair gaussian_tail(const Batch& batch, int order) {
  return by_recurrence(batch, order, 0, [&](const Complexes& z, Complexes& gaussian) {
    for (std::size_t i = 0; i < batch.size; ++i) {
      const Complex square = z[i] * z[i];
      gaussian.set(i, Complex{std::cos(square.im), -std::sin(square.im)} * std::exp(-square.re));
    }
  });
}

// F⁽ⁿ⁾ = -(i/π)·(-1/ζ)ⁿ⁺¹·Σ cₖ·(σ/ζ)²ᵏ, where cₖ = (2k + n)!/(2ᵏ·k!).
Pair in_wing(const Batch& batch, int order, int terms) {
  const std::size_t size = batch.size;
  double c = std::numbers::inv_pi;
  for (int n = 2; n <= order; ++n) {
    c *= n;
  }
  Complexes step;
  Complexes ratio;
  Complexes term;
  for (std::size_t i = 0; i < size; ++i) {
    // The clamp makes an infinite x give zeros.
    const double x = std::clamp(batch.x[i], -largest, largest);
    step.set(i, Complex{-x, batch.gamma[i]} * (1 / (x * x + batch.gamma[i] * batch.gamma[i])));
    ratio.set(i, step[i] * step[i] * (batch.sigma[i] * batch.sigma[i]));
    term.set(i, Complex{step.im[i], -step.re[i]} * c);
  }
  for (int n = 0; n < order; ++n) {
    for (std::size_t i = 0; i < size; ++i) {
      term.set(i, term[i] * step[i]);
    }
  }
  // The derivative of a term is that term times -(2k + n + 1)/ζ.
  Pair f;
  for (std::size_t i = 0; i < size; ++i) {
    f.lower.set(i, term[i]);
    f.upper.set(i, term[i] * (order + 1));
  }
  for (int k = 1; k < terms; ++k) {
    const double power = 2 * k + order;
    const double growth = power * (power - 1) / (2 * k);
    for (std::size_t i = 0; i < size; ++i) {
      term.set(i, term[i] * ratio[i] * growth);
      f.lower.set(i, f.lower[i] + term[i]);
      f.upper.set(i, f.upper[i] + term[i] * (power + 1));
    }
  }
  for (std::size_t i = 0; i < size; ++i) {
    f.upper.set(i, f.upper[i] * step[i]);
  }
  return f;
}

} // namespace

void higher_derivatives(std::span<const double> x, std::span<const double> sigma,
                        std::span<const double> gamma, double order,
                        const std::array<std::span<double>, 4>& out) {
  const bool known_order = order >= 0 && order <= highest_order;
  const int n = known_order ? static_cast<int>(order) : 0;

  // The regions are the core, each stretch of the wing, and the part of the wing that has a tail.
  constexpr std::size_t tail = std::size(stretches) + 1;
  Batch batches[tail + 1];
  const auto finish = [&](std::size_t region) {
    Batch& batch = batches[region];
    Pair f = region == 0 ? in_core(batch, n)
                         : in_wing(batch, n, stretches[region == tail ? 0 : region - 1].terms);
    if (region == tail) {
      const Pair gaussian = gaussian_tail(batch, n);
      for (std::size_t k = 0; k < batch.size; ++k) {
        f.lower.set(k, f.lower[k] + gaussian.lower[k]);
        f.upper.set(k, f.upper[k] + gaussian.upper[k]);
      }
    }
    for (std::size_t k = 0; k < batch.size; ++k) {
      out[0][batch.index[k]] = f.lower.re[k];
      out[1][batch.index[k]] = f.lower.im[k];
      out[2][batch.index[k]] = f.upper.re[k];
      out[3][batch.index[k]] = f.upper.im[k];
    }
    batch.size = 0;
  };

  for (std::size_t i = 0; i < x.size(); ++i) {
    const double s = sigma[sigma.size() == 1 ? 0 : i];
    const double given = gamma[gamma.size() == 1 ? 0 : i];
    const double g = known_order && s >= 0 && given >= 0 ? given : nan;
    const double half_norm = (x[i] * x[i] + g * g) / 2;
    std::size_t region = std::size(stretches);
    while (region > 0 && half_norm < stretches[region - 1].border * s * s) {
      --region;
    }
    region = region > 0 && has_gaussian_tail(x[i], g, s) ? tail : region;
    Batch& batch = batches[region];
    const std::size_t k = batch.size++;
    batch.index[k] = i;
    batch.x[k] = x[i];
    batch.gamma[k] = g;
    batch.sigma[k] = s;
    if (batch.size == Batch::capacity) {
      finish(region);
    }
  }
  for (std::size_t region = 0; region <= tail; ++region) {
    if (batches[region].size > 0) {
      finish(region);
    }
  }
}

} // namespace simdvoigt
