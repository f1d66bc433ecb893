// Instantiates the kernels of derivatives as SIMDVOIGT_TARGET::derivative_tables, once for each
// back end.
#include SIMDVOIGT_BACKEND

#include "src/backends/derivative_kernels.hpp"

#include "kernels/lines/derivative_sums.hpp"
#include "kernels/lines/near_derivatives.hpp"
#include "kernels/lines/slope_passes.hpp"
#include "kernels/tables/curvature.hpp"
#include "kernels/tables/precise.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, class Fits> constexpr DerivativeKernels derivative_kernels_of() {
  using Absorptive = DerivativeKernel<Tier, Fits, false>;
  using Dispersive = DerivativeKernel<Tier, Fits, true>;
  return {
      .add_terms =
          [](const ScaledLine& line, const Terms& terms, bool dispersive, const double* offsets,
             std::size_t count, double* values) {
            (dispersive ? add_terms<Dispersive> : add_terms<Absorptive>)(line, terms, offsets,
                                                                         count, values);
          },
      .weigh =
          [](const ScaledLine& line, bool dispersive, const double* offsets, std::size_t count,
             const double* weights) {
            return (dispersive ? weigh<Dispersive> : weigh<Absorptive>)(line, offsets, count,
                                                                        weights);
          },
      .add_near = is_precise<Tier> ? nullptr : add_near_derivatives<tables::Curvature>,
      .weigh_near = is_precise<Tier> ? nullptr : weigh_near_derivatives<tables::Curvature>,
      .line_slopes = line_slopes<Tier, Fits>,
      .varying_slopes = varying_slopes<Tier, Fits>,
  };
}

extern const DerivativeKernels derivative_tables[2];
constinit const DerivativeKernels derivative_tables[2] = {
    derivative_kernels_of<tables::Standard, tables::Curvature>(),
    derivative_kernels_of<tables::Precise, tables::Precise>(),
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
