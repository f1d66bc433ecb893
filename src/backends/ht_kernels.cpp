// Instantiates the Hartmann–Tran kernels as SIMDVOIGT_TARGET::ht_table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "src/backends/ht_kernels.hpp"
#include "kernels/lines/hartmann_tran/far_field.hpp"
#include "kernels/lines/hartmann_tran/pass.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

extern const HtKernels ht_table;
constinit const HtKernels ht_table = {
    .evaluate = ht::evaluate,
    .add_wing = ht::add_wing,
    .add_far_field = ht::add_far_field,
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
