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

int main() {
  const std::vector<double> zeros(20000);
  std::vector<double> grid = zeros;
  for (std::size_t i = 1; i < grid.size(); ++i) {
    grid[i] = grid[i - 1] + 0.01;
  }
  const std::vector<simdvoigt_line> lines(200, {100, 1, 0.01, 0.07});
  std::vector<double> spectrum = zeros;

  long limit = 0;
  for (;; ++limit) {
    allocations_left = limit;
    const int status = simdvoigt_add_lines(grid.data(), grid.size(), lines.data(), lines.size(),
                                           spectrum.data(), nullptr);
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
  return failures != 0;
}
