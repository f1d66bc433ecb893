#include "src/python/profile_gradient.hpp"

#include "src/python/scipy_profile.hpp"
#include "src/shapes/voigt_slopes.hpp"

#include <limits>

namespace simdvoigt::python {
namespace {

// A step in x is the opposite one in the centre.
Slopes<double> rates_of(double sigma, double gamma, SlopeRules rules) {
  const double unit = rules.times_width ? std::max(sigma, gamma) : 1;
  return {-unit, line_of(unit, 0).doppler_hwhm, unit};
}

Slopes<double*> from(const Slopes<double*>& out, std::size_t i) {
  return {out.center + i, out.doppler + i, out.lorentz + i};
}

void slopes_of_one_line(std::span<const double> x, double sigma, double gamma,
                        const Slopes<double*>& out, SlopeRules rules) {
  if (const Line line = line_of(sigma, gamma); is_valid(line)) {
    voigt_slopes(line, rates_of(sigma, gamma, rules), x.data(), x.size(), out,
                 derivative_kernels(rules.accuracy));
    return;
  }
  // The profile is then 0, infinite or NaN. A line of no width grows a wing with gamma.
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double at = x[i];
    const bool flat = scipy_profile(at, sigma, gamma, {rules.accuracy}) == 0;
    out.center[i] = out.doppler[i] = out.lorentz[i] =
        flat ? 0 : std::numeric_limits<double>::quiet_NaN();
    if (flat && sigma == 0 && gamma == 0 && !rules.times_width) {
      out.lorentz[i] = std::numbers::inv_pi / at / at;
    }
  }
}

// At most block_size points, each with a line of its own.
void slopes_of_many_lines(std::span<const double> x, const double* sigma, const double* gamma,
                          const Slopes<double*>& out, SlopeRules rules) {
  static_assert(block_size <= most_varying_slopes);
  const std::size_t size = x.size();
  // The first two hold x and y until the kernel's results replace them.
  double parts[3][block_size];
  Slopes<double> factors[block_size];
  bool plain[block_size];
  for (std::size_t i = 0; i < size; ++i) {
    const Line line = line_of(sigma[i], gamma[i]);
    const ScaledLine unit = scaled(line);
    const double scaled_x = x[i] * unit.per_unit;
    plain[i] = sigma[i] >= 0 && gamma[i] >= 0 && has_ordinary_slopes(line) &&
               std::fabs(scaled_x) < largest_slope_x / 2;
    parts[0][i] = plain[i] ? scaled_x : 0;
    parts[1][i] = plain[i] ? std::fabs(unit.y) : largest_y;
    factors[i] = slope_factors(line, unit, rates_of(sigma[i], gamma[i], rules));
  }
  derivative_kernels(rules.accuracy)
      .varying_slopes(parts[0], parts[1], size, {parts[0], parts[1], parts[2]});
  for (std::size_t i = 0; i < size; ++i) {
    if (plain[i]) [[likely]] {
      out.center[i] = factors[i].center * parts[0][i];
      out.doppler[i] = factors[i].doppler * parts[1][i];
      out.lorentz[i] = factors[i].lorentz * parts[2][i];
    } else {
      slopes_of_one_line(x.subspan(i, 1), sigma[i], gamma[i], from(out, i), rules);
    }
  }
}

} // namespace

void profile_slopes(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                    const std::array<std::span<double>, 3>& out, SlopeRules rules) {
  const Slopes<double*> all = {out[0].data(), out[1].data(), out[2].data()};
  for_each_run(
      x, sigma, gamma,
      [&](std::size_t begin, auto... line) {
        slopes_of_one_line(line..., from(all, begin), rules);
      },
      [&](std::size_t begin, auto... lines) {
        slopes_of_many_lines(lines..., from(all, begin), rules);
      });
}

void profile_gradient(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                      const std::array<std::span<double>, 4>& out, Accuracy accuracy) {
  const double* const values = out[0].data();
  if (values != x.data() && values != sigma.values.data() && values != gamma.values.data()) {
    scipy_profile(x, sigma, gamma, out[0], {accuracy});
    profile_slopes(x, sigma, gamma, {out[1], out[2], out[3]}, {accuracy});
    return;
  }
  // The values wait on the stack until the slopes have read the input that they replace.
  double waiting[block_size];
  for (std::size_t start = 0; start < x.size(); start += block_size) {
    const std::size_t size = std::min(block_size, x.size() - start);
    const auto part = [=](auto array) { return array.subspan(start, size); };
    profile_gradient(part(x), sigma.part(start, size), gamma.part(start, size),
                     {std::span(waiting, size), part(out[1]), part(out[2]), part(out[3])},
                     accuracy);
    std::copy_n(waiting, size, &out[0][start]);
  }
}

} // namespace simdvoigt::python
