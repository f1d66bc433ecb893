// The fastest rival on long arrays, as plain loops that the compiler vectorises. The pairing is
// that of F. Schreier, JQSRT 112, 1010 (2011): the fourth convergent of J. Humlíček, JQSRT 27, 437
// (1982), far from the origin, and the series of J. A. C. Weideman, SIAM J. Numer. Anal. 31, 1497
// (1994).
#include "bench/humlicek_weideman.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {
namespace {

using std::numbers::inv_sqrtpi;

constexpr int terms = 32;
// One formula serves each block of points: the convergent, if |x| + y exceeds the border in all.
constexpr std::size_t block = 32;
constexpr double border = 10;

struct Series {
  double scale; // Weideman's L
  std::array<double, terms> a;
};

// The Fourier coefficients of (L² + t²)·exp(-t²) in θ, where t = L·tan(θ/2), by the trapezoidal
// rule.
Series make_series() {
  constexpr int nodes = 2 * terms;
  Series series{std::sqrt(terms / std::numbers::sqrt2), {}};
  for (int k = 1 - nodes; k < nodes; ++k) {
    const double theta = k * std::numbers::pi / nodes;
    const double t = series.scale * std::tan(theta / 2);
    const double f = (series.scale * series.scale + t * t) * std::exp(-t * t);
    for (int n = 0; n < terms; ++n) {
      series.a[n] += f * std::cos((n + 1) * theta) / (2 * nodes);
    }
  }
  return series;
}

// Re of i·z·(z² - 5/2)/(√π·(z⁴ - 3z² + 3/4)), as a ratio of real polynomials in x².
double convergent(double x, double y) {
  const double u = x * x;
  const double v = y * y;
  const double p0 = ((v + 5.5) * v + 8.25) * v + 1.875;
  const double p1 = (3 * v + 1) * v + 5.25;
  const double p2 = 3 * v - 4.5;
  const double root = (v + 3) * v + 0.75;
  const double q1 = ((4 * v + 6) * v + 9) * v - 4.5;
  const double q2 = (6 * v - 6) * v + 10.5;
  const double q3 = 4 * v - 6;
  return y * inv_sqrtpi * (((u + p2) * u + p1) * u + p0) /
         ((((u + q3) * u + q2) * u + q1) * u + root * root);
}

// w = (2·p(Z)·r + 1/√π)·r, where r = 1/(L - iz) and Z = (L + iz)·r = 2L·r - 1. The coefficients of
// p are real, so dividing it by the real quadratic with root Z halves the work of Horner's rule.
// The loop over the points is the inner one, which gives the processor independent chains.
void weideman(const Series& series, const double* x, auto y, auto count, double* out) {
  double r_re[block], r_im[block], trace[block], norm[block], last[block], before[block];
  const double diameter = 2 * series.scale;
  for (std::size_t i = 0; i < count; ++i) {
    const double height = series.scale + y(i);
    const double inverse = 1 / (height * height + x[i] * x[i]);
    r_re[i] = height * inverse;
    r_im[i] = x[i] * inverse;
    trace[i] = 2 * diameter * r_re[i] - 2;
    norm[i] = 1 - 2 * diameter * y(i) * inverse;
    before[i] = series.a[terms - 1];
    last[i] = series.a[terms - 2] + trace[i] * before[i];
  }
  for (int n = terms - 3; n > 1; n -= 2) {
    for (std::size_t i = 0; i < count; ++i) {
      before[i] = series.a[n] - norm[i] * before[i] + trace[i] * last[i];
      last[i] = series.a[n - 1] - norm[i] * last[i] + trace[i] * before[i];
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double slope = series.a[1] - norm[i] * before[i] + trace[i] * last[i];
    const double p_re = series.a[0] - norm[i] * last[i] + slope * trace[i] / 2;
    const double p_im = slope * diameter * r_im[i];
    out[i] = 2 * p_re * (r_re[i] * r_re[i] - r_im[i] * r_im[i]) +
             (inv_sqrtpi - 4 * p_im * r_im[i]) * r_re[i];
  }
}

void evaluate(const double* x, auto y, std::size_t count, double* out) {
  static const Series series = make_series();
  const auto evaluate_block = [&](std::size_t start, auto size) {
    const double* __restrict const xs = x + start;
    double* __restrict const results = out + start;
    const auto ys = [=](std::size_t i) { return y(start + i); };
    double nearest = 2 * border;
    for (std::size_t i = 0; i < size; ++i) {
      nearest = std::fmin(nearest, std::fabs(xs[i]) + ys(i));
    }
    if (nearest > border) {
      for (std::size_t i = 0; i < size; ++i) {
        results[i] = convergent(xs[i], ys(i));
      }
    } else {
      weideman(series, xs, ys, size, results);
    }
  };
  std::size_t start = 0;
  for (; start + block <= count; start += block) {
    evaluate_block(start, std::integral_constant<std::size_t, block>());
  }
  if (start < count) {
    evaluate_block(start, count - start);
  }
}

} // namespace

[[gnu::flatten]] void humlicek_weideman(const double* x, std::size_t count, double y, double* out) {
  evaluate(
      x, [y](std::size_t) { return y; }, count, out);
}

[[gnu::flatten]] void humlicek_weideman_varying_y(const double* x, const double* y,
                                                  std::size_t count, double* out) {
  evaluate(
      x, [y](std::size_t i) { return y[i]; }, count, out);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
