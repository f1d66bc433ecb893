#include "src/api/checks.hpp"
#include "src/backends/backend.hpp"

#include <simdvoigt/faddeeva.hpp>

namespace simdvoigt {
namespace {
constexpr Check faddeeva("faddeeva_batch");
}

void faddeeva_batch(std::span<const double> x, double y, std::span<double> re, std::span<double> im,
                    Accuracy accuracy) {
  faddeeva.output("x", x, "re", re);
  faddeeva.output("x", x, "im", im);
  faddeeva.apart("re", re, "im", im);
  kernels(accuracy).faddeeva(x.data(), x.size(), y, re.data(), im.data());
}

void faddeeva_batch(std::span<const std::complex<double>> z, std::span<std::complex<double>> w,
                    Accuracy accuracy) {
  faddeeva.output("z", z, "w", w);
  // The standard lays out a complex number as its two parts.
  kernels(accuracy).faddeeva_of_pairs(reinterpret_cast<const double*>(z.data()), z.size(),
                                      reinterpret_cast<double*>(w.data()));
}

} // namespace simdvoigt
