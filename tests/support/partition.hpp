// Where a tier changes its method, read from the kernels' tables.
#pragma once

#include <algorithm>
#include <vector>

namespace simdvoigt::test {

struct Partition {
  std::vector<int> orders;     // of the convergent outside each circle
  std::vector<double> circles; // in |z|², from the far wing inward
  std::vector<double> heights; // in y: the strip's top, and then each band's
  double wing_slope; // the first convergent also holds from |z|² = wing_slope·y to the next circle
  double step_factor; // the inner edge has a step at each power of two in y, times this
  // The |z|² out to which the strip or the core reaches at a given y.
  double (*inner_edge)(double y);

  // The |z|² from which the first convergent holds at a given y.
  [[nodiscard]] double wing_edge(double y) const {
    return std::max(wing_slope * std::min(y, circles[0] / wing_slope), circles[1]);
  }
};

const Partition& standard_partition();
const Partition& precise_partition();
const Partition& single_partition();

} // namespace simdvoigt::test
