// The refusals of lines that are not valid.
#pragma once

#include "src/api/checks.hpp"

#include <simdvoigt/hartmann_tran.hpp>

namespace simdvoigt {

// Each throws for the first field at fault, and calls the line `name`.
[[noreturn]] void refuse(const Check& check, const std::string& name, const Line& line);
[[noreturn]] void refuse(const Check& check, const std::string& name, const HtLine& line);

} // namespace simdvoigt
