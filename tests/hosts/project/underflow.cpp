// The error bounds hold down to the values of V that docs/accuracy.md gives for flush-to-zero.
#include <simdvoigt/voigt.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <vector>

namespace {

// For x ≥ 20 and y ≤ 1e-20, V is the Gaussian plus y times an asymptotic series. A long double
// holds these magnitudes as normal numbers.
long double exact(long double x, long double y) {
  long double sum = 0;
  long double term = 1 / (x * x);
  for (int k = 1; k <= 12; ++k) {
    sum += term;
    term *= (k + 0.5L) / (x * x);
  }
  return std::exp(-x * x) + y * sum * std::numbers::inv_sqrtpi_v<long double>;
}

// The worst error over the Gaussian's last decades and over the wings, relative to V or to `floor`
// if that is larger. y is 0, then each power of 2 from 2^lowest.
template <class T> double worst_error(int lowest, long double floor, auto evaluate) {
  std::vector<T> x(1000);
  for (int i = 0; i < 1000; ++i) {
    x[i] = static_cast<T>(i < 800 ? 20 + i / 100.0 : 28 * std::pow(1.4, i - 800));
  }
  std::vector<T> v(x.size());
  long double worst = 0;
  for (int exponent = lowest - 1; exponent < -67; ++exponent) {
    const long double y = exponent < lowest ? 0 : std::ldexp(1.0L, exponent);
    evaluate(x, static_cast<T>(y), v);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const long double want = exact(x[i], y);
      worst = std::max(worst, std::fabs(v[i] - want) / std::max(want, floor));
    }
  }
  return static_cast<double>(worst);
}

} // namespace

int main() {
  using simdvoigt::Accuracy;
  const auto in_double = [](Accuracy accuracy, long double floor) {
    return worst_error<double>(-1074, floor, [=](auto& x, double y, auto& v) {
      simdvoigt::voigt_batch(x, y, v, accuracy);
    });
  };
  const double standard = in_double(Accuracy::standard, 1e-300L);
  const double precise = in_double(Accuracy::precise, 1e-294L);
  const double single = worst_error<float>(
      -149, 1e-32L, [](auto& x, float y, auto& v) { simdvoigt::voigt_batch(x, y, v); });
  std::printf("standard %.2g, precise %.2g, float %.2g\n", standard, precise, single);
  return standard <= 1e-6 && precise <= 1e-13 && single <= 5e-6 ? 0 : 1;
}
