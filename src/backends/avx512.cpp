// x86-64 with AVX-512 F, CD, DQ, BW and VL.
#define SIMDVOIGT_ARCH xsimd::avx512bw
#define SIMDVOIGT_FUSED true

#include "src/backends/instantiate.hpp"
