// The test that keeps a run going: whether every |lane| of a vector lies within an interval.
//
// It compares the top 32 bits as integers. That serves two batches of doubles at once, raises no
// flag, and turns away NaN and whatever is too large to be squared.
#pragma once

#include "kernels/lanes/lanes.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

// With `signs`, a negative number lies outside.
template <class T, bool signs = false> class AbsInterval {
  using Word = std::uint32_t;

  // The doubling drops the sign.
  static Word key(T a) {
    return (signs ? 1 : 2) * static_cast<Word>(std::bit_cast<BitsOf<T>>(a) >> (8 * sizeof(T) - 32));
  }

  // An interval that starts at this integer needs only one signed comparison.
  static constexpr Word lowest = Word{1} << 31;

public:
  // The interval shrinks by up to 1e-6 at each end, except at zero.
  AbsInterval(T low, T high) {
    const Word first = key(low) + (low > 0 ? (signs ? 1 : 2) : 0);
    shift_ = lowest - first;
    end_ = static_cast<std::int32_t>(key(high) > first ? key(high) + shift_ : lowest);
  }

  [[nodiscard]] bool hold(T a) const { return static_cast<std::int32_t>(key(a) + shift_) < end_; }

#ifdef SIMDVOIGT_ARCH
  template <int... batch> [[nodiscard]] bool hold(const Vector<T, batch...>& a) const {
    using Keys = Batch<std::int32_t>;
    const auto keys = [&](std::size_t i) {
      Keys top;
      if constexpr (sizeof(T) == 8) {
        top = upper_halves(a.at[2 * i], a.at[(2 * i + 1) % sizeof...(batch)]);
      } else {
        top = reinterpret<std::int32_t>(a.at[i]);
      }
      return (signs ? top : top + top) + Keys(static_cast<std::int32_t>(shift_));
    };
    Keys highest = keys(0);
#pragma GCC unroll 16
    for (std::size_t i = 1; i * sizeof(T) < sizeof...(batch) * 4; ++i) {
      highest = xsimd::max(highest, keys(i));
    }
    return xsimd::all(highest < Keys(end_));
  }
#endif

private:
  Word shift_;
  std::int32_t end_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
