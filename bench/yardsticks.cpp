#include "bench/yardsticks.hpp"

#include SIMDVOIGT_BACKEND

#include "bench/humlicek_weideman.hpp"
#include "kernels/passes/fixed_y.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {
namespace {

[[gnu::flatten]] void transform(const double* x, std::size_t count, double* out, auto function) {
  using V = Lanes<double>;
  std::size_t i = 0;
  for (; i + width<V> <= count; i += width<V>) {
    store(out + i, function(load<V>(x + i)));
  }
  for (; i < count; ++i) {
    out[i] = function(x[i]);
  }
}

void lorentzian(const double* x, std::size_t count, double y, double* out) {
  transform(x, count, out,
            [y]<class V>(V at) { return V(y * std::numbers::inv_sqrtpi) / fma(at, at, V(y * y)); });
}

void copy(const double* x, std::size_t count, double /*y*/, double* out) {
  transform(x, count, out, [](auto at) { return at; });
}

void other_strips(const double* x, std::size_t count, double y, double* out) {
  fixed_y_pass<tables::Standard, Quantity::voigt>(x, count, y, {{out}});
}

} // namespace

const Yardsticks yardsticks = {BENCH_ISA,    lorentzian,        copy,
                               other_strips, humlicek_weideman, humlicek_weideman_varying_y};

} // namespace simdvoigt::SIMDVOIGT_TARGET
