#include "src/c/call.hpp"

#include <cstdio>

namespace {
// A plain array needs no destructor, and no memory at the moment when memory has run out.
thread_local char last_error[256];
} // namespace

void simdvoigt::Call::refuse_array(const char* function, const char* name, bool is_null,
                                   std::size_t n) {
  Call(function).refuse(name,
                        is_null ? "is null" : "cannot have " + std::to_string(n) + " elements");
}

int simdvoigt::Call::fail(int status, const char* message) {
  std::snprintf(last_error, sizeof last_error, "%s", message);
  return status;
}

const char* simdvoigt_last_error() { return last_error; }
