#pragma once

#include <simdvoigt/export.h>

#include <string_view>

namespace simdvoigt {

/// The instruction set in use: "avx512", "avx2", "sse2", "neon" or "scalar".
///
/// The library takes the best one that the processor has, on its first use. The environment
/// variable SIMDVOIGT_ISA forces a lower one; an unknown or unsupported name warns once on
/// standard error and takes the best. The text is null-terminated and lives as long as the program.
[[nodiscard]] SIMDVOIGT_EXPORT std::string_view active_isa();

} // namespace simdvoigt
