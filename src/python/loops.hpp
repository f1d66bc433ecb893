// The inner loops of the ufuncs. They need neither Python nor NumPy, and run without the GIL.
#pragma once

#include <simdvoigt/voigt.hpp>

#include <cstddef>
#include <string_view>
#include <vector>

namespace simdvoigt::python {

// NumPy's PyUFuncGenericFunction.
using Loop = void (*)(char** data, const std::ptrdiff_t* count, const std::ptrdiff_t* strides,
                      void* unused);

struct Ufunc {
  std::string_view name;
  int inputs, outputs;
  std::string_view types;  // NumPy's character for the type of all operands, one for each loop
  std::vector<Loop> loops; // from the narrowest type
};

// Throws std::invalid_argument for an unknown name.
const Ufunc& find_ufunc(std::string_view name, Accuracy accuracy);

} // namespace simdvoigt::python
