// What the kernel is measured against, built with each back end's flags.
#pragma once

#include <simdvoigt/isa.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace simdvoigt {

using BatchFunction = void (*)(const double* x, std::size_t count, double y, double* out);

struct Yardsticks {
  std::string_view isa;
  BatchFunction lorentzian, copy;
  BatchFunction other_strips; // the kernel, with the strip mode that the library was not built with
  BatchFunction humlicek_weideman;
  void (*humlicek_weideman_varying_y)(const double* x, const double* y, std::size_t count,
                                      double* out);
};

// clang-format off
namespace bench_avx512 { extern const Yardsticks yardsticks; }
namespace bench_avx2 { extern const Yardsticks yardsticks; }
namespace bench_sse2 { extern const Yardsticks yardsticks; }
namespace bench_neon { extern const Yardsticks yardsticks; }
namespace bench_scalar { extern const Yardsticks yardsticks; }
// clang-format on

#ifdef BENCH_YARDSTICKS
inline const Yardsticks& active_yardsticks() {
  const Yardsticks* const built[] = {BENCH_YARDSTICKS};
  return **std::ranges::find(built, active_isa(), &Yardsticks::isa);
}
#endif

} // namespace simdvoigt
