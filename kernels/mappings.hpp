// How a sweep turns an input into x, and w into an output.
#pragma once

#include "kernels/arguments.hpp"
#include "kernels/regions.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// The input is x, and the outputs are parts of w.
template <class T, Want wanted> struct Plain {
  static constexpr Want want = wanted;
  static constexpr bool adds = false;
  T y;

  // |x|, capped at about largest_tame; and x itself, which matters only below that cap.
  template <class V> [[nodiscard]] V magnitude(V input) const { return tamed<T>(input); }
  template <class V> [[nodiscard]] V x(V input) const { return input; }

  template <class V> [[nodiscard]] V output(V part) const { return part; }
  [[nodiscard]] Parts<T> remote_output(T input) const { return remote_point<want>(input, abs(y)); }
};

// The input is a grid point, and the output a line's profile there.
struct Profile {
  static constexpr Want want = Want::value;
  ScaledLine line;
  bool adds; // to what the output holds
  double y = line.y;
  // A distance that is remote, whichever way its product with per_unit rounds.
  double reach = 1.25 * largest_tame<double> / line.per_unit;

  template <class V> [[nodiscard]] V magnitude(V input) const {
    return min(abs(input - V(line.center)), V(reach)) * V(line.per_unit);
  }
  template <class V> [[nodiscard]] V x(V input) const { return magnitude(input); }

  template <class V> [[nodiscard]] V output(V part) const {
    return fma(part, V(line.scale), V(-line.pedestal));
  }
  [[nodiscard]] Parts<double> remote_output(double input) const {
    const double distance = input - line.center;
    Parts<double> w;
    w[real] = line.wing / distance / distance - line.pedestal;
    return w;
  }
};

// Where each wanted part goes.
template <class T> struct Outputs {
  T* of[part_count];

  template <Want want> [[nodiscard]] Outputs from(std::size_t start) const {
    Outputs rest{};
    for_each_part<want>([&](Part part) { rest.of[part] = of[part] + start; });
    return rest;
  }
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
