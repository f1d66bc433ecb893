#include "src/python/scipy_profile.hpp"

#include "src/shapes/voigt.hpp"

#include <simdvoigt/faddeeva.hpp>

#include <functional>
#include <limits>
#include <numbers>

namespace simdvoigt::python {
namespace {

using std::numbers::sqrt2;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

// Whether the profile is just V scaled as profile_batch scales it.
bool is_plain(double x, const Line& line) {
  return line.doppler_hwhm >= 0 && line.lorentz_hwhm >= 0 && is_ordinary(line) &&
         std::fabs(x) <= largest_plain_offset;
}

// The value for widths that make no valid line.
double limit(double x, double sigma, double gamma) {
  if (std::isnan(x) || !(sigma >= 0 && gamma >= 0)) {
    return nan;
  }
  if (sigma == 0 && gamma == 0) {
    return x == 0 ? infinity : 0;
  }
  // The line is infinitely wide. SciPy gives NaN where it divides one infinity by another.
  const bool undefined = std::isinf(sigma) ? std::isinf(x) || std::isinf(gamma) : sigma == 0;
  return undefined ? nan : 0;
}

// Widths of opposite signs put z = (x + iγ)/(σ√2) below the real axis. There exp(-z²) magnifies the
// rounding of z, so z is rounded as SciPy rounds it.
void below_the_axis(std::span<const double> x, double sigma, double gamma, std::span<double> out) {
  double im[block_size];
  for (std::size_t start = 0; start < x.size(); start += block_size) {
    const std::size_t size = std::min(block_size, x.size() - start);
    const std::span<double> re = out.subspan(start, size);
    std::ranges::transform(x.subspan(start, size), re.begin(),
                           [=](double at) { return at / sigma * (sqrt2 / 2); });
    faddeeva_batch(re, gamma / sigma * (sqrt2 / 2), re, {im, size}, Accuracy::precise);
    for (double& value : re) {
      // At an infinite x, SciPy's w is +0. The sum makes that of -0.
      value = (value + 0.0) / sigma * (std::numbers::inv_sqrtpi / sqrt2);
    }
  }
}

void one_line(std::span<const double> x, double sigma, double gamma, std::span<double> out,
              ProfileRules rules) {
  const Line line = line_of(sigma, gamma);
  if (is_valid(line)) {
    profile_batch(x, line, out, rules.accuracy);
  } else if (!rules.signed_widths || !(sigma < 0 || gamma < 0)) {
    std::ranges::transform(x, out.begin(), [=](double at) { return limit(at, sigma, gamma); });
  } else if (sigma <= 0 && gamma <= 0) {
    one_line(x, std::fabs(sigma), std::fabs(gamma), out, rules);
    std::ranges::transform(out, out.begin(), std::negate());
  } else {
    below_the_axis(x, sigma, gamma, out);
  }
}

// At most block_size points, each with a line of its own.
void many_lines(std::span<const double> x, const double* sigma, const double* gamma, double* out,
                ProfileRules rules) {
  const std::size_t size = x.size();
  alignas(64) double v[block_size];
  alignas(64) double y[block_size];
  alignas(64) double scale[block_size];
  const bool all_plain = backend().scale_points(x.data(), sigma, gamma, size, {v, y, scale});
  voigt_batch({v, size}, {y, size}, {v, size}, rules.accuracy);
  if (all_plain) [[likely]] {
    std::transform(v, v + size, scale, out, std::multiplies());
    return;
  }
  for (std::size_t i = 0; i < size; ++i) {
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): scale_points wrote it.
    if (scale[i] > 0) [[likely]] {
      out[i] = v[i] * scale[i];
    } else {
      out[i] = scipy_profile(x[i], sigma[i], gamma[i], rules);
    }
  }
}

} // namespace

double scipy_profile(double x, double sigma, double gamma, ProfileRules rules) {
  const Line line = line_of(sigma, gamma);
  if (is_plain(x, line)) {
    const ScaledLine unit = scaled(line);
    return voigt(x * unit.per_unit, unit.y, rules.accuracy) * unit.scale;
  }
  one_line({&x, 1}, sigma, gamma, {&x, 1}, rules);
  return x;
}

void scipy_profile(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                   std::span<double> out, ProfileRules rules) {
  if (x.size() == 1) {
    out[0] = scipy_profile(x[0], sigma[0], gamma[0], rules);
    return;
  }
  for_each_run(
      x, sigma, gamma,
      [&](std::size_t begin, std::span<const double> run, auto... widths) {
        one_line(run, widths..., out.subspan(begin, run.size()), rules);
      },
      [&](std::size_t begin, auto... lines) { many_lines(lines..., &out[begin], rules); });
}

} // namespace simdvoigt::python
