// Regions VI and VII of the paper's Table 1: bivariate polynomials in t = c/(x² + c) and y.
//
// The core is cut into bands of y alone, so no lane looks up a table of its own. Given y, each
// polynomial collapses to one in t:
//
//   V = t·p(t)    Im w = x·t·p(t)    ∂V/∂x = x·t·p(t)    ∂V/∂y = t·p(t)
//
// In the lowest bands V spans too many decades for that. There V = exp(-x²) + y·t·p(t), and
// ∂V/∂x = x·(y·t·p(t) - 2·exp(-x²)).
#pragma once

#include "kernels/lanes/reciprocal.hpp"
#include "kernels/regions/components.hpp"
#include "kernels/regions/core_bands.hpp"
#include "kernels/regions/gaussian.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// t/c. The tables hold the factor c.
template <class Tier, class V> V core_variable(V x) {
  return reciprocal_beside_work<Tier>(fma(x, x, V(Tier::core_scale)));
}

// The formulas above. p(component, t - t_center) gives a polynomial's value.
template <class Tier, Quantity quantity, class V>
Components<quantity, V> core_formulas(const auto& band, V x, V y, V t_over_c, auto p) {
  const V tau = fma(t_over_c, V(Tier::core_scale), V(-band.t_center));
  Components<quantity, V> w;
  for_each_component<quantity>(
      [&](auto component) { w[component] = t_over_c * p(component, tau); });
  if (band.adds_gaussian) {
    const V g = gaussian<Tier>(x);
    w[real] = fma(y, w[real], g);
    if constexpr (quantity == Quantity::gradient) {
      w[d_dx] = fnma(V(2.0), g, y * w[d_dx]);
    }
  }
  if constexpr (quantity != Quantity::voigt) {
    constexpr Component odd = quantity == Quantity::faddeeva ? imag : d_dx;
    w[odd] = w[odd] * x;
  }
  return w;
}

// Code of its own for each band is faster, but only the short fits of V repay its compile time.
template <class Tier, Quantity quantity>
inline constexpr bool unrolls = quantity == Quantity::voigt && !is_precise<Tier>;

template <class Tier, class Bands = std::make_integer_sequence<int, band_count<Tier>>>
class UnrolledCore;

template <class Tier, int... bands> class UnrolledCore<Tier, std::integer_sequence<int, bands...>> {
  using T = typename Tier::Real;

  template <int band> [[gnu::flatten]] static void collapse_band(T y, T* out) {
    collapse<Tier, 1>(UnrolledFit<Tier, band>{}, y - Tier::bands[band].y_center, out);
  }

  template <int band> [[gnu::flatten]] static T point_in_band(T x, T y) {
    const T t_over_c = core_variable<Tier>(x);
    alignas(32) Collapsed<Tier> coefficients;
    collapse_band<band>(y, coefficients);
    return core_formulas<Tier, Quantity::voigt>(
        Tier::bands[band], x, y, t_over_c, [&](Component, T tau) {
          return polynomial(coefficients, UnrolledFit<Tier, band>::last_pair(), tau);
        })[real];
  }

  template <Quantity quantity, int band, class V>
  static Components<quantity, V> lanes_in_band(const V& x, const V& y, const V& t_over_c) {
    const V eta = y - V(Tier::bands[band].y_center);
    return core_formulas<Tier, quantity>(
        Tier::bands[band], x, y, t_over_c, [&](auto component, V tau) {
          return fit_in_lanes<Tier>(UnrolledFit<Tier, band, decltype(component)::value>{}, eta,
                                    tau);
        });
  }

public:
  static constexpr void (*collapsed[])(T y, T* out) = {collapse_band<bands>...};
  static constexpr T (*at_point[])(T x, T y) = {point_in_band<bands>...};

  // This becomes a switch. A call would send every vector in use through memory.
  template <Quantity quantity, class V>
  static Components<quantity, V> in_lanes(int band, const V& x, const V& y, const V& t_over_c) {
    Components<quantity, V> w;
    (void)((band == bands && (w = lanes_in_band<quantity, bands>(x, y, t_over_c), true)) || ...);
    return w;
  }
};

// For one y, which lies above the strip and within the core.
template <class Tier, Quantity quantity> class ChebyshevCore {
  using T = typename Tier::Real;

public:
  explicit ChebyshevCore(T y) : ChebyshevCore(y, band_index<Tier>(y)) {}

  template <class V> Components<quantity, V> operator()(V x) const {
    return (*this)(x, core_variable<Tier>(x));
  }

  template <class V> Components<quantity, V> operator()(V x, V t_over_c) const {
    return core_formulas<Tier, quantity>(
        band_, x, V(y_), t_over_c, [&](Component component, V tau) {
          return polynomial(coefficients_[component], AnyFit{band_.fits[component]}.last_pair(),
                            tau);
        });
  }

private:
  ChebyshevCore(T y, int band) : band_(Tier::bands[band]), y_(y) {
    if constexpr (unrolls<Tier, quantity>) {
      UnrolledCore<Tier>::collapsed[band](y, coefficients_[real]);
    } else {
      for_each_component<quantity>([&](Component component) {
        collapse<Tier, 2>(AnyFit{band_.fits[component]}, y - band_.y_center,
                          coefficients_[component]);
      });
    }
  }

  const tables::Band<T>& band_;
  T y_;
  Collapsed<Tier> coefficients_[quantity == Quantity::voigt ? 1 : component_count];
};

template <class Tier, Quantity quantity, class T> Components<quantity, T> core_at_point(T x, T y) {
  if constexpr (unrolls<Tier, quantity>) {
    return {{UnrolledCore<Tier>::at_point[band_index<Tier>(y)](x, y)}};
  } else {
    return ChebyshevCore<Tier, quantity>(y)(x);
  }
}

// With a y in each lane. Lanes outside the band get finite nonsense, if they lie within the core.
template <class Tier, Quantity quantity, class V>
Components<quantity, V> core_in_lanes(int index, const V& x, const V& y, const V& t_over_c) {
  // Here the other components repay unrolling too, where the vectors are wide.
  if constexpr (unrolls < Tier, divides ? quantity : Quantity::voigt >) {
    return UnrolledCore<Tier>::template in_lanes<quantity>(index, x, y, t_over_c);
  } else {
    const auto& band = Tier::bands[index];
    const V eta = y - V(band.y_center);
    return core_formulas<Tier, quantity>(band, x, y, t_over_c, [&](Component component, V tau) {
      return fit_in_lanes<Tier>(AnyFit{band.fits[component]}, eta, tau);
    });
  }
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
