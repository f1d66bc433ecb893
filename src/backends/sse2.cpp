// Every x86-64.
#define SIMDVOIGT_ARCH xsimd::sse2
#define SIMDVOIGT_FUSED false

#include "src/backends/instantiate.hpp"
