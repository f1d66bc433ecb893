// Instantiates the kernels of V and w as SIMDVOIGT_TARGET::table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "kernels/passes/faddeeva.hpp"
#include "kernels/passes/scaled_points.hpp"
#include "kernels/tables/precise.hpp"
#include "kernels/tables/single.hpp"
#include "kernels/tables/standard.hpp"
#include "src/backends/backend.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, class T = typename Tier::Real>
constexpr VoigtKernels<T> voigt_kernels_of = {
    .point = [](T x, T y) { return evaluate_point<Tier, Quantity::voigt>(x, y)[real]; },
    .fixed_y = [](const T* x, std::size_t count, T y,
                  T* out) { fixed_y_pass<Tier, Quantity::voigt>(x, count, y, {{out}}); },
    .varying_y = [](const T* x, const T* y, std::size_t count,
                    T* out) { varying_y_pass<Tier, Quantity::voigt>(x, y, count, {{out}}); },
};

template <class Tier> constexpr Kernels kernels_of() {
  Kernels kernels{};
  static_cast<VoigtKernels<double>&>(kernels) = voigt_kernels_of<Tier>;
  kernels.gradient = [](const double* x, std::size_t count, double y, double* out, double* dx,
                        double* dy) {
    fixed_y_pass<Tier, Quantity::gradient>(x, count, y, {{out, dx, dy}});
  };
  kernels.gradient_varying_y = [](const double* x, const double* y, std::size_t count, double* out,
                                  double* dx, double* dy) {
    varying_y_pass<Tier, Quantity::gradient>(x, y, count, {{out, dx, dy}});
  };
  kernels.faddeeva_point = faddeeva_at_point<Tier>;
  kernels.faddeeva = faddeeva_at_fixed_y<Tier>;
  kernels.faddeeva_varying_y = faddeeva_at_varying_y<Tier, 1>;
  kernels.faddeeva_of_pairs = faddeeva_of_pairs<Tier>;
  kernels.profile = [](const double* grid, std::size_t count, const ScaledLine& line, bool adds,
                       double* out) {
    FixedYPass<Tier, Profile<Tier>>::evaluate({line, adds}, grid, count, {{out}});
  };
  return kernels;
}

extern const HtKernels ht_table;
extern const SumKernels sum_table;

// Constant-initialised, so that it is usable from a host's static initialisers.
extern const Backend table;
constinit const Backend table = {
    .standard = kernels_of<tables::Standard>(),
    .precise = kernels_of<tables::Precise>(),
    .single = voigt_kernels_of<tables::Single>,
    .scale_points = scale_points,
    .sums = &sum_table,
    .hartmann_tran = &ht_table,
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
