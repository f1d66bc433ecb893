// The C functions of one point. vector_abi.cpp has their variants for whole registers.
#include "src/backends/backend.hpp"

#include <simdvoigt/simdvoigt.h>

using simdvoigt::backend;

double simdvoigt_v(double x, double y) { return backend().standard.point(x, y); }
double simdvoigt_v_precise(double x, double y) { return backend().precise.point(x, y); }
float simdvoigt_v_float(float x, float y) { return backend().single.point(x, y); }

void simdvoigt_w(double x, double y, double* w) { backend().standard.faddeeva_point(x, y, w); }
void simdvoigt_w_precise(double x, double y, double* w) {
  backend().precise.faddeeva_point(x, y, w);
}
