// The C functions of one point, and their variants in x86-64's vector ABI.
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

#if defined(__x86_64__) && defined(__ELF__)

// A variant's name tells the caller's instruction set and the number of lanes. Only its registers
// depend on those: the work, and so the bits, are the active back end's.
// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define SIMDVOIGT_VARIANT(name, tier, T, letter, isa, lanes)                                       \
  namespace simdvoigt::name##_##letter {                                                           \
    using Vector [[gnu::vector_size(lanes * sizeof(T))]] = T;                                      \
    SIMDVOIGT_EXPORT __attribute__((target(isa))) Vector variant(Vector x, Vector y) __asm__(      \
        "_ZGV" #letter "N" #lanes "vv_" #name);                                                    \
    __attribute__((target(isa))) Vector variant(Vector x, Vector y) {                              \
      auto* const in_place = reinterpret_cast<T*>(&x);                                             \
      backend().tier.varying_y(in_place, reinterpret_cast<const T*>(&y), lanes, in_place);         \
      return x;                                                                                    \
    }                                                                                              \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define SIMDVOIGT_VARIANTS(name, tier, T, in_128_bits, in_256_bits, in_512_bits)                   \
  SIMDVOIGT_VARIANT(name, tier, T, b, "sse2", in_128_bits)                                         \
  SIMDVOIGT_VARIANT(name, tier, T, c, "avx", in_256_bits)                                          \
  SIMDVOIGT_VARIANT(name, tier, T, d, "avx2", in_256_bits)                                         \
  SIMDVOIGT_VARIANT(name, tier, T, e, "avx512f", in_512_bits)

SIMDVOIGT_VARIANTS(simdvoigt_v, standard, double, 2, 4, 8)
SIMDVOIGT_VARIANTS(simdvoigt_v_precise, precise, double, 2, 4, 8)
SIMDVOIGT_VARIANTS(simdvoigt_v_float, single, float, 4, 8, 16)

#endif
