// From a sum's options in C to those in C++.
#pragma once

#include "src/c/call.hpp"

#include <simdvoigt/lines.hpp>

#include <algorithm>

namespace simdvoigt {

inline std::optional<double> unless_zero(double cutoff) {
  return cutoff == 0 ? std::nullopt : std::optional(cutoff);
}

inline SumOptions sum_options(Call call, const simdvoigt_sum_options* given) {
  if (given == nullptr) {
    return {};
  }
  const simdvoigt_sum_options& options = *given;
  if (options.unused_before != 0 ||
      std::any_of(std::begin(options.unused_after), std::end(options.unused_after),
                  [](std::int64_t word) { return word != 0; })) {
    call.refuse("options.reserved", "is not zero: the struct was not initialised, or it sets an "
                                    "option that this version lacks");
  }
  const int threads = options.threads == 0 ? 1 : options.threads;
  return {.cutoff = unless_zero(options.cutoff),
          .cutoff_halfwidths = unless_zero(options.cutoff_halfwidths),
          // Some Fortran compilers store true as -1.
          .subtract_pedestal = *reinterpret_cast<const char*>(&options.subtract_pedestal) != 0,
          .method = SumMethod{options.method},
          .accuracy = Accuracy{options.accuracy},
          .threads = threads == SIMDVOIGT_ALL_CORES ? 0 : threads,
          .threshold = options.threshold};
}

} // namespace simdvoigt
