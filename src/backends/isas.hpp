// The instruction sets that this build has back ends for.
#pragma once

#include "src/backends/backend.hpp"

#ifdef SIMDVOIGT_X86_64
#include "src/backends/x86_features.hpp"
#endif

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

inline bool always() { return true; }

// The best first, without those that the build option `backends` leaves out.
inline constexpr Isa isas[] = {
#if defined(SIMDVOIGT_X86_64) && !defined(SIMDVOIGT_OMITS_AVX512)
    {"avx512", has_avx512, &avx512::table},
#endif
#if defined(SIMDVOIGT_X86_64) && !defined(SIMDVOIGT_OMITS_AVX2)
    {"avx2", has_avx2, &avx2::table},
#endif
#if defined(SIMDVOIGT_X86_64) && !defined(SIMDVOIGT_OMITS_SSE2)
    {"sse2", always, &sse2::table},
#endif
#if defined(SIMDVOIGT_AARCH64) && !defined(SIMDVOIGT_OMITS_NEON)
    {"neon", always, &neon::table},
#endif
#ifndef SIMDVOIGT_OMITS_SCALAR
    {"scalar", always, &scalar::table},
#endif
};

} // namespace simdvoigt
