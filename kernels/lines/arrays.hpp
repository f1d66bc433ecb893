// The plain loops of a sum over its grid and its samples. They are here for the sake of the back
// end's vectors: a kernel must wait for an array that was written in narrower pieces than it reads.
#pragma once

#include "kernels/lines/lines_in_lanes.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// to = from·factor + shift, where `to` is padded.
inline void place_samples(const double* from, std::size_t count, double factor, double shift,
                          double* to) {
  using V = LanesUpTo<double, padding>;
  for (std::size_t i = 0; i < count; i += width<V>) {
    store(to + i, fma(load_up_to<V>(from + i, count - i), V(factor), V(shift)));
  }
}

inline void add_values(const double* from, std::size_t count, double* to) {
  using V = OneBatch;
  for (std::size_t i = 0; i < count; i += width<V>) {
    store_up_to(to + i, load_up_to<V>(to + i, count - i) + load_up_to<V>(from + i, count - i),
                count - i);
  }
}

// Whether low[i] ≤ high[i] throughout, and no high[i] has a sign. If no low[i] has one, they are
// ordered as their bits are, which vectors compare without a flag.
inline bool are_ordered(const double* low, const double* high, std::size_t count) {
  const auto bits = [](double point) { return std::bit_cast<std::uint64_t>(point); };
  std::uint64_t signs = 0;
  for (std::size_t i = 0; i < count; ++i) {
    signs |= (bits(high[i]) - bits(low[i])) | bits(high[i]);
  }
  return signs >> 63 == 0;
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
