// Runs an inner loop over arrays of several dimensions, for Numba, which has no NumPy to do that.
#pragma once

#include "src/python/loops.hpp"

namespace simdvoigt::python {

// `strides` has a row for each of the `rank` axes, with the bytes of each operand, or 0 where it is
// broadcast. The outputs are clear of the inputs. `data` changes during the call, and is restored.
void run_over_axes(Loop loop, std::ptrdiff_t operands, char** data, std::ptrdiff_t rank,
                   const std::ptrdiff_t* shape, const std::ptrdiff_t* strides) noexcept;

} // namespace simdvoigt::python
