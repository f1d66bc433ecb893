// Tells whether the processor has the back end that the argument names, and then uses the library.
#include "src/backends/backend.hpp"
#include "tests/support/processor.hpp"

#include <simdvoigt/isa.hpp>

#include <cstdio>

int main(int argc, char** argv) {
  using namespace simdvoigt;
  std::puts(argc == 2 && test::processor_has(argv[1]) ? "present" : "absent");
  std::fflush(stdout);
  const double value = backend().standard.point(1, 0.5);
  std::printf("%s\n%.4f\n", active_isa().data(), value);
}
