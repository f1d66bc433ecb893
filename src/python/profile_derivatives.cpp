// In the core the derivatives follow from the precise w by its recurrence. That loses a factor of
// about 2|z|² at each step, so in the wings the series in σ/ζ is differentiated term by term.
#include "src/python/profile_derivatives.hpp"

#include <simdvoigt/faddeeva.hpp>

#include <cmath>
#include <limits>
#include <numbers>

namespace simdvoigt::python {
namespace {

using Complex = std::complex<double>;
using std::numbers::inv_sqrtpi;

// The |z|² at which the recurrence and the series have about the same error.
constexpr double core_border = 40;
constexpr int most_terms = 28;
constexpr int highest_order = 16;

// Derivatives of the orders n and n + 1.
struct Pair {
  Complex lower, upper;
};

// The operator * spends most of its time looking for infinities.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

// From f and f′ at z = ζ·per_unit to the derivatives in ζ of f·per_unit/√π. Both w and exp(-z²)
// obey f⁽ⁿ⁺¹⁾ = -2z·f⁽ⁿ⁾ - 2n·f⁽ⁿ⁻¹⁾.
Pair by_recurrence(Complex z, Pair f, double per_unit, int order) {
  double scale = per_unit * inv_sqrtpi;
  for (int n = 1; n <= order; ++n) {
    f = {f.upper, -2.0 * (times(z, f.upper) + static_cast<double>(n) * f.lower)};
    scale *= per_unit;
  }
  return {f.lower * scale, f.upper * scale * per_unit};
}

// F⁽ⁿ⁾ = -(i/π)·(-1/ζ)ⁿ⁺¹·Σ cₖ·(σ/ζ)²ᵏ, where cₖ = (2k + n)!/(2ᵏ·k!).
class WingSeries {
public:
  explicit WingSeries(int order) : order_(order) {
    double c = std::numbers::inv_pi;
    for (int n = 2; n <= order; ++n) {
      c *= n;
    }
    for (int k = 0; k < most_terms; ++k) {
      lower_[k] = c;
      upper_[k] = c * (2 * k + order + 1);
      c = upper_[k] * (2 * k + order + 2) / (2 * k + 2);
    }
  }

  Pair operator()(Complex zeta, double sigma) const {
    const double inverse_norm = 1 / std::norm(zeta);
    if (inverse_norm == 0) {
      return {};
    }
    const Complex step = -std::conj(zeta) * inverse_norm;
    const Complex square = times(step, step);
    const Complex ratio = square * (sigma * sigma);
    // Up to the fourth order, the first term that is left out is below 1e-10.
    const double size = sigma * sigma * inverse_norm;
    const int terms = size < 1e-5 ? 3 : size < 1e-3 ? 7 : most_terms;
    Pair sum = {lower_[terms - 1], upper_[terms - 1]};
    for (int k = terms - 2; k >= 0; --k) {
      sum = {times(sum.lower, ratio) + lower_[k], times(sum.upper, ratio) + upper_[k]};
    }
    Complex power = {step.imag(), -step.real()};
    for (int n = 0; n < order_; ++n) {
      power = times(power, step);
    }
    return {times(sum.lower, power), times(sum.upper, times(power, step))};
  }

private:
  int order_;
  double lower_[most_terms], upper_[most_terms];
};

// Near the real axis w is the series plus exp(-z²), which rules the real part if γ is tiny.
Pair in_wing(const WingSeries& series, Complex zeta, double sigma, int order) {
  const Pair sum = series(zeta, sigma);
  // exp(-z²) is below the series' error past the first x², unless y < 1e-9. It is 0 past the
  // second.
  const double last_x2 = zeta.imag() > 1e-9 * sigma ? 64 : 746;
  if (zeta.real() * zeta.real() >= 2 * last_x2 * sigma * sigma || zeta.imag() >= sigma) {
    return sum;
  }
  const double per_unit = 1 / (std::numbers::sqrt2 * sigma);
  const Complex z = zeta * per_unit;
  const Complex gaussian = std::exp(-times(z, z));
  const Pair tail = by_recurrence(z, {gaussian, -2.0 * times(z, gaussian)}, per_unit, order);
  return {sum.lower + tail.lower, sum.upper + tail.upper};
}

} // namespace

void profile_derivatives(std::span<const double> x, Parameter<double> sigma,
                         Parameter<double> gamma, double order,
                         const std::array<std::span<double>, 4>& out) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  const bool known_order = order >= 0 && order <= highest_order;
  const int n = known_order ? static_cast<int>(order) : 0;
  const WingSeries series(n);
  const auto store = [&](std::size_t i, Pair f) {
    out[0][i] = f.lower.real();
    out[1][i] = f.lower.imag();
    out[2][i] = f.upper.real();
    out[3][i] = f.upper.imag();
  };

  // Points of the core wait here for one call of w.
  constexpr std::size_t capacity = 128;
  Complex z[capacity];
  Complex w[capacity];
  double per_unit[capacity];
  std::size_t index[capacity];
  std::size_t waiting = 0;
  const auto finish_core = [&] {
    faddeeva_batch({z, waiting}, {w, waiting}, Accuracy::precise);
    for (std::size_t k = 0; k < waiting; ++k) {
      const Complex slope = Complex(0, 2 * inv_sqrtpi) - 2.0 * times(z[k], w[k]);
      store(index[k], by_recurrence(z[k], {w[k], slope}, per_unit[k], n));
    }
    waiting = 0;
  };

  for (std::size_t i = 0; i < x.size(); ++i) {
    const Complex zeta(x[i], gamma[i]);
    if (!(known_order && sigma[i] >= 0 && gamma[i] >= 0)) {
      store(i, {{nan, nan}, {nan, nan}});
    } else if (std::norm(zeta) < 2 * core_border * sigma[i] * sigma[i]) {
      per_unit[waiting] = 1 / (std::numbers::sqrt2 * sigma[i]);
      z[waiting] = zeta * per_unit[waiting];
      index[waiting] = i;
      if (++waiting == capacity) {
        finish_core();
      }
    } else {
      store(i, in_wing(series, zeta, sigma[i], n));
    }
  }
  finish_core();
}

} // namespace simdvoigt::python
