#include "src/python/broadcast.hpp"

#include <algorithm>

namespace simdvoigt::python {

void run_over_axes(Loop loop, std::ptrdiff_t operands, char** data, std::ptrdiff_t rank,
                   const std::ptrdiff_t* shape, const std::ptrdiff_t* strides) noexcept {
  // One call serves all the axes if each continues the steps of those after it.
  std::ptrdiff_t count = 1;
  const std::ptrdiff_t* steps = strides;
  bool one_run = true;
  for (std::ptrdiff_t axis = rank - 1; axis >= 0; --axis) {
    const std::ptrdiff_t* const row = strides + axis * operands;
    steps = count == 1 ? row : steps;
    const auto continues = [=](auto stride, auto step) { return stride == step * count; };
    one_run &= shape[axis] == 1 || std::equal(row, row + operands, steps, continues);
    count *= shape[axis];
  }
  if (one_run) {
    loop(data, &count, steps, nullptr);
    return;
  }
  const auto advance = [&](std::ptrdiff_t rows) {
    for (std::ptrdiff_t k = 0; k < operands; ++k) {
      data[k] += rows * strides[k];
    }
  };
  for (std::ptrdiff_t i = 0; i < shape[0]; ++i) {
    advance(i);
    run_over_axes(loop, operands, data, rank - 1, shape + 1, strides + operands);
    advance(-i);
  }
}

} // namespace simdvoigt::python
