// The C forms of the functions in hartmann_tran.hpp.
#include "src/c/call.hpp"
#include "src/c/sum_options.hpp"

#include <simdvoigt/hartmann_tran.hpp>

namespace {

using namespace simdvoigt;

// Lines are read in place.
#define SIMDVOIGT_SAME_PLACE(field) (offsetof(simdvoigt_ht_line, field) == offsetof(HtLine, field))
static_assert(sizeof(simdvoigt_ht_line) == sizeof(HtLine) && SIMDVOIGT_SAME_PLACE(strength) &&
              SIMDVOIGT_SAME_PLACE(doppler_hwhm) && SIMDVOIGT_SAME_PLACE(lorentz_hwhm) &&
              SIMDVOIGT_SAME_PLACE(gamma2) && SIMDVOIGT_SAME_PLACE(delta2) &&
              SIMDVOIGT_SAME_PLACE(narrowing) && SIMDVOIGT_SAME_PLACE(narrowing_shift) &&
              SIMDVOIGT_SAME_PLACE(mixing));
#undef SIMDVOIGT_SAME_PLACE

const HtLine* as_ht_lines(const simdvoigt_ht_line* lines) {
  return reinterpret_cast<const HtLine*>(lines);
}

} // namespace

int simdvoigt_ht_profile_batch(const double* grid, size_t n, const simdvoigt_ht_line* line,
                               double* out) {
  return Call("ht_profile_batch").run([&](Call call) {
    ht_profile_batch(call.array("grid", grid, n), call.object("line", as_ht_lines(line)),
                     call.array("out", out, n));
  });
}

int simdvoigt_add_ht_lines(const double* grid, size_t n, const simdvoigt_ht_line* lines,
                           size_t line_count, double* spectrum,
                           const simdvoigt_sum_options* options) {
  return Call("add_ht_lines").run([&](Call call) {
    add_ht_lines(call.array("grid", grid, n), call.array("lines", as_ht_lines(lines), line_count),
                 call.array("spectrum", spectrum, n), sum_options(call, options));
  });
}

int simdvoigt_narrowing_correction(double doppler_hwhm, double narrowing, double mass_ratio,
                                   double* out) {
  return store("narrowing_correction", out,
               [&](Call) { return narrowing_correction(doppler_hwhm, narrowing, mass_ratio); });
}
