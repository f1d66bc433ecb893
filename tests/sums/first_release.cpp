// A program built with the headers of release 0.1.0 runs on today's library. These are that
// release's declarations.
#include "tests/c/expect.h"

#include <simdvoigt/simdvoigt.h>
#include <simdvoigt/voigt.hpp>

#include <cmath>
#include <optional>
#include <vector>

namespace simdvoigt {

struct Line {
  double center, strength, doppler_hwhm, lorentz_hwhm;
};

enum class SumMethod { automatic, direct };

struct SumOptions {
  std::optional<double> cutoff, cutoff_halfwidths;
  bool subtract_pedestal;
  SumMethod method;
  Accuracy accuracy;
  int threads;
};

void add_lines(std::span<const double> grid, std::span<const Line> lines,
               std::span<double> spectrum, const SumOptions& options);

} // namespace simdvoigt

int main() {
  using namespace simdvoigt;
  const std::vector<double> grid{-3, -1, 0, 1.5, 2.5, 5};
  const Line lines[] = {{0, 1, 0.1, 0.2}, {1, 2, 0.3, 0.01}};
  // What follows the options would drop every line, if it were read as a threshold.
  const struct {
    SumOptions options;
    double beyond = HUGE_VAL;
  } memory{{2.2, 9, true, SumMethod::direct, Accuracy::precise, 2}};
  std::vector<double> got(grid.size());
  add_lines(grid, lines, got, memory.options);

  const simdvoigt_sum_options options{2.2, 9, true, SIMDVOIGT_DIRECT, SIMDVOIGT_PRECISE, 2, {}};
  std::vector<double> want(grid.size());
  EXPECT_OK(simdvoigt_add_lines(grid.data(), grid.size(),
                                reinterpret_cast<const simdvoigt_line*>(lines), 2, want.data(),
                                &options));
  EXPECT(got == want && got[2] > 0);
  return failures != 0;
}
