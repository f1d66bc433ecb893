// The core's bands of y: which one holds a y, and the coefficients in t that its fits have there.
#pragma once

#include "kernels/lanes/polynomial.hpp"
#include "kernels/tables/layout.hpp"

#include <cstdlib>
#include <iterator>

namespace simdvoigt::SIMDVOIGT_TARGET {

// Once shifted, the bands' edges have at most three bits after the leading one. So the top bits of
// a shifted y give its band.
template <class Tier> class BandIndex {
  using T = typename Tier::Real;
  static constexpr int dropped_bits = fraction_bits<T> - 3;
  static constexpr BitsOf<T> key(T y) {
    return (std::bit_cast<BitsOf<T>>(y) + Tier::height_shift) >> dropped_bits;
  }
  static constexpr BitsOf<T> first = key(Tier::strip.y_end);
  static constexpr std::size_t last_band = std::size(Tier::bands) - 1;

  std::uint8_t table_[key(Tier::bands[last_band].y_end) - first + 1]{};

public:
  consteval BandIndex() {
    std::size_t band = 0;
    for (BitsOf<T> i = 0; i < std::size(table_); ++i) {
      const T y = std::bit_cast<T>(
          static_cast<BitsOf<T>>(((first + i) << dropped_bits) - Tier::height_shift));
      band += band < last_band && y == Tier::bands[band].y_end ? 1 : 0;
      table_[i] = static_cast<std::uint8_t>(band);
    }
    if (band != last_band) {
      std::abort(); // An edge has too many bits; this call stops the compilation.
    }
  }

  // For a y between the strip and the top of the core.
  int operator()(T y) const { return table_[key(y) - first]; }
};

template <class Tier> inline constexpr BandIndex<Tier> band_index;

template <class Tier> inline constexpr int band_count = std::size(Tier::bands);

template <class Tier> constexpr auto band_floor(int band) {
  return band == 0 ? Tier::strip.y_end : Tier::bands[band - 1].y_end;
}

// The shape of a fit, read at run time.
struct AnyFit {
  const tables::Fit& fit;

  [[nodiscard]] int last_pair() const { return fit.t_terms / 2 - 1; }
  template <int pairs> [[nodiscard]] int groups() const { return last_pair() / pairs + 1; }
  template <int pairs> [[nodiscard]] int last_row(int group) const {
    return fit.y_terms[std::ptrdiff_t{group} * pairs] - 1;
  }
};

// The same for one component in one band, as constants, so that the loops over it unroll.
template <class Tier, int band, int component = 0> struct UnrolledFit {
  static constexpr const tables::Fit& fit = Tier::bands[band].fits[component];

  static constexpr auto last_pair() { return Constant<fit.t_terms / 2 - 1>{}; }
  template <int pairs> static auto groups() { return Constant<last_pair() / pairs + 1>{}; }
  template <int pairs, int group> static auto last_row(Constant<group>) {
    return Constant<fit.y_terms[std::ptrdiff_t{group} * pairs] - 1>{};
  }
};

// Sums the powers of eta = y - y_center in one pair of columns, with a y in each lane.
template <class Tier, class V> Pair<V> pair_in_lanes(auto shape, auto pair, V eta) {
  const auto* const column = Tier::coefficients + shape.fit.offset + 2 * int{pair};
  const std::ptrdiff_t stride = shape.fit.t_terms;
  const auto last = shape.template last_row<1>(pair);
  Pair<V> sum{V(column[last * stride]), V(column[last * stride + 1])};
  count_down(last, [&](int row) {
    sum = {fma(sum.even, eta, V(column[row * stride])),
           fma(sum.odd, eta, V(column[row * stride + 1]))};
  });
  return sum;
}

template <class Tier, class V> V fit_in_lanes(auto shape, V eta, V tau) {
  const auto pair = [&](auto index) { return pair_in_lanes<Tier>(shape, index, eta); };
  return polynomial_of_pairs(pair, shape.last_pair(), tau);
}

// Room for the coefficients in t, and for the rest of a last group of columns.
template <class Tier>
using Collapsed = typename Tier::Real[Tier::most_terms + 2 * width<Narrow<typename Tier::Real>>];

// The same sums for one y, in all the columns. Here the lanes hold neighbouring columns. Those that
// are shorter than the first start with zeros, which change no bit.
template <class Tier, int batches, class T> void collapse(auto shape, T eta, T* out) {
  using V = Narrow<T>;
  constexpr std::ptrdiff_t step = width<V>;
  constexpr int count = step == 1 ? 2 : batches; // NOLINT(bugprone-branch-clone): at least a pair
  constexpr int pairs = count * step / 2;
  static_assert(count * step <= tables::widest_vector);
  const std::ptrdiff_t stride = shape.fit.t_terms;
  count_down(shape.template groups<pairs>(), [&](auto group) {
    const std::ptrdiff_t first = group * count * step;
    const T* const column = Tier::coefficients + shape.fit.offset + first;
    const auto last = shape.template last_row<pairs>(group);
    V sums[count];
    count_down(Constant<count>{},
               [&](int i) { sums[i] = load<V>(column + last * stride + i * step); });
    count_down(last, [&](int row) {
      count_down(Constant<count>{}, [&](int i) {
        sums[i] = fma(sums[i], V(eta), load<V>(column + row * stride + i * step));
      });
    });
    count_down(Constant<count>{}, [&](int i) { store(out + first + i * step, sums[i]); });
  });
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
