// x86-64 with AVX2 and FMA.
#define SIMDVOIGT_ARCH xsimd::fma3<xsimd::avx2>
#define SIMDVOIGT_FUSED true

#include "src/backends/instantiate.hpp"
