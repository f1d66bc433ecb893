// What each back end offers for the derivatives of one line. The arguments have been checked.
#pragma once

#include "kernels/lines/terms.hpp"
#include "kernels/passes/scaled_line.hpp"

#include <cstddef>

namespace simdvoigt {

// At offset i, z = line.per_unit·(offsets[i] - line.center) + i·line.y. The offsets are finite and
// padded, and so are the values and the weights, whose padding is zero. |x| is below 1e110. A
// line's pedestal is not read. Unless `dispersive` is set, Im w and Im w″ are taken as zero.
struct DerivativeKernels {
  // values[i] += line.scale·Re Σ terms[k]·w⁽ᵏ⁾(z). A value's bits depend on its own offset alone.
  void (*add_terms)(const ScaledLine& line, const Terms& terms, bool dispersive,
                    const double* offsets, std::size_t count, double* values);
  // result[k] = line.scale·Σ weights[i]·w⁽ᵏ⁾(z)
  Terms (*weigh)(const ScaledLine& line, bool dispersive, const double* offsets, std::size_t count,
                 const double* weights);
};

} // namespace simdvoigt
