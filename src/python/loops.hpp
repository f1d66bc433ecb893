// The inner loops of the ufuncs. They need neither Python nor NumPy, and run without the GIL.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace simdvoigt::python {

// NumPy's PyUFuncGenericFunction.
using Loop = void (*)(char** data, const std::ptrdiff_t* count, const std::ptrdiff_t* strides,
                      void* unused);

// A ufunc for one type of operands.
struct Variant {
  char type; // NumPy's character for it
  Loop loop;
  // The same at one point, if there is such a function. It takes the operands by value
  // and returns the result. For w it takes x, y and a pointer to the two parts.
  const void* point = nullptr;
  // How many of the last operands are complex, in a loop for doubles.
  int complex_operands = 0;
};

struct Ufunc {
  std::string name; // within the package, as "voigt" or "precise.voigt"
  int inputs, outputs;
  std::vector<Variant> variants; // NumPy takes the first that fits. One is for doubles.
};

// Throws std::invalid_argument for an unknown name.
const Ufunc& find_ufunc(std::string_view name);

} // namespace simdvoigt::python
