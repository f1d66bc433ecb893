#include "src/c/call.hpp"

#include <cstdio>

namespace {
// A plain array needs no destructor, and no memory at the moment when memory has run out.
thread_local char last_error[256];
} // namespace

int simdvoigt::Call::fail(int status, const char* message) {
  std::snprintf(last_error, sizeof last_error, "%s", message);
  return status;
}

const char* simdvoigt_last_error() { return last_error; }
