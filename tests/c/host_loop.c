/* A host's plain loops, which GCC turns into calls of the vector ABI. points.c runs them. */
#include <simdvoigt/simdvoigt.h>

void loop_over_v(const double* x, const double* y, double* out, int n) {
  for (int i = 0; i < n; ++i) {
    out[i] = simdvoigt_v(x[i], y[i]);
  }
}

void loop_over_v_precise(const double* x, const double* y, double* out, int n) {
  for (int i = 0; i < n; ++i) {
    out[i] = simdvoigt_v_precise(x[i], y[i]);
  }
}

void loop_over_v_float(const float* x, const float* y, float* out, int n) {
  for (int i = 0; i < n; ++i) {
    out[i] = simdvoigt_v_float(x[i], y[i]);
  }
}
