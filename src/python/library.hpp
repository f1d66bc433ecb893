// What the extension needs from the wheel's shared library, which holds the one copy of the
// kernels.
//
// The extension does not link to that library. The package loads it by its full path, and hands
// this table over, so no other libsimdvoigt on the search path or in the process can stand in for
// it.
#pragma once

#include "src/api/ht_sums.hpp"
#include "src/api/sums.hpp"
#include "src/python/broadcast.hpp"
#include "src/python/loops.hpp"

#include <simdvoigt/isa.hpp>

namespace simdvoigt::python {

struct Library {
  decltype(&simdvoigt::active_isa) active_isa;
  decltype(&python::find_ufunc) find_ufunc;
  decltype(&python::run_over_axes) run_over_axes;
  decltype(&simdvoigt::add_columns) add_columns;
  decltype(&simdvoigt::add_columns_by_layer) add_columns_by_layer;
  decltype(&simdvoigt::add_columns_binned) add_columns_binned;
  decltype(&simdvoigt::add_ht_columns) add_ht_columns;
};

} // namespace simdvoigt::python
