/* A host's loops, which call the vector ABI's variants for its instruction set. points.c runs them.
 * GCC finds those calls in a plain loop. For clang, which does not, they are written out. */
#include <simdvoigt/simdvoigt.h>

#if defined(__clang__) && defined(__x86_64__) && defined(__ELF__)
#if defined(__AVX512F__)
#define OF_DOUBLES "_ZGVeN8vv_"
#define OF_FLOATS "_ZGVeN16vv_"
#define REGISTER_BYTES 64
#elif defined(__AVX2__)
#define OF_DOUBLES "_ZGVdN4vv_"
#define OF_FLOATS "_ZGVdN8vv_"
#define REGISTER_BYTES 32
#elif defined(__AVX__)
#define OF_DOUBLES "_ZGVcN4vv_"
#define OF_FLOATS "_ZGVcN8vv_"
#define REGISTER_BYTES 32
#else
#define OF_DOUBLES "_ZGVbN2vv_"
#define OF_FLOATS "_ZGVbN4vv_"
#define REGISTER_BYTES 16
#endif
/* Advances i over all the whole registers of x, y and out. */
#define CALL_BY_REGISTERS(T, prefix, name)                                                         \
  typedef T Vector __attribute__((vector_size(REGISTER_BYTES)));                                   \
  Vector name##_variant(Vector, Vector) __asm__("" prefix #name);                                  \
  for (const int lanes = REGISTER_BYTES / sizeof(T); i + lanes <= n; i += lanes) {                 \
    Vector some_x = {0};                                                                           \
    Vector some_y = {0};                                                                           \
    for (int lane = 0; lane < lanes; ++lane) {                                                     \
      some_x[lane] = x[i + lane];                                                                  \
      some_y[lane] = y[i + lane];                                                                  \
    }                                                                                              \
    const Vector result = name##_variant(some_x, some_y);                                          \
    for (int lane = 0; lane < lanes; ++lane) {                                                     \
      out[i + lane] = result[lane];                                                                \
    }                                                                                              \
  }
#else
#define CALL_BY_REGISTERS(T, prefix, name)
#endif

void loop_over_v(const double* x, const double* y, double* out, int n) {
  int i = 0;
  CALL_BY_REGISTERS(double, OF_DOUBLES, simdvoigt_v)
  for (; i < n; ++i) {
    out[i] = simdvoigt_v(x[i], y[i]);
  }
}

void loop_over_v_precise(const double* x, const double* y, double* out, int n) {
  int i = 0;
  CALL_BY_REGISTERS(double, OF_DOUBLES, simdvoigt_v_precise)
  for (; i < n; ++i) {
    out[i] = simdvoigt_v_precise(x[i], y[i]);
  }
}

void loop_over_v_float(const float* x, const float* y, float* out, int n) {
  int i = 0;
  CALL_BY_REGISTERS(float, OF_FLOATS, simdvoigt_v_float)
  for (; i < n; ++i) {
    out[i] = simdvoigt_v_float(x[i], y[i]);
  }
}
