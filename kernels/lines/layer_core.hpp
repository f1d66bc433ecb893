// The core of one line in a block of layers. The line has one y in each layer, so the powers of y
// are summed once for its whole window, and each point then costs what it does at a fixed y.
#pragma once

#include "kernels/regions/borders.hpp"
#include "kernels/tables/standard.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

template <class V> class LayerCore {
  using Tier = tables::Standard;
  // The lowest band adds a Gaussian, which is left to the general pass.
  static_assert(Tier::bands[0].adds_gaussian && !Tier::bands[1].adds_gaussian);

public:
  // Whether every lane lies where this serves. x and y are far from overflow.
  static bool holds(V x, V y) {
    return all(both(V(Tier::bands[0].y_end) <= y, fma(x, x, y * y) < V(core_border<Tier>)));
  }

  explicit LayerCore(const double* heights) {
    const V y = load<V>(heights);
    for (unsigned left = (1U << width<V>)-1; left != 0;) {
      const int index = band_index<Tier>(heights[std::countr_zero(left)]);
      const auto& band = Tier::bands[index];
      const auto in_band = both(V(Tier::bands[index - 1].y_end) <= y, y < V(band.y_end));
      const AnyFit shape{band.fits[real]};
      const V eta = y - V(band.y_center);
      // The lanes of a band with fewer terms start with zeros.
      count_down(shape.last_pair() + 1, [&](int k) {
        const Pair<V> own = pair_in_lanes<Tier>(shape, k, eta);
        Pair<V>& kept = pairs_[k];
        kept = k > last_pair_ ? Pair<V>{or_zero(in_band, own.even), or_zero(in_band, own.odd)}
                              : Pair<V>{select(in_band, own.even, kept.even),
                                        select(in_band, own.odd, kept.odd)};
      });
      last_pair_ = max(last_pair_, shape.last_pair());
      t_center_ = select(in_band, V(band.t_center), t_center_);
      left &= ~set_lanes(in_band);
    }
  }

  V operator()(V x) const {
    const V t_over_c = core_variable<Tier>(x);
    const V tau = fma(t_over_c, V(Tier::core_scale), V(0.0) - t_center_);
    return t_over_c * polynomial_of_pairs([this](int k) { return pairs_[k]; }, last_pair_, tau);
  }

private:
  int last_pair_ = -1;
  V t_center_{0.0};
  Pair<V> pairs_[Tier::most_terms / 2];
};

} // namespace simdvoigt::SIMDVOIGT_TARGET
