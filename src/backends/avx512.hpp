// x86-64 with AVX-512 F, CD, DQ, BW and VL.
#pragma once

#define SIMDVOIGT_AVX512
#define SIMDVOIGT_ARCH xsimd::avx512bw
#define SIMDVOIGT_FUSED true
#define SIMDVOIGT_DIVIDES false
