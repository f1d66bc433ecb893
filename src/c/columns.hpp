// From C's lists of tagged columns to the tables of line_sum.hpp.
#pragma once

#include "src/c/call.hpp"

#include <simdvoigt/line_sum.hpp>

namespace simdvoigt {

// These check the tags, the pointers and the strides. The sum checks the numbers.
LineTable table_from_c(Call call, const simdvoigt_column* columns, std::size_t count,
                       std::size_t lines, std::size_t layers);
LineSteps steps_from_c(Call call, const simdvoigt_column* steps, std::size_t count,
                       const LineTable& table);
LineGradients gradients_from_c(Call call, const simdvoigt_gradient* gradients, std::size_t count,
                               const LineTable& table);

} // namespace simdvoigt
