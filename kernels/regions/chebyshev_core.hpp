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

#include "kernels/lanes/polynomial.hpp"
#include "kernels/lanes/reciprocal.hpp"
#include "kernels/regions/components.hpp"
#include "kernels/regions/gaussian.hpp"
#include "kernels/tables/layout.hpp"

#include <cstdlib>

namespace simdvoigt::SIMDVOIGT_TARGET {

// Once shifted, the bands' edges have at most three bits after the leading one. So the top bits of
// a shifted y give its band.
template <class Tier> class BandIndex {
  using T = typename Tier::Real;
  static constexpr int dropped_bits = fraction_bits<T> - 3;
  static constexpr BitsOf<T> key(T y) {
    return (std::bit_cast<BitsOf<T>>(y) + Tier::height_shift) >> dropped_bits;
  }
  static constexpr BitsOf<T> first = key(Tier::strip.y_end);
  static constexpr std::size_t last_band = std::size(Tier::bands) - 1;

  std::uint8_t table_[key(Tier::bands[last_band].y_end) - first + 1]{};

public:
  consteval BandIndex() {
    std::size_t band = 0;
    for (BitsOf<T> i = 0; i < std::size(table_); ++i) {
      const T y = std::bit_cast<T>(
          static_cast<BitsOf<T>>(((first + i) << dropped_bits) - Tier::height_shift));
      band += band < last_band && y == Tier::bands[band].y_end ? 1 : 0;
      table_[i] = static_cast<std::uint8_t>(band);
    }
    if (band != last_band) {
      std::abort(); // An edge has too many bits; this call stops the compilation.
    }
  }

  // For a y between the strip and the top of the core.
  int operator()(T y) const { return table_[key(y) - first]; }
};

template <class Tier> inline constexpr BandIndex<Tier> band_index;

template <class Tier, Quantity quantity, class Y> class ChebyshevCore {
  using T = typename Tier::Real;

public:
  // Every lane of y lies in `band`.
  ChebyshevCore(Y y, const tables::Band<T>& band) : band_(band) {
    const Y eta = y - Y(band.y_center);
    for_each_component<quantity>([&](Component component) {
      const bool times_y = band.adds_gaussian && (component == real || component == d_dx);
      collapse(band.fits[component], eta, (times_y ? y : Y(1.0)) * Y(Tier::core_scale),
               coefficients_[component]);
    });
  }

  template <class V> Components<quantity, V> operator()(V x) const {
    const V t_over_c = reciprocal<Tier>(fma(x, x, V(Tier::core_scale)));
    const V tau = fma(t_over_c, V(Tier::core_scale), V(-band_.t_center));
    Components<quantity, V> w;
    for_each_component<quantity>([&](Component component) {
      w[component] =
          t_over_c * polynomial(coefficients_[component], band_.fits[component].t_terms, tau);
    });
    if (band_.adds_gaussian) {
      const V g = gaussian<Tier>(x);
      w[real] = w[real] + g;
      if constexpr (quantity == Quantity::gradient) {
        w[d_dx] = fnma(V(2.0), g, w[d_dx]);
      }
    }
    if constexpr (quantity != Quantity::voigt) {
      constexpr Component odd = quantity == Quantity::faddeeva ? imag : d_dx;
      w[odd] = w[odd] * x;
    }
    return w;
  }

private:
  // With one y, the lanes hold neighbouring coefficients. With a y a lane, they hold the same one.
  static void collapse(const tables::Fit& fit, Y eta, Y factor, Y* out) {
    using V = Lanes<T>;
    constexpr bool one_y = std::same_as<Y, T>;
    const auto fetch = [](const T* from) { return one_y ? load<V>(from) : V(*from); };
    for (int k = 0; k < fit.t_terms; k += one_y ? static_cast<int>(width<V>) : 1) {
      const T* column = Tier::coefficients + fit.offset + k;
      V sum = fetch(column + (fit.y_terms - 1) * std::ptrdiff_t{fit.t_terms});
      for (std::ptrdiff_t j = fit.y_terms - 2; j >= 0; --j) {
        sum = fma(sum, V(eta), fetch(column + j * fit.t_terms));
      }
      if constexpr (one_y) {
        store(out + k, sum * V(factor));
      } else {
        out[k] = sum * factor;
      }
    }
  }

  static_assert(width<Lanes<T>> <= tables::widest_vector);
  static constexpr int capacity = Tier::most_terms + (std::same_as<Y, T> ? width<Lanes<T>> : 0);

  const tables::Band<T>& band_;
  Y coefficients_[quantity == Quantity::voigt ? 1 : component_count][capacity];
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
