// What a kernel is asked for, and what it returns.
#pragma once

#include "kernels/lanes/scalar.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// V = Re w, Im w, ∂V/∂x and ∂V/∂y, in the order of the tables' fits.
enum Component : int { real, imag, d_dx, d_dy };
inline constexpr int component_count = 4;

// Every kernel computes V by the same operations whatever else is wanted, so its bits agree.
enum class Quantity { voigt, faddeeva, gradient };

template <Component component> inline constexpr std::integral_constant<Component, component> known;

// Calls body(component), with a constant, for each one that is wanted.
template <Quantity quantity> void for_each_component(auto body) {
  body(known<real>);
  if constexpr (quantity == Quantity::faddeeva) {
    body(known<imag>);
  } else if constexpr (quantity == Quantity::gradient) {
    body(known<d_dx>);
    body(known<d_dy>);
  }
}

// The wanted parts, indexed by Component.
template <Quantity quantity, class V> struct Components {
  V of[quantity == Quantity::voigt ? 1 : quantity == Quantity::faddeeva ? 2 : 3]{};

  static constexpr int slot(Component component) {
    return component > imag ? component - 1 : component;
  }
  V& operator[](Component component) { return of[slot(component)]; }
  const V& operator[](Component component) const { return of[slot(component)]; }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
