// The inner loop of the ufunc ht_profile.
#pragma once

#include <cstddef>

namespace simdvoigt::python {

// The operands are five doubles, the complex narrowing, and the complex result.
void ht_profile_loop(char** data, std::ptrdiff_t count, const std::ptrdiff_t* strides);

} // namespace simdvoigt::python
