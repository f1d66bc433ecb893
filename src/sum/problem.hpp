// What is asked of a sum, once its arguments have been checked.
#pragma once

#include "src/shapes/voigt_terms.hpp"
#include "src/sum/grid/windows.hpp"

#include <array>

namespace simdvoigt {

// A spectrum, its change for a step in the lines (jvp), or the gradient of Σ weights·spectrum
// (vjp).
enum class Direction { value, forward, transposed };

// A sum takes its lines in a pass for each of these that it has, in this order.
enum class LineKind { voigt, mixing, hartmann_tran };
inline constexpr LineKind line_kinds[] = {LineKind::voigt, LineKind::mixing,
                                          LineKind::hartmann_tran};

class LineKinds {
public:
  LineKinds() = default;
  explicit LineKinds(unsigned bits) : bits_(bits) {}
  static unsigned bit(LineKind kind) { return 1U << static_cast<int>(kind); }

  [[nodiscard]] bool has(LineKind kind) const { return (bits_ & bit(kind)) != 0; }
  [[nodiscard]] bool are_several() const { return (bits_ & (bits_ - 1)) != 0; }

private:
  unsigned bits_ = bit(LineKind::voigt);
};

// For a valid line, on a grid that lies within `farthest` of zero.
inline LineKind kind_of(const HtLine& line, double farthest) {
  if (!has_voigt_shape(line)) {
    return LineKind::hartmann_tran;
  }
  if (line.mixing == 0) {
    return LineKind::voigt;
  }
  return is_ordinary_ht(line) && is_in_range(voigt_part(line), farthest) ? LineKind::mixing
                                                                         : LineKind::hartmann_tran;
}

struct Problem {
  const Windows* windows;
  Direction direction;
  LineColumns lines;
  LineKinds kinds; // that the lines have, in any layer. Derivatives take them all in one pass.
  // Whether a derivative involves mixing, and so the imaginary part of the profile.
  bool dispersive = false;

  double* spectrum = nullptr;      // unless it is transposed
  const double* weights = nullptr; // if it is
  // In the order of VoigtFields. A gradient that is not wanted is null.
  std::array<ColumnView, VoigtFields::count> steps{};
  std::array<double*, VoigtFields::count> gradients{};
  std::size_t gradient_stride = 1; // from line to line

  [[nodiscard]] const Grid& grid() const { return windows->grid(); }
  [[nodiscard]] bool is_transposed() const { return direction == Direction::transposed; }
};

} // namespace simdvoigt
