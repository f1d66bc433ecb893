// Every AArch64.
#define SIMDVOIGT_ARCH xsimd::neon64
#define SIMDVOIGT_FUSED true

#include "src/backends/instantiate.hpp"
