// Permutes a batch so that some of its lanes come first, and back again. Only AVX2 and AVX-512 have
// the variable permutation that this needs.
#pragma once

#include "kernels/lanes/lanes.hpp"

#include <iterator>

namespace simdvoigt::SIMDVOIGT_TARGET {

// Bit i of a mask is set if lane i is among the first.
template <class T> class Partition;

// A batch is permuted as eight words, which is too coarse for AVX-512's sixteen floats.
template <class T> inline constexpr bool has_partition = is_avx2 || (is_avx512 && sizeof(T) == 8);

#if defined(SIMDVOIGT_AVX2) || defined(SIMDVOIGT_AVX512)

template <class T> class Partition {
  using One = Lanes<T, 1>;
  static constexpr unsigned words = 8;
  static constexpr unsigned words_a_lane = words / width<One>;

  // Word i of a result is word forth[mask][i], or back[mask][i], of its source. A permutation reads
  // three bits of each, so the sign is free to mark the words that come back from among the first.
  struct Orders {
    std::uint8_t forth[1U << width<One>][words]{};
    std::uint8_t back[1U << width<One>][words]{};

    consteval Orders() {
      for (unsigned mask = 0; mask < std::size(forth); ++mask) {
        unsigned next[] = {std::popcount(mask) * words_a_lane, 0};
        for (unsigned word = 0; word < words; ++word) {
          const unsigned is_first = (mask >> (word / words_a_lane)) & 1;
          const unsigned to = next[is_first]++;
          forth[mask][to] = static_cast<std::uint8_t>(word);
          back[mask][word] = static_cast<std::uint8_t>(to | is_first << 7);
        }
      }
    }
  };
  static constexpr Orders orders{};

  static auto widened(const std::uint8_t* order) {
#ifdef SIMDVOIGT_AVX512
    return _mm512_cvtepi8_epi64(_mm_loadu_si64(order));
#else
    return _mm256_cvtepi8_epi32(_mm_loadu_si64(order));
#endif
  }

  static One permuted(One a, const std::uint8_t* order) {
    return on_bits(a, [order](auto bits) -> decltype(bits) {
#ifdef SIMDVOIGT_AVX512
      return _mm512_permutexvar_epi64(widened(order), bits);
#else
      return _mm256_permutevar8x32_epi32(bits, widened(order));
#endif
    });
  }

public:
  // The mask of the lanes with a magnitude below `edge`. Integers raise no flag for a NaN.
  static unsigned below(One a, T edge) {
    using Bits = BitsOf<T>;
    return sign_bits<T>(reinterpret<Bits>(abs(a).at[0]) - Batch<Bits>(std::bit_cast<Bits>(edge)));
  }

  static One forth(unsigned mask, One a) { return permuted(a, orders.forth[mask]); }

  // The inverse, for a batch whose first lanes are in `first` and whose others are in `rest`.
  static One back(unsigned mask, One first, One rest) {
    const std::uint8_t* const order = orders.back[mask];
#ifdef SIMDVOIGT_AVX512
    return {Batch<T>(_mm512_mask_permutexvar_pd(
        permuted(rest, order).at[0], static_cast<__mmask8>(mask), widened(order), first.at[0]))};
#else
    const auto taken = [order](One a) {
      return _mm256_castsi256_ps(reinterpret<BitsOf<T>>(permuted(a, order).at[0]));
    };
    const __m256 blended =
        _mm256_blendv_ps(taken(rest), taken(first), _mm256_castsi256_ps(widened(order)));
    return {reinterpret<T>(Batch<BitsOf<T>>(_mm256_castps_si256(blended)))};
#endif
  }
};

#endif

} // namespace simdvoigt::SIMDVOIGT_TARGET
