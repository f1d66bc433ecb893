// Plain data about one line's gradient. It is the same for every back end.
#pragma once

#include <cstddef>

namespace simdvoigt {

// One T for each derivative of a profile: in its centre, and in its two half-widths. They are
// multiples of Re w′, Re w″ and Im w′.
template <class T> struct Slopes { T center, doppler, lorentz; };

// Up to this |x|, w″ of a Lorentzian is far from underflow.
inline constexpr double largest_slope_x = 1e50;

// A call with a y for each point takes at most this many.
inline constexpr std::size_t most_varying_slopes = 512;

} // namespace simdvoigt
