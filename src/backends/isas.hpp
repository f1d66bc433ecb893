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
