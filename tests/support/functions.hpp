// The library's functions of (x, y) behind one interface, so that a test covers them all.
#pragma once

#include "tests/support/points.hpp"
#include "tests/support/reference.hpp"

#include <simdvoigt/voigt.hpp>

#include <span>
#include <string>

namespace simdvoigt::test {

// The arrays of one call. Two pointers may be equal, for a call in place.
struct Buffers {
  void* x;
  void* y;
  std::array<void*, 3> out;
};

enum class Element { real32, real64, complex128 };

struct Function {
  std::string name;
  Accuracy accuracy;
  Domain domain;
  Element element; // of x and of the outputs
  bool y_per_point;
  std::vector<Part> parts;
  void (*call)(const Buffers&, std::size_t count, double y, Accuracy);
  bool takes_accuracy = true;

  [[nodiscard]] std::size_t element_size() const {
    return sizeof(float) << static_cast<int>(element);
  }
  [[nodiscard]] std::size_t output_count() const {
    return element == Element::complex128 ? 1 : parts.size();
  }
  [[nodiscard]] std::size_t y_size() const {
    return element == Element::real32 ? sizeof(float) : sizeof(double);
  }
  [[nodiscard]] bool has_y_array() const { return y_per_point && element != Element::complex128; }
  [[nodiscard]] bool gives_w() const { return parts.back() == im; }
  // The promised error, and the size of a value below which it is absolute instead.
  [[nodiscard]] double bound(Part part) const;
  [[nodiscard]] double floor() const { return element == Element::real32 ? 1e-35 : 1e-300; }
};

// Every function that gives V or w, at every accuracy. faddeeva_batch is listed for each
// half-plane.
const std::vector<Function>& kernel_functions();

// The same, and profile_batch for a line whose Lorentz half-width is y.
const std::vector<Function>& all_functions();

// A part that the function does not give is zero.
using Values = std::array<double, part_count>;

// Calls the function once, or once for each run of equal y. Allocates nothing.
void evaluate(const Function& function, std::span<const Point> points, const Buffers& buffers,
              std::span<Values> values);

std::vector<Values> evaluate(const Function& function, std::span<const Point> points);

// How many numbers differ in their bits. Any NaN matches any other.
std::size_t differences(std::span<const double> a, std::span<const double> b);
std::size_t differences(std::span<const Values> a, std::span<const Values> b);

} // namespace simdvoigt::test
