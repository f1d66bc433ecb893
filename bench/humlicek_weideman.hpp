// V by the Humlíček–Weideman method, built once for each back end. `out` may overlap no input.
#pragma once

#include <cstddef>

namespace simdvoigt::SIMDVOIGT_TARGET {

void humlicek_weideman(const double* x, std::size_t count, double y, double* out);
void humlicek_weideman_varying_y(const double* x, const double* y, std::size_t count, double* out);

} // namespace simdvoigt::SIMDVOIGT_TARGET
