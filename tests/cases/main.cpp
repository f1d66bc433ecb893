// Runs the cases on one back end.
//
//   SIMDVOIGT_ISA         the back end; the run is skipped if the processor lacks it
//   SIMDVOIGT_TEST_DATA   the folder of real line lists
//   SIMDVOIGT_TEST_SCALE  multiplies the number of seeded points: 0.05 suits an emulator
#define DOCTEST_CONFIG_IMPLEMENT
#include "tests/cases/doctest.hpp"
#include "tests/support/processor.hpp"

#include <simdvoigt/isa.hpp>

#include <cstdio>
#include <cstdlib>

int main(int argc, char** argv) {
  using namespace simdvoigt;
  constexpr int skip_status = 77;
  const char* const forced = std::getenv("SIMDVOIGT_ISA");
  const std::string_view wanted = forced != nullptr && *forced != '\0' ? forced : test::best_isa();
  if (!test::can_run(wanted)) {
    std::printf("This processor or build lacks the back end '%s'.\n", wanted.data());
    return skip_status;
  }
  if (active_isa() != wanted) {
    std::printf("The library took %s, not %s.\n", active_isa().data(), wanted.data());
    return EXIT_FAILURE;
  }
  const int status = doctest::Context(argc, argv).run();
  return status == 0 && test::skipped ? skip_status : status;
}
