// Instantiates the kernels of V and w as SIMDVOIGT_TARGET::table, once for each back end.
#include SIMDVOIGT_BACKEND

#include "kernels/passes/faddeeva.hpp"
#include "kernels/tables/precise.hpp"
#include "kernels/tables/single.hpp"
#include "kernels/tables/standard.hpp"
#include "src/backends/backend.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class Tier, class T> void fixed_y(const T* x, std::size_t count, T y, T* out) {
  fixed_y_pass<Tier, Quantity::voigt>(x, count, y, {{out}});
}

template <class Tier>
constexpr Kernels kernels_of = {
    .point = [](double x, double y) { return evaluate_point<Tier, Quantity::voigt>(x, y)[real]; },
    .fixed_y = fixed_y<Tier>,
    .varying_y = [](const double* x, const double* y, std::size_t count,
                    double* out) { varying_y_pass<Tier, Quantity::voigt>(x, y, count, {{out}}); },
    .gradient =
        [](const double* x, std::size_t count, double y, double* out, double* dx, double* dy) {
          fixed_y_pass<Tier, Quantity::gradient>(x, count, y, {{out, nullptr, dx, dy}});
        },
    .faddeeva = faddeeva_at_fixed_y<Tier>,
    .faddeeva_of_pairs = faddeeva_of_pairs<Tier>,
    .profile =
        [](const double* grid, std::size_t count, const ScaledLine& line, bool adds, double* out) {
          FixedYPass<Tier, Profile<Tier>>({line, adds}, grid, {{out}})(count);
        },
};

extern const HtKernels ht_table;
extern const SumKernels sum_table;

// Constant-initialised, so that it is usable from a host's static initialisers.
extern const Backend table;
constinit const Backend table = {
    .standard = kernels_of<tables::Standard>,
    .precise = kernels_of<tables::Precise>,
    .single = fixed_y<tables::Single>,
    .sums = &sum_table,
    .hartmann_tran = &ht_table,
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
