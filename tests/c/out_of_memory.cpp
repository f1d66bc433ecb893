// Whichever allocation fails, a C caller gets a status and its spectrum as it was.
#include "expect.h"

#include <simdvoigt/simdvoigt.h>

#include <cstdlib>
#include <new>
#include <string_view>
#include <vector>

namespace {
long allocations_left = -1; // Negative for no limit.
}

// Inlined, malloc and free would look to GCC like mismatches for delete and new.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  if (allocations_left == 0) {
    return nullptr;
  }
  --allocations_left;
  return std::malloc(size == 0 ? 1 : size);
}

void* operator new(std::size_t size) {
  void* const memory = operator new(size, std::nothrow);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

namespace {

// Lets ever more allocations succeed, until sum(spectrum) does.
void try_until_it_fits(std::size_t size, auto sum) {
  const std::vector<double> zeros(size);
  std::vector<double> spectrum = zeros;
  long limit = 0;
  for (;; ++limit) {
    allocations_left = limit;
    const int status = sum(spectrum.data());
    allocations_left = -1;
    if (status != SIMDVOIGT_OUT_OF_MEMORY) {
      EXPECT_OK(status);
      break;
    }
    EXPECT(std::string_view(simdvoigt_last_error()) == "simdvoigt: out of memory");
    EXPECT(spectrum == zeros);
  }
  EXPECT(limit > 0);
  EXPECT(spectrum[0] > 0);
}

// Makes a plan for each attempt, so that its making can fail too.
void try_plans(const std::vector<double>& grid, const std::vector<simdvoigt_line>& lines,
               const simdvoigt_sum_options& options) {
  const simdvoigt_column columns[] = {
      simdvoigt_doubles(SIMDVOIGT_STRENGTH, &lines[0].strength, 4, 0),
      simdvoigt_doubles(SIMDVOIGT_CENTER, &lines[0].center, 4, 0),
      simdvoigt_number(SIMDVOIGT_DOPPLER_HWHM, 0.01),
      simdvoigt_number(SIMDVOIGT_LORENTZ_HWHM, 0.07)};
  constexpr int order = SIMDVOIGT_LAYERS_OUTERMOST;
  const auto with_plan = [&](std::size_t size, auto sum) {
    try_until_it_fits(size, [&](double* out) {
      simdvoigt_line_sum* plan = nullptr;
      int status = simdvoigt_line_sum_at_points(grid.data(), grid.size(), &options, &plan);
      EXPECT((plan != nullptr) == (status == SIMDVOIGT_OK));
      if (status == SIMDVOIGT_OK) {
        status = sum(plan, out);
      }
      simdvoigt_line_sum_free(plan);
      return status;
    });
  };
  with_plan(grid.size(), [&](simdvoigt_line_sum* plan, double* out) {
    return simdvoigt_line_sum_add(plan, columns, 4, lines.size(), 1, order, out);
  });
  with_plan(grid.size(), [&](simdvoigt_line_sum* plan, double* out) {
    return simdvoigt_line_sum_add_jvp(plan, columns, 4, lines.size(), 1, columns, 1, order, out);
  });
  with_plan(lines.size(), [&](simdvoigt_line_sum* plan, double* out) {
    const simdvoigt_gradient gradient{SIMDVOIGT_STRENGTH, out};
    return simdvoigt_line_sum_vjp(plan, columns, 4, lines.size(), 1, grid.data(), order, &gradient,
                                  1);
  });
}

} // namespace

int main() {
  std::vector<double> grid(20000);
  for (std::size_t i = 1; i < grid.size(); ++i) {
    grid[i] = grid[i - 1] + 0.01;
  }
  const std::size_t n = grid.size();
  std::vector<simdvoigt_line> lines(200, {100, 1, 0.01, 0.07});
  try_until_it_fits(n, [&](double* spectrum) {
    return simdvoigt_add_lines(grid.data(), n, lines.data(), lines.size(), spectrum, nullptr);
  });

  // These need sorting, and every other one has a short window.
  for (int i = 0; i < 7800; ++i) {
    lines.push_back({i * 37 % 200 * 1.0, i % 2 == 0 ? 1 : 1e-9, 0.01, 0.07});
  }
  simdvoigt_sum_options options{};
  options.threshold = 1e-9;
  for (const int threads : {1, 2}) {
    options.threads = threads;
    try_until_it_fits(n, [&](double* spectrum) {
      return simdvoigt_add_lines(grid.data(), n, lines.data(), lines.size(), spectrum, &options);
    });
    try_until_it_fits(n - 1, [&](double* spectrum) {
      return simdvoigt_add_lines_binned(grid.data(), n - 1, lines.data(), lines.size(), spectrum,
                                        &options);
    });
    try_until_it_fits(4 * n, [&](double* spectra) {
      return simdvoigt_add_lines_by_layer(grid.data(), n, lines.data(), lines.size(), 4,
                                          SIMDVOIGT_LAYERS_OUTERMOST, spectra, &options);
    });
    try_plans(grid, lines, options);
  }
  return failures != 0;
}
