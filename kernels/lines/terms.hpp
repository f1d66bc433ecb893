// Plain data about a line's derivatives. It is the same for every back end.
#pragma once

namespace simdvoigt {

// A complex number for a function and for each of its first two derivatives.
struct Terms {
  static constexpr int count = 3;
  double re[count], im[count];
};

} // namespace simdvoigt
