// From the public tables of lines, steps and gradients to the columns that a sum reads.
#pragma once

#include "src/api/checks.hpp"
#include "src/api/sum_call.hpp"
#include "src/sum/problem.hpp"

namespace simdvoigt {

// In the order of VoigtFields.
inline constexpr const char* differentiable_names[VoigtFields::count] = {
    "center", "strength", "doppler_hwhm", "lorentz_hwhm", "mixing"};

// It checks the columns' sizes, and that no output overlaps anything else, but reads no value. The
// result refers to the call and to the options, and lacks its windows and its kinds.
Problem read_problem(const Check& check, const SumCall& call, const SumOptions& options);

} // namespace simdvoigt
