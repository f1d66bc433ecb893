// The C functions of one point, in x86-64's vector ABI. This is compiled once for each of that
// ABI's instruction sets, with its -m flag. A target attribute would not do: under one, clang takes
// wide vectors from the stack, where GCC passes them in registers.
#include "src/backends/backend.hpp"

#include <simdvoigt/export.h>

// A variant's name tells the caller's instruction set and the number of lanes.
#define SIMDVOIGT_JOINED(letter, lanes, name) _ZGV##letter##N##lanes##vv_##name
#define SIMDVOIGT_EXPANDED(letter, lanes, name) SIMDVOIGT_JOINED(letter, lanes, name)
#define SIMDVOIGT_VARIANT(lanes, name) SIMDVOIGT_EXPANDED(SIMDVOIGT_ABI_LETTER, lanes, name)

namespace {

using simdvoigt::backend;
using Doubles [[gnu::vector_size(SIMDVOIGT_DOUBLES * sizeof(double))]] = double;
using Floats [[gnu::vector_size(SIMDVOIGT_FLOATS * sizeof(float))]] = float;

// Only the registers depend on the caller: the work, and so the bits, are the active back end's.
template <class T, class Vector>
Vector in_lanes(const simdvoigt::VoigtKernels<T>& kernels, Vector x, Vector y) {
  auto* const in_place = reinterpret_cast<T*>(&x);
  kernels.varying_y(in_place, reinterpret_cast<const T*>(&y), sizeof(Vector) / sizeof(T), in_place);
  return x;
}

} // namespace

// Flattened, these leave no AVX copy of an inline function that baseline code could be linked to.
#define SIMDVOIGT_ENTRY extern "C" SIMDVOIGT_EXPORT __attribute__((flatten))

SIMDVOIGT_ENTRY Doubles SIMDVOIGT_VARIANT(SIMDVOIGT_DOUBLES, simdvoigt_v)(Doubles x, Doubles y) {
  return in_lanes(backend().standard, x, y);
}

SIMDVOIGT_ENTRY Doubles SIMDVOIGT_VARIANT(SIMDVOIGT_DOUBLES, simdvoigt_v_precise)(Doubles x,
                                                                                  Doubles y) {
  return in_lanes(backend().precise, x, y);
}

SIMDVOIGT_ENTRY Floats SIMDVOIGT_VARIANT(SIMDVOIGT_FLOATS, simdvoigt_v_float)(Floats x, Floats y) {
  return in_lanes(backend().single, x, y);
}
