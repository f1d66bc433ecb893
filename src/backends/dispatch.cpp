#include "src/backends/isas.hpp"

#include <simdvoigt/isa.hpp>

#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <stdexcept>
#include <string>

namespace simdvoigt {
namespace {

// The functions of one point have no way to report an error, so the lack of a back end is fatal.
const Isa& best_supported() {
  for (const Isa& isa : isas) {
    if (isa.supported()) {
      return isa;
    }
  }
  std::fprintf(stderr,
               "simdvoigt: this build needs a processor with %s. Build it again with sse2 among "
               "its backends, or with -Dbackends=all.\n",
               std::rbegin(isas)->name.data());
  std::abort();
}

const Isa& choose() {
  const Isa& best = best_supported();
  const char* const forced = std::getenv("SIMDVOIGT_ISA");
  if (forced == nullptr || *forced == '\0') {
    return best;
  }
  for (const Isa& isa : isas) {
    if (isa.name == forced && isa.supported()) {
      return isa;
    }
  }
  std::fprintf(stderr, "simdvoigt: SIMDVOIGT_ISA=%s is unknown or not supported here; using %s\n",
               forced, best.name.data());
  return best;
}

const Isa& chosen() {
  static const Isa& isa = choose();
  return isa;
}

} // namespace

constinit std::atomic<const Backend*> chosen_backend = nullptr;

const Backend& choose_backend() noexcept {
  chosen_backend.store(chosen().backend, std::memory_order_relaxed);
  return *chosen().backend;
}

void refuse(Accuracy accuracy) {
  throw std::invalid_argument("simdvoigt: accuracy = " + std::to_string(int(accuracy)) +
                              " is neither standard nor precise");
}

std::string_view active_isa() { return chosen().name; }

} // namespace simdvoigt
