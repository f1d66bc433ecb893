#include "bench/host_loops.hpp"

#include <simdvoigt/simdvoigt.h>

#include <cmath>
#include <complex>

namespace bench {
namespace {

// The four regions of J. Humlíček, JQSRT 27, 437 (1982).
double w4(double x, double y) {
  const std::complex<double> t(y, -x);
  const double s = std::fabs(x) + y;
  if (s >= 15) {
    return (t * 0.5641896 / (0.5 + t * t)).real();
  }
  const std::complex<double> u = t * t;
  if (s >= 5.5) {
    return (t * (1.410474 + u * 0.5641896) / (0.75 + u * (3.0 + u))).real();
  }
  if (y >= 0.195 * std::fabs(x) - 0.176) {
    const auto above = 16.4955 + t * (20.20933 + t * (11.96482 + t * (3.778987 + t * 0.5642236)));
    const auto below =
        16.4955 + t * (38.82363 + t * (39.27121 + t * (21.69274 + t * (6.699398 + t))));
    return (above / below).real();
  }
  const auto above =
      36183.31 -
      u * (3321.9905 -
           u * (1540.787 - u * (219.0313 - u * (35.76683 - u * (1.320522 - u * 0.56419)))));
  const auto below =
      32066.6 -
      u * (24322.84 -
           u * (9022.228 - u * (2186.181 - u * (364.2191 - u * (61.57037 - u * (1.841439 - u))))));
  return std::exp(u.real()) * std::cos(u.imag()) - (t * above / below).real();
}

} // namespace

void loop_over_v(const double* x, const double* y, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; ++i) {
    out[i] = simdvoigt_v(x[i], y[i]);
  }
}

void loop_over_w4(const double* x, const double* y, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; ++i) {
    out[i] = w4(x[i], y[i]);
  }
}

} // namespace bench
