#include "src/api/line_checks.hpp"
#include "src/shapes/voigt_slopes.hpp"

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

void profile_gradient_batch(std::span<const double> grid, const Line& line, std::span<double> out,
                            std::span<double> d_center, std::span<double> d_doppler,
                            std::span<double> d_lorentz, Accuracy accuracy) {
  static constexpr Check check("profile_gradient_batch");
  const char* const names[] = {"out", "d_center", "d_doppler", "d_lorentz"};
  const std::span<double> outputs[] = {out, d_center, d_doppler, d_lorentz};
  for (std::size_t k = 0; k < std::size(outputs); ++k) {
    check.output("grid", grid, names[k], outputs[k]);
    for (std::size_t earlier = 0; earlier < k; ++earlier) {
      check.apart(names[earlier], outputs[earlier], names[k], outputs[k]);
    }
  }
  // The line itself may lie in an output.
  const Line own = line;
  if (!is_valid(own)) {
    refuse(check, "line", own);
  }
  const auto write_values = [&, &tier = kernels(accuracy)] {
    voigt_profile(own, grid.data(), grid.size(), out.data(), tier);
  };
  // Whichever pass overwrites the grid goes last.
  if (out.data() != grid.data()) {
    write_values();
  }
  voigt_slopes(own, {1, 1, 1}, grid.data(), grid.size(),
               {d_center.data(), d_doppler.data(), d_lorentz.data()}, derivative_kernels(accuracy));
  if (out.data() == grid.data()) {
    write_values();
  }
}

} // namespace simdvoigt
