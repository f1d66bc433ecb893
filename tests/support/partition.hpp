// Where a tier changes its method, read from the kernels' tables.
#pragma once

#include <vector>

namespace simdvoigt::test {

struct Partition {
  std::vector<int> orders;     // of the convergent outside each circle
  std::vector<double> circles; // in |z|², from the far wing inward
  std::vector<double> heights; // in y: the strip's top, and then each band's
  // The |z|² out to which the strip or the core reaches at a given y.
  double (*inner_edge)(double y);
};

const Partition& standard_partition();
const Partition& precise_partition();
const Partition& single_partition();

} // namespace simdvoigt::test
