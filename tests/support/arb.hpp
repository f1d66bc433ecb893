// The Faddeeva function from Arb's ball arithmetic: slow, but with a proven error.
#pragma once

#include "tests/support/reference.hpp"

namespace simdvoigt::test {

// exact(x, y), with each value replaced by Arb's. A value below 2^-1200 may be given as zero, and
// one above 2^8000 has that exponent.
Targets exact_from_arb(double x, double y);

} // namespace simdvoigt::test
