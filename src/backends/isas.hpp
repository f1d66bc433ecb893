// The instruction sets that this build has back ends for.
#pragma once

#include "src/backends/backend.hpp"

#include <string_view>

namespace simdvoigt {

// clang-format off
namespace avx512 { extern const Backend table; }
namespace avx2 { extern const Backend table; }
namespace sse2 { extern const Backend table; }
namespace neon { extern const Backend table; }
namespace scalar { extern const Backend table; }
// clang-format on

struct Isa {
  std::string_view name;
  bool (*supported)();
  const Backend* backend;
};

#ifdef SIMDVOIGT_X86_64
// Each asks for every feature that its back end's flags enable, since a hypervisor can hide any
// one. The built-in also asks whether the operating system saves the wide registers.
inline bool has_avx2() {
  __builtin_cpu_init(); // A host's static initialiser may run before the run-time library's own.
  return __builtin_cpu_supports("sse3") && __builtin_cpu_supports("ssse3") &&
         __builtin_cpu_supports("sse4.1") && __builtin_cpu_supports("sse4.2") &&
         __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("avx") &&
         __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

inline bool has_avx512() {
  return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512vl");
}
#endif

inline bool always() { return true; }

// The best first.
inline constexpr Isa isas[] = {
#if defined(SIMDVOIGT_X86_64)
    {"avx512", has_avx512, &avx512::table},
    {"avx2", has_avx2, &avx2::table},
    {"sse2", always, &sse2::table},
#elif defined(SIMDVOIGT_AARCH64)
    {"neon", always, &neon::table},
#endif
    {"scalar", always, &scalar::table},
};

} // namespace simdvoigt
