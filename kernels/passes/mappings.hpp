// How a pass turns an input into x, and w into an output.
#pragma once

#include "kernels/passes/point.hpp"
#include "kernels/passes/scaled_line.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// Where each wanted component goes.
template <Quantity quantity, class T> struct Outputs {
  Components<quantity, T*> of;

  [[nodiscard]] Outputs from(std::size_t start) const {
    Outputs rest{};
    for_each_component<quantity>(
        [&](Component component) { rest.of[component] = of[component] + start; });
    return rest;
  }
};

// The input is x, and the outputs are parts of w.
template <class Tier, Quantity asked> struct Dimensionless {
  using T = typename Tier::Real;
  static constexpr Quantity quantity = asked;
  static constexpr bool often_unsorted = quantity == Quantity::voigt;
  T y;

  // An input has an offset, which never overflows, and x is a multiple of that.
  template <class V> [[nodiscard]] V offset(V input) const { return input; }
  template <class V> [[nodiscard]] V x(V offset) const { return offset; }
  [[nodiscard]] T offset_at(T x) const { return x; }

  // What is written for a part of w. old() reads what the output holds.
  template <class V> [[nodiscard]] V output(V component, auto /*old*/) const { return component; }

  // Writes the outputs for any input, however large.
  void point(T input, const Outputs<quantity, T>& out, std::size_t i) const {
    const Components<quantity, T> w = evaluate_point<Tier, quantity>(input, y);
    for_each_component<quantity>([&](Component component) { out.of[component][i] = w[component]; });
  }
};

// The input is a grid point, and the output a line's profile there.
template <class Tier> struct Profile {
  static constexpr Quantity quantity = Quantity::voigt;
  static constexpr bool often_unsorted = false;
  ScaledLine line;
  bool adds; // to what the output holds
  double y = line.y;

  template <class V> [[nodiscard]] V offset(V input) const { return input - V(line.center); }
  template <class V> [[nodiscard]] V x(V offset) const { return offset * V(line.per_unit); }
  [[nodiscard]] double offset_at(double x) const { return x * line.unit; }

  template <class V> [[nodiscard]] V output(V component, auto old) const {
    if (adds && line.pedestal == 0) {
      return fma(component, V(line.scale), old());
    }
    const V value = fma(component, V(line.scale), V(-line.pedestal));
    return adds ? value + old() : value;
  }

  void point(double input, const Outputs<quantity, double>& out, std::size_t i) const {
    const double distance = offset(input);
    double& to = out.of[real][i];
    to = abs(distance) < offset_at(largest_squarable<double>)
             ? output(evaluate_point<Tier, quantity>(x(distance), y)[real], [&] { return to; })
             : line.wing / distance / distance - line.pedestal + (adds ? to : 0);
  }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
