// The C options mean what the C++ options do, and their layout never changes.
#include "expect.h"

#include <simdvoigt/isa.hpp>
#include <simdvoigt/lines.hpp>
#include <simdvoigt/simdvoigt.h>

#include <vector>

// Other languages write this layout out for themselves.
static_assert(sizeof(simdvoigt_sum_options) == 96 &&
              offsetof(simdvoigt_sum_options, cutoff_halfwidths) == 8 &&
              offsetof(simdvoigt_sum_options, subtract_pedestal) == 16 &&
              offsetof(simdvoigt_sum_options, method) == 20 &&
              offsetof(simdvoigt_sum_options, accuracy) == 24 &&
              offsetof(simdvoigt_sum_options, threads) == 28 &&
              offsetof(simdvoigt_sum_options, reserved) == 32 &&
              offsetof(simdvoigt_sum_options, threshold) == 40);

int main() {
  std::vector<double> grid(20000);
  for (std::size_t i = 0; i < grid.size(); ++i) {
    grid[i] = 0.01 * static_cast<double>(i);
  }
  std::vector<simdvoigt_line> c_lines;
  std::vector<simdvoigt::Line> lines;
  for (int i = 0; i < 200; ++i) {
    c_lines.push_back({1.0 * i, 2.0 + i, 0.01, 0.07});
    lines.push_back({1.0 * i, 2.0 + i, 0.01, 0.07});
  }

  // Each step sets one more option in both forms.
  simdvoigt_sum_options c_options{};
  simdvoigt::SumOptions options;
  std::vector<double> previous;
  const auto compare = [&](bool changes_the_sum, int line) {
    std::vector<double> got(grid.size(), 1.0);
    std::vector<double> want = got;
    const int status = simdvoigt_add_lines(grid.data(), grid.size(), c_lines.data(), c_lines.size(),
                                           got.data(), &c_options);
    simdvoigt::add_lines(grid, lines, want, options);
    expect(status == SIMDVOIGT_OK && got == want, "the same bits", line);
    expect((got != previous) == changes_the_sum, "the option's effect", line);
    previous = got;
  };
  compare(true, __LINE__);
  options.cutoff = c_options.cutoff = 25;
  compare(true, __LINE__);
  options.cutoff_halfwidths = c_options.cutoff_halfwidths = 500;
  compare(true, __LINE__);
  options.subtract_pedestal = c_options.subtract_pedestal = true;
  compare(true, __LINE__);
  c_options.method = SIMDVOIGT_DIRECT;
  options.method = simdvoigt::SumMethod::direct;
  compare(true, __LINE__);
  c_options.accuracy = SIMDVOIGT_PRECISE;
  options.accuracy = simdvoigt::Accuracy::precise;
  compare(true, __LINE__);
  options.threshold = c_options.threshold = 0.1;
  compare(true, __LINE__);
  for (const int threads : {1, 3, int{SIMDVOIGT_ALL_CORES}}) {
    c_options.threads = threads;
    compare(false, __LINE__);
  }

  constexpr std::size_t layers = 4;
  for (const int order : {SIMDVOIGT_LAYERS_OUTERMOST, SIMDVOIGT_LAYERS_INNERMOST}) {
    std::vector<double> got(layers * grid.size());
    std::vector<double> want = got;
    EXPECT_OK(simdvoigt_add_lines_by_layer(grid.data(), grid.size(), c_lines.data(), c_lines.size(),
                                           layers, order, got.data(), &c_options));
    simdvoigt::add_lines_by_layer(grid, lines, layers, simdvoigt::LayerOrder{order}, want, options);
    EXPECT(got == want && got != previous);
    previous = got;
  }
  std::vector<double> got(grid.size() - 1);
  std::vector<double> want = got;
  EXPECT_OK(simdvoigt_add_lines_binned(grid.data(), got.size(), c_lines.data(), c_lines.size(),
                                       got.data(), &c_options));
  simdvoigt::add_lines_binned(grid, lines, want, options);
  EXPECT(got == want && got[0] > 0);

  EXPECT(simdvoigt_active_isa() == simdvoigt::active_isa());
  return failures != 0;
}
