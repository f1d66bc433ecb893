// Asks the processor itself, since the compilers' run-time libraries do not all offer to, or know.
// Each function asks for every feature that its back end's flags enable: a hypervisor can hide any.
#pragma once

#include <cpuid.h>

#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

namespace simdvoigt {

struct Cpuid {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;

  // A leaf that the processor lacks has no bits set.
  explicit Cpuid(unsigned leaf) { __get_cpuid_count(leaf, 0, &eax, &ebx, &ecx, &edx); }
};

inline bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

// The groups of registers that the operating system saves. This needs the feature OSXSAVE.
inline unsigned saved_registers() {
  unsigned low = 0;
  unsigned high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

inline bool has_avx2() {
  constexpr unsigned xmm_and_ymm = 0x6;
  return has_all(Cpuid(1).ecx, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT |
                                   bit_AVX | bit_FMA | bit_OSXSAVE) &&
         has_all(Cpuid(7).ebx, bit_AVX2) && has_all(saved_registers(), xmm_and_ymm);
}

inline bool saves_avx512_registers() {
#ifdef __APPLE__
  // macOS starts to save them only when a thread first uses them.
  int offered = 0;
  size_t size = sizeof offered;
  return sysctlbyname("hw.optional.avx512f", &offered, &size, nullptr, 0) == 0 && offered != 0;
#else
  constexpr unsigned masks_and_zmm = 0xe0;
  return has_all(saved_registers(), masks_and_zmm);
#endif
}

inline bool has_avx512() {
  return has_avx2() &&
         has_all(Cpuid(7).ebx,
                 bit_AVX512F | bit_AVX512CD | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL) &&
         saves_avx512_registers();
}

} // namespace simdvoigt
