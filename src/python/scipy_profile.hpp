// The unit-area profile, with the arguments and the special cases of scipy.special.voigt_profile.
#pragma once

#include "kernels/lines/limits.hpp"
#include "src/python/strided.hpp"

#include <simdvoigt/lines.hpp>

#include <numbers>

namespace simdvoigt::python {

struct ProfileRules {
  Accuracy accuracy;
  // Whether a negative width gives the formula's value, as in SciPy, or else NaN.
  bool signed_widths = false;
};

inline constexpr ProfileRules scipy_rules = {.accuracy = Accuracy::precise, .signed_widths = true};

// hwhm_from_sigma, for any widths and without throwing. So the line is not always valid.
constexpr Line line_of(double sigma, double gamma) {
  return {0, 1, sigma * (std::numbers::sqrt2 * sqrt_ln2), gamma};
}

// Calls one_line(begin, x, sigma, gamma) for each run of points with equal widths. The points
// between runs go to many_lines in blocks, with a pointer to each width.
void for_each_run(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                  auto one_line, auto many_lines) {
  // A shorter run does not repay a call of its own.
  constexpr std::size_t shortest_run = 64;
  for (std::size_t begin = 0, size = 0; begin < x.size(); begin += size) {
    size = end_of_run(begin, x.size(), sigma, gamma) - begin;
    if (size >= shortest_run || begin + size == x.size()) {
      one_line(begin, x.subspan(begin, size), sigma[begin], gamma[begin]);
    } else {
      size = std::min(block_size, x.size() - begin);
      double copies[block_size]; // One width varies, so only the other can be a scalar.
      many_lines(begin, x.subspan(begin, size), sigma.spread(begin, size, copies),
                 gamma.spread(begin, size, copies));
    }
  }
}

// `out` may be any of the inputs.
void scipy_profile(std::span<const double> x, Parameter<double> sigma, Parameter<double> gamma,
                   std::span<double> out, ProfileRules rules);

// One point, with the same bits.
double scipy_profile(double x, double sigma, double gamma, ProfileRules rules);

} // namespace simdvoigt::python
