// What the kernel is measured against, built with each back end's flags.
#pragma once

#include <cstddef>
#include <string_view>

namespace simdvoigt {

using BatchFunction = void (*)(const double* x, std::size_t count, double y, double* out);

struct Yardsticks {
  std::string_view isa;
  BatchFunction lorentzian, copy;
  BatchFunction other_strips; // the kernel, with the strip mode that the library was not built with
};

// clang-format off
namespace bench_avx512 { extern const Yardsticks yardsticks; }
namespace bench_avx2 { extern const Yardsticks yardsticks; }
namespace bench_sse2 { extern const Yardsticks yardsticks; }
namespace bench_neon { extern const Yardsticks yardsticks; }
namespace bench_scalar { extern const Yardsticks yardsticks; }
// clang-format on

} // namespace simdvoigt
