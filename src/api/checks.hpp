// Argument checks. The tests are inline, since short batches are common; the messages are not.
#pragma once

#include "src/api/to_text.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace simdvoigt {

class Check {
public:
  // `function` starts each message.
  explicit constexpr Check(const char* function) : function_(function) {}

  // Both throw with the message "simdvoigt::function: name = value complaint".
  [[noreturn]] void invalid(const std::string& name, double value,
                            const std::string& complaint) const;
  [[noreturn]] void out_of_domain(const std::string& name, double value,
                                  const std::string& complaint) const;

  // The same as the first, for a complaint that is about no one number.
  [[noreturn]] void invalid(const std::string& complaint) const;

  // An output has its input's size, and is that very array or clear of it.
  template <class In, class Out>
  void output(const char* in_name, std::span<In> in, const char* out_name,
              std::span<Out> out) const {
    same_size(in_name, in.size(), out_name, out.size());
    if (in.data() != out.data()) {
      apart(in_name, in, out_name, out);
    }
  }

  void same_size(const char* a_name, std::size_t a, const char* b_name, std::size_t b) const {
    if (a != b) {
      refuse_sizes(a_name, a, b_name, b);
    }
  }

  template <class A, class B>
  void apart(const char* a_name, std::span<A> a, const char* b_name, std::span<B> b) const {
    const auto a_start = reinterpret_cast<std::uintptr_t>(a.data());
    const auto b_start = reinterpret_cast<std::uintptr_t>(b.data());
    if (a_start < b_start + b.size_bytes() && b_start < a_start + a.size_bytes() && !a.empty() &&
        !b.empty()) {
      refuse_overlap(a_name, b_name, static_cast<std::ptrdiff_t>(b_start - a_start));
    }
  }

  // NaN passes.
  void not_negative(const char* name, double value) const {
    if (std::isless(value, 0.0)) {
      refuse_number(name, value);
    }
  }

  void finite(const char* name, double value) const {
    if (!std::isfinite(value)) {
      refuse_number(name, value);
    }
  }

  void finite_and_not_negative(const char* name, double value) const {
    finite(name, value);
    not_negative(name, value);
  }

private:
  [[noreturn, gnu::cold, gnu::noinline]] void refuse_sizes(const char* a_name, std::size_t a,
                                                           const char* b_name, std::size_t b) const;
  [[noreturn, gnu::cold, gnu::noinline]] void refuse_overlap(const char* a_name, const char* b_name,
                                                             std::ptrdiff_t offset) const;
  [[noreturn, gnu::cold, gnu::noinline]] void refuse_number(const char* name, double value) const;
  [[nodiscard]] std::string message(const std::string& text) const;

  const char* function_;
};

} // namespace simdvoigt
