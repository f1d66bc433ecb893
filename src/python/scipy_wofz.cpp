#include "src/python/scipy_wofz.hpp"

#include <simdvoigt/simdvoigt.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace simdvoigt::python {
namespace {

// Enough to repay a call's set-up. Both parts, and a stretch of z or w, fit the first-level cache.
constexpr std::size_t stretch = 1024;

// Writes w if all of z is finite and has one imaginary part, and tells whether it did. The
// check costs little beside the copy of the real parts.
bool along_one_line(std::span<const Complex> z, std::span<Complex> w) {
  const double y = z.front().imag();
  if (y != z.back().imag()) {
    return false;
  }
  alignas(64) double re[stretch];
  alignas(64) double im[stretch];
  // Each difference is +0 for a point of the line. Bits, since GCC keeps comparisons out of lanes.
  std::uint64_t differences = 0;
  const auto* const parts = reinterpret_cast<const double*>(z.data());
  for (std::size_t i = 0; i < z.size(); ++i) {
    re[i] = parts[2 * i];
    // NOLINTNEXTLINE(misc-redundant-expression): it is NaN unless re[i] is finite.
    differences |= std::bit_cast<std::uint64_t>((re[i] - re[i]) + (parts[2 * i + 1] - y));
  }
  if (differences != 0) {
    return false;
  }
  faddeeva_batch({re, z.size()}, y, {re, z.size()}, {im, z.size()}, Accuracy::precise);
  auto* const results = reinterpret_cast<double*>(w.data());
  for (std::size_t i = 0; i < z.size(); ++i) {
    results[2 * i] = re[i];
    results[2 * i + 1] = im[i];
  }
  return true;
}

bool is_all_finite(std::span<const Complex> z) {
  std::uint64_t differences = 0;
  for (const double part : std::span(reinterpret_cast<const double*>(z.data()), 2 * z.size())) {
    // NOLINTNEXTLINE(misc-redundant-expression): it is +0 for a finite part, and otherwise NaN.
    differences |= std::bit_cast<std::uint64_t>(part - part);
  }
  return differences == 0;
}

void with_special_cases(std::span<const Complex> z, std::span<Complex> w) {
  if (is_all_finite(z)) [[likely]] {
    faddeeva_batch(z, w, Accuracy::precise);
    return;
  }
  const auto is_finite = [](Complex at) { return std::isfinite(at.real() + at.imag()); };
  for (std::size_t begin = 0; begin < z.size(); ++begin) {
    const auto rest = z.subspan(begin);
    const std::size_t size = std::ranges::find_if_not(rest, is_finite) - rest.begin();
    faddeeva_batch(rest.first(size), w.subspan(begin, size), Accuracy::precise);
    begin += size;
    if (begin < z.size()) {
      scipy_wofz_point(z[begin].real(), z[begin].imag(), reinterpret_cast<double*>(&w[begin]));
    }
  }
}

} // namespace

void scipy_wofz(std::span<const Complex> z, std::span<Complex> w) {
  for (std::size_t start = 0; start < z.size(); start += stretch) {
    const std::size_t size = std::min(stretch, z.size() - start);
    if (!along_one_line(z.subspan(start, size), w.subspan(start, size))) {
      with_special_cases(z.subspan(start, size), w.subspan(start, size));
    }
  }
}

void scipy_wofz_point(double x, double y, double* w) noexcept {
  simdvoigt_w_precise(x, y, w);
  // On the imaginary axis SciPy's w is real, even where y is NaN.
  if (x == 0) {
    w[1] = x;
  } else if (std::isinf(x) && std::isfinite(y)) {
    w[0] = 0;
    w[1] = std::copysign(0.0, x);
  }
}

} // namespace simdvoigt::python
