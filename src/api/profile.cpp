#include "src/sum/line.hpp"

namespace simdvoigt {

void profile_batch(std::span<const double> grid, const Line& line, std::span<double> out,
                   Accuracy accuracy) {
  static constexpr Check check("profile_batch");
  check.output("grid", grid, "out", out);
  if (!is_valid(line)) {
    refuse(check, "line", line);
  }
  const Kernels& chosen = kernels(accuracy);
  if (is_ordinary(line)) {
    chosen.profile(grid.data(), grid.size(), scaled(line), false, out.data());
  } else {
    std::transform(grid.begin(), grid.end(), out.begin(),
                   [line, &chosen](double point) { return profile_at(line, point, chosen); });
  }
}

} // namespace simdvoigt
