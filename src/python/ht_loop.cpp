#include "src/python/ht_loop.hpp"

#include "src/shapes/ht_profile.hpp"

#include <array>
#include <limits>

namespace simdvoigt::python {

// Points with the same parameters share one call of the kernels. A run is read before it is
// written, so the result may take the place of an input.
void ht_profile_loop(char** data, std::ptrdiff_t count, const std::ptrdiff_t* strides) {
  constexpr std::ptrdiff_t longest_run = 512;
  constexpr int narrowing = 5;
  constexpr int result = 6;
  const auto at = [&](int operand, std::ptrdiff_t i) {
    return reinterpret_cast<double*>(data[operand] + i * strides[operand]);
  };
  const auto parameters = [&](std::ptrdiff_t i) {
    return std::array{*at(1, i), *at(2, i),           *at(3, i),
                      *at(4, i), at(narrowing, i)[0], at(narrowing, i)[1]};
  };
  const bool one_line =
      std::all_of(strides + 1, strides + result, [](std::ptrdiff_t stride) { return stride == 0; });
  for (std::ptrdiff_t start = 0, size = 0; start < count; start += size) {
    const std::array p = parameters(start);
    double re[longest_run];
    double im[longest_run];
    const std::ptrdiff_t most = std::min(longest_run, count - start);
    size = 0;
    do {
      re[size] = *at(0, start + size);
    } while (++size < most && (one_line || parameters(start + size) == p));

    const HtLine line{0, 1, p[0], p[1], p[2], p[3], p[4], p[5]};
    if (is_valid_ht(line)) {
      ht_profile(line, re, size, re, im);
    } else {
      std::fill_n(re, size, std::numeric_limits<double>::quiet_NaN());
      std::copy_n(re, size, im);
    }
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      at(result, start + i)[0] = re[i];
      at(result, start + i)[1] = im[i];
    }
  }
}

} // namespace simdvoigt::python
