// From points that each have a line of their own to the kernel's x and y. These are the operations
// of scaled() in src/shapes/voigt.hpp, so a point has the same bits by either route.
#pragma once

#include "kernels/lanes/lanes.hpp"
#include "kernels/lines/limits.hpp"
#include "kernels/passes/scaled_line.hpp"

#include <numbers>

namespace simdvoigt::SIMDVOIGT_TARGET {

SIMDVOIGT_LOOP inline bool scale_points(const double* offsets, const double* sigmas,
                                        const double* gammas, std::size_t count,
                                        const ScaledPoints out) {
  using V = Lanes<double>;
  bool all_plain = true;
  for (std::size_t i = 0; i < count; i += width<V>) {
    const std::size_t room = count - i;
    const V offset = load_up_to<V>(offsets + i, room);
    const V doppler = load_up_to<V>(sigmas + i, room) * V(std::numbers::sqrt2 * sqrt_ln2);
    const V lorentz = load_up_to<V>(gammas + i, room);
    const V larger = max(doppler, lorentz);
    const auto plain = both(
        both(both(V(0.0) <= doppler, V(0.0) <= lorentz), abs(offset) <= V(largest_plain_offset)),
        both(V(ordinary_widths.low) <= larger, larger <= V(ordinary_widths.high)));
    const V per_unit = V(sqrt_ln2) / max(doppler, lorentz * V(sqrt_ln2 / largest_y));
    store_up_to(out.x + i, offset * per_unit, room);
    store_up_to(out.y + i, lorentz * per_unit, room);
    store_up_to(out.scale + i, or_zero(plain, per_unit * V(std::numbers::inv_sqrtpi)), room);
    all_plain &= all(plain);
  }
  return all_plain;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
