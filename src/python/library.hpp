// What the extension needs from the wheel's shared library, which holds the one copy of the
// kernels.
//
// The extension does not link to that library. The package loads it by its full path, and hands
// this table over, so no other libsimdvoigt on the search path or in the process can stand in for
// it.
#pragma once

#include "src/api/sum_call.hpp"
#include "src/python/broadcast.hpp"
#include "src/python/loops.hpp"

#include <simdvoigt/isa.hpp>

#include <functional>
#include <stdexcept>

namespace simdvoigt::python {

enum class Failure { memory, value, other };

// Runs `body`, and reports what it throws. A portable wheel links the C++ runtime into both the
// library and the extension, and each copy recognises only its own exceptions. So both have this.
inline void run_reporting(const std::function<void()>& body, void (*report)(Failure, const char*)) {
  try {
    body();
  } catch (const std::bad_alloc&) {
    report(Failure::memory, nullptr);
  } catch (const std::logic_error& error) {
    report(Failure::value, error.what());
  } catch (const std::exception& error) {
    report(Failure::other, error.what());
  }
}

struct Library {
  decltype(&python::run_reporting) run_reporting;
  decltype(&simdvoigt::active_isa) active_isa;
  decltype(&python::find_ufunc) find_ufunc;
  decltype(&python::run_over_axes) run_over_axes;
  decltype(&simdvoigt::sum_once) sum_once;
  decltype(&simdvoigt::new_plan) new_plan;
  decltype(&simdvoigt::delete_plan) delete_plan;
  decltype(&simdvoigt::plan_grid) plan_grid;
  decltype(&simdvoigt::sum_with_plan) sum_with_plan;
};

} // namespace simdvoigt::python
