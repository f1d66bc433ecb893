// Which back ends the processor can run, asked without the library's help.
#pragma once

#include <string_view>

namespace simdvoigt::test {

// The best first.
inline constexpr const char* isa_names[] = {"avx512", "avx2", "sse2", "neon", "scalar"};

inline bool processor_has(std::string_view isa) {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (isa == "avx512") {
    return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq");
  }
  if (isa == "avx2") {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }
  return isa == "sse2" || isa == "scalar";
#elif defined(__aarch64__)
  return isa == "neon" || isa == "scalar";
#else
  return isa == "scalar";
#endif
}

// Whether the library has the back end too. Meson lists those that it built.
inline bool can_run(std::string_view isa) {
  return processor_has(isa) &&
         std::string_view(SIMDVOIGT_BUILT_ISAS).find(isa) != std::string_view::npos;
}

// Empty if there is none.
inline std::string_view best_isa() {
  for (const char* const name : isa_names) {
    if (can_run(name)) {
      return name;
    }
  }
  return "";
}

} // namespace simdvoigt::test
