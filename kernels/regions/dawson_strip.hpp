// The strip beside the real axis (note 2 of the paper's Table 1, and its Eq. 4), where
//
//   w = exp(-z²) + (2i/√π)·(d₀ + d₁·iy + ...),   d₀ = Daw(x),   d₁ = 1 - 2x·d₀.
//
// The strip is so thin that the first order in y is enough. d₁ and its derivative cancel for large
// x, so each dₙ has a polynomial of its own, in t = c/(x² + c).
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lanes/reciprocal.hpp"
#include "kernels/regions/components.hpp"
#include "kernels/regions/gaussian.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// The |z|² inside which no convergent holds. The convergents lack exp(-x²), which outweighs the
// wing y/(√π·x²) the farther out the smaller y is; above the strip this is the core's border.
template <class Tier, class Y> Y inner_edge(Y y) {
  using T = typename Tier::Real;
  // Moving the exponent of the shifted y into the lowest bits of this number converts it to
  // floating point.
  constexpr T carrier = power_of_two<T>(fraction_bits<T>);
  const Y carried = on_bits(y, [mask = std::bit_cast<BitsOf<T>>(carrier)](auto bits) {
    using Bits = decltype(bits);
    return ((bits + Bits(BitsOf<T>{Tier::height_shift})) >> fraction_bits<T>) | Bits(mask);
  });
  constexpr T carried_zero = carrier + exponent_bias<T>;
  const Y exponent = carried - Y(carried_zero);
  const Y edge = fnma(exponent, Y(Tier::edge_slope), Y(Tier::edge_offset));
  return max(min(edge, Y(Tier::last_edge)), Y(Tier::borders[std::size(Tier::borders) - 1]));
}

template <class Tier, Quantity quantity, class V> Components<quantity, V> dawson_series(V x, V y) {
  const V t = V(Tier::strip_scale) * reciprocal_beside_work<Tier>(fma(x, x, V(Tier::strip_scale)));
  const V tau = t - V(Tier::strip.t_center);
  const auto fitted = [&](Component component) {
    const auto& fit = Tier::strip.fits[component];
    return t * polynomial(Tier::coefficients + fit.offset, fit.t_terms / 2 - 1, tau);
  };
  const V g = gaussian<Tier>(x);
  Components<quantity, V> w;
  w[real] = fma(y, fitted(real), g);
  if constexpr (quantity == Quantity::faddeeva) {
    w[imag] = x * fnma(y + y, g, fitted(imag));
  } else if constexpr (quantity == Quantity::gradient) {
    w[d_dx] = x * fnma(V(2.0), g, y * fitted(d_dx));
    w[d_dy] = fma(y * fma(x * x, V(-4.0), V(2.0)), g, fitted(d_dy));
  }
  return w;
}

// Set by the build option `strips`.
inline constexpr bool scalar_strips = SIMDVOIGT_SCALAR_STRIPS;

template <class Tier, Quantity quantity, class Y> class DawsonStrip {
  using T = typename Tier::Real;

public:
  explicit DawsonStrip(Y y) : y_(y) {}

  template <class V> Components<quantity, V> operator()(V x) const {
    if constexpr (scalar_strips) {
      T xs[width<V>];
      T ys[width<V>];
      T parts[component_count][width<V>];
      store(xs, x);
      store(ys, V(y_));
      for (std::size_t lane = 0; lane < width<V>; ++lane) {
        const Components<quantity, T> point = scalar_fallback(xs[lane], ys[lane]);
        for_each_component<quantity>(
            [&](Component component) { parts[component][lane] = point[component]; });
      }
      Components<quantity, V> w;
      for_each_component<quantity>(
          [&](Component component) { w[component] = load<V>(parts[component]); });
      return w;
    } else {
      return dawson_series<Tier, quantity>(x, V(y_));
    }
  }

private:
  [[gnu::noinline]] static Components<quantity, T> scalar_fallback(T x, T y) {
    return dawson_series<Tier, quantity>(x, y);
  }

  Y y_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
