// A host's own loops over points, compiled as a host that wants speed would compile them.
#pragma once

#include <cstddef>

namespace bench {

// out[i] = simdvoigt_v(x[i], y[i]), which GCC vectorises.
void loop_over_v(const double* x, const double* y, std::size_t count, double* out);

// The same with Humlíček's w4 inlined. Its error is about 1e-4.
void loop_over_w4(const double* x, const double* y, std::size_t count, double* out);

} // namespace bench
