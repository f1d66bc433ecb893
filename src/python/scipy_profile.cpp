#include "src/python/scipy_profile.hpp"

#include "src/sum/line.hpp"

#include <limits>

namespace simdvoigt::python {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

// Takes any widths without throwing, so the line is not always valid.
Line line_of(double sigma, double gamma) {
  static const double hwhm_per_sigma = hwhm_from_sigma(1);
  return {
      .center = 0, .strength = 1, .doppler_hwhm = sigma * hwhm_per_sigma, .lorentz_hwhm = gamma};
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

void one_line(std::span<const double> x, double sigma, double gamma, std::span<double> out,
              Accuracy accuracy) {
  const Line line = line_of(sigma, gamma);
  if (is_valid(line)) {
    profile_batch(x, line, out, accuracy);
  } else {
    std::ranges::transform(x, out.begin(), [=](double at) { return limit(at, sigma, gamma); });
  }
}

// At most block_size points from `start`, each with a line of its own. They are scaled as
// profile_batch scales them, so the bits are the same.
void many_lines(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                std::span<double> out, std::size_t start, std::size_t size, Accuracy accuracy) {
  // Up to here, no ordinary line reaches the bare 1/distance² wing, which profile_batch treats
  // apart.
  constexpr double largest_x = 1e50;
  constexpr ScaledLine left_out{};
  double v[block_size];
  double y[block_size];
  double scale[block_size];
  for (std::size_t k = 0, i = start; k < size; ++k, ++i) {
    const Line line = line_of(sigma[i], gamma[i]);
    const bool plain = is_valid(line) && is_ordinary(line) && std::fabs(x[i]) <= largest_x;
    const ScaledLine unit = plain ? scaled(line) : left_out;
    v[k] = x[i] * unit.per_unit;
    y[k] = unit.y;
    scale[k] = unit.scale;
  }
  voigt_batch({v, size}, {y, size}, {v, size}, accuracy);
  for (std::size_t k = 0, i = start; k < size; ++k, ++i) {
    if (scale[k] != left_out.scale) {
      out[i] = v[k] * scale[k];
    } else {
      one_line(x.subspan(i, 1), sigma[i], gamma[i], out.subspan(i, 1), accuracy);
    }
  }
}

} // namespace

void scipy_profile(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                   std::span<double> out, Accuracy accuracy) {
  // A shorter run of equal widths does not repay a call of its own.
  constexpr std::size_t shortest_run = 16;
  std::size_t done = 0;
  for (std::size_t begin = 0, end = 0; begin < x.size(); begin = end) {
    end = end_of_run(begin, x.size(), sigma, gamma);
    if (end - begin < shortest_run && end < x.size()) {
      continue;
    }
    for (; done < begin; done += block_size) {
      many_lines(x, sigma, gamma, out, done, std::min(block_size, begin - done), accuracy);
    }
    one_line(x.subspan(begin, end - begin), sigma[begin], gamma[begin],
             out.subspan(begin, end - begin), accuracy);
    done = end;
  }
}

} // namespace simdvoigt::python
