#include "tests/support/partition.hpp"

#include "kernels/tables/precise.hpp"
#include "kernels/tables/single.hpp"
#include "kernels/tables/standard.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

namespace simdvoigt::test {
namespace {

// The strip's edge is a staircase, with a step at each power of two times this.
template <class Tier> double step_factor() {
  return 1 - std::ldexp(Tier::height_shift, -std::numeric_limits<typename Tier::Real>::digits);
}

template <class Tier> double inner_edge(double y) {
  // Zero and the subnormal numbers share the exponent below the normal ones.
  const double smallest = std::numeric_limits<typename Tier::Real>::min() / 2;
  int exponent = 0;
  const double fraction = std::frexp(std::max(y, smallest), &exponent);
  exponent -= fraction < step_factor<Tier>() ? 1 : 0;
  const double edge = Tier::edge_offset - Tier::edge_slope * static_cast<double>(exponent);
  return std::clamp<double>(edge, *std::rbegin(Tier::borders), Tier::last_edge);
}

template <class Tier> const Partition& partition_of() {
  static const Partition partition = [] {
    Partition made{{std::begin(Tier::orders), std::end(Tier::orders)},
                   {std::begin(Tier::borders), std::end(Tier::borders)},
                   {Tier::strip.y_end},
                   Tier::wing_slope,
                   step_factor<Tier>(),
                   inner_edge<Tier>};
    for (const auto& band : Tier::bands) {
      made.heights.push_back(band.y_end);
    }
    return made;
  }();
  return partition;
}

} // namespace

const Partition& standard_partition() { return partition_of<tables::Standard>(); }
const Partition& precise_partition() { return partition_of<tables::Precise>(); }
const Partition& single_partition() { return partition_of<tables::Single>(); }

} // namespace simdvoigt::test
