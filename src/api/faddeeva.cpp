#include "src/api/checks.hpp"
#include "src/backends/backend.hpp"

#include <simdvoigt/faddeeva.hpp>

namespace simdvoigt {
namespace {
constexpr Check faddeeva_check("faddeeva_batch");
}

void faddeeva_batch(std::span<const double> x, double y, std::span<double> re, std::span<double> im,
                    Accuracy accuracy) {
  faddeeva_check.output("x", x, "re", re);
  faddeeva_check.output("x", x, "im", im);
  faddeeva_check.apart("re", re, "im", im);
  kernels(accuracy).faddeeva(x.data(), x.size(), y, re.data(), im.data());
}

void faddeeva_batch(std::span<const double> x, std::span<const double> y, std::span<double> re,
                    std::span<double> im, Accuracy accuracy) {
  faddeeva_check.output("x", x, "re", re);
  faddeeva_check.output("x", x, "im", im);
  faddeeva_check.output("y", y, "re", re);
  faddeeva_check.output("y", y, "im", im);
  faddeeva_check.apart("re", re, "im", im);
  kernels(accuracy).faddeeva_varying_y(x.data(), y.data(), x.size(), re.data(), im.data());
}

void faddeeva_batch(std::span<const std::complex<double>> z, std::span<std::complex<double>> w,
                    Accuracy accuracy) {
  faddeeva_check.output("z", z, "w", w);
  // The standard lays out a complex number as its two parts.
  kernels(accuracy).faddeeva_of_pairs(reinterpret_cast<const double*>(z.data()), z.size(),
                                      reinterpret_cast<double*>(w.data()));
}

std::complex<double> faddeeva(std::complex<double> z, Accuracy accuracy) {
  double w[2];
  kernels(accuracy).faddeeva_point(z.real(), z.imag(), w);
  return {w[0], w[1]};
}

} // namespace simdvoigt
