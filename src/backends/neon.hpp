// Every AArch64.
#pragma once

#define SIMDVOIGT_NEON
#define SIMDVOIGT_ARCH xsimd::neon64
#define SIMDVOIGT_FUSED true
#define SIMDVOIGT_DIVIDES true
