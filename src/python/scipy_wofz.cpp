#include "src/python/scipy_wofz.hpp"

#include <simdvoigt/faddeeva.hpp>

#include <algorithm>
#include <cmath>

namespace simdvoigt::python {

void scipy_wofz_point(double x, double y, double* w) noexcept {
  faddeeva_batch({&x, 1}, y, {w, 1}, {w + 1, 1}, Accuracy::precise);
  // On the imaginary axis SciPy's w is real, even where y is NaN.
  if (x == 0) {
    w[1] = x;
  } else if (std::isinf(x) && std::isfinite(y)) {
    w[0] = 0;
    w[1] = std::copysign(0.0, x);
  }
}

void scipy_wofz(std::span<const std::complex<double>> z, std::span<std::complex<double>> w) {
  const auto differs = [](std::complex<double> at) {
    return !std::isfinite(at.real() + at.imag());
  };
  for (std::size_t begin = 0; begin < z.size(); ++begin) {
    const auto rest = z.subspan(begin);
    const std::size_t size = std::ranges::find_if(rest, differs) - rest.begin();
    faddeeva_batch(rest.first(size), w.subspan(begin, size), Accuracy::precise);
    begin += size;
    if (begin < z.size()) {
      scipy_wofz_point(z[begin].real(), z[begin].imag(), reinterpret_cast<double*>(&w[begin]));
    }
  }
}

} // namespace simdvoigt::python
