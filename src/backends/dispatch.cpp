#include "src/backends/isas.hpp"

#include <simdvoigt/isa.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace simdvoigt {
namespace {

const Isa& choose() {
  const Isa& best = *std::find_if(std::begin(isas), std::end(isas),
                                  [](const Isa& isa) { return isa.supported(); });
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
