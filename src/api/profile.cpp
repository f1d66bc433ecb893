#include "src/api/line_checks.hpp"
#include "src/shapes/voigt.hpp"

namespace simdvoigt {

void profile_batch(std::span<const double> grid, const Line& line, std::span<double> out,
                   Accuracy accuracy) {
  static constexpr Check check("profile_batch");
  check.output("grid", grid, "out", out);
  if (!is_valid(line)) {
    refuse(check, "line", line);
  }
  voigt_profile(line, grid.data(), grid.size(), out.data(), kernels(accuracy));
}

} // namespace simdvoigt
