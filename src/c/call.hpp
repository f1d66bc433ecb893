// The C boundary: pointers become spans on the way in, and exceptions statuses on the way out.
#pragma once

#include <simdvoigt/simdvoigt.h>

#include <new>
#include <span>
#include <stdexcept>
#include <string>

namespace simdvoigt {

// One call from C, under the name that starts its messages.
class Call {
public:
  explicit Call(const char* function) : function_(function) {}

  // Runs body(*this) and returns its status.
  template <class Body> int run(Body body) const noexcept {
    try {
      body(*this);
      return SIMDVOIGT_OK;
    } catch (const std::invalid_argument& error) {
      return fail(SIMDVOIGT_INVALID_ARGUMENT, error.what());
    } catch (const std::domain_error& error) {
      return fail(SIMDVOIGT_DOMAIN_ERROR, error.what());
    } catch (const std::bad_alloc&) {
      return fail(SIMDVOIGT_OUT_OF_MEMORY, "simdvoigt: out of memory");
    } catch (const std::exception& error) {
      return fail(SIMDVOIGT_INTERNAL_ERROR, error.what());
    } catch (...) { // A host's operator new may throw anything.
      return fail(SIMDVOIGT_INTERNAL_ERROR, "simdvoigt: an unknown exception");
    }
  }

  template <class T> std::span<T> array(const char* name, T* data, std::size_t n) const {
    // A negative count that was converted to size_t is too large.
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements may be pointers.
    if ((data == nullptr && n > 0) || n > PTRDIFF_MAX / sizeof(T)) [[unlikely]] {
      refuse_array(function_, name, data == nullptr, n);
    }
    return {data, n};
  }

  template <class T> T& object(const char* name, T* pointer) const {
    return array(name, pointer, 1).front();
  }

  [[noreturn]] void refuse(const char* name, const std::string& complaint) const {
    throw std::invalid_argument(std::string("simdvoigt::") + function_ + ": " + name + " " +
                                complaint);
  }

private:
  // Out of line, so that a short call does not pay for a stack frame with strings in it.
  [[noreturn, gnu::cold, gnu::noinline]] static void
  refuse_array(const char* function, const char* name, bool is_null, std::size_t n);

  // Keeps the message for simdvoigt_last_error(), and returns the status.
  static int fail(int status, const char* message);

  const char* function_;
};

// Stores value(call) in *out.
template <class Value> int store(const char* function, double* out, Value value) {
  return Call(function).run([&](Call call) { call.object("out", out) = value(call); });
}

} // namespace simdvoigt
