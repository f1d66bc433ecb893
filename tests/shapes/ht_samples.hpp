// Seeded Hartmann–Tran lines and points, and the library's errors on them.
#pragma once

#include "tests/shapes/ht_reference.hpp"

namespace simdvoigt::test {

enum class HtKind {
  physical,  // Γ₀ from 1e-7 to 1e5 Doppler widths, |delta2| to 10Γ₀ and |N| to 100Γ₀
  any_ratio, // each width is zero, or has any ratio to the others
  any_unit,  // such a line in any unit, with any centre and strength
};
inline constexpr HtKind ht_kinds[] = {HtKind::physical, HtKind::any_ratio, HtKind::any_unit};

// A valid line. Unless it is of any unit, its centre is 0 and its strength 1. It has no mixing.
HtLine draw_ht_line(HtKind kind, Random& random);

// Points in no order: at all distances, at the library's borders, and at the line's own features.
Numbers ht_points(const HtLine& line, Random& random, std::size_t count);

struct HtValues {
  Numbers re, im;
};

// The library's I, which has neither strength nor mixing.
HtValues ht_values(HtLine line, std::span<const double> grid);

struct HtWorst {
  HtErrors error;
  double re_at = 0, im_at = 0;
};

// A line on a grid, with its true I.
class HtScene {
public:
  HtScene(const HtLine& line, Numbers grid);

  [[nodiscard]] const HtLine& line() const { return line_; }
  // Only this calls the library.
  [[nodiscard]] HtWorst measure() const;

private:
  HtLine line_;
  Numbers grid_;
  ExactHt exact_;
  std::vector<WideComplex> values_;
};

std::string to_text(const HtLine& line);

} // namespace simdvoigt::test
