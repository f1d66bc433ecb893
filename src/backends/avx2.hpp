// x86-64 with AVX2 and FMA.
#pragma once

#define SIMDVOIGT_AVX2
#define SIMDVOIGT_ARCH xsimd::fma3<xsimd::avx2>
#define SIMDVOIGT_FUSED true
#define SIMDVOIGT_DIVIDES false
