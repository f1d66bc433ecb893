#include "src/python/library.hpp"

using namespace simdvoigt;

// Only the wheel's library has this name, and only the extension of the same build uses it.
extern "C" SIMDVOIGT_EXPORT const python::Library simdvoigt_python_private;
constinit const python::Library simdvoigt_python_private = {
    .run_reporting = python::run_reporting,
    .active_isa = active_isa,
    .find_ufunc = python::find_ufunc,
    .run_over_axes = python::run_over_axes,
    .sum_once = sum_once,
    .new_plan = new_plan,
    .delete_plan = delete_plan,
    .plan_grid = plan_grid,
    .sum_with_plan = sum_with_plan,
};
