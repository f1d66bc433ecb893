// Every x86-64.
#pragma once

#define SIMDVOIGT_SSE2
#define SIMDVOIGT_ARCH xsimd::sse2
#define SIMDVOIGT_FUSED false
#define SIMDVOIGT_DIVIDES true
