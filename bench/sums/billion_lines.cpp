// Feeds 1e9 lines to add_lines in chunks, and shows that the memory does not grow.
//
// Each chunk is a thousandth of a sorted list. Its lines are those of one seeded chunk, moved along
// the grid, so the true sum is known at little cost.
#include "bench/sums/sums.hpp"

#include <sys/resource.h>

#include <chrono>
#include <cstdio>

int main() {
  using namespace simdvoigt;
  constexpr std::size_t chunks = 1000;
  constexpr std::size_t points = 200'000;
  constexpr std::size_t points_per_chunk = points / chunks;
  constexpr double step = 0x1p-10;
  std::vector<Line> lines = bench::hot_list(1'000'000, 1);
  for (Line& line : lines) {
    line.center = 2048 + (line.center - 2000) / 200 * (points_per_chunk * step);
  }
  std::vector<double> grid(points);
  for (std::size_t i = 0; i < points; ++i) {
    grid[i] = 2048 + step * static_cast<double>(i);
  }
  // The first point of the last chunk sees all the others as the first chunk sees every 200th
  // point.
  std::vector<double> starts(chunks);
  for (std::size_t i = 0; i < chunks; ++i) {
    starts[i] = grid[i * points_per_chunk];
  }
  std::vector<double> shares(chunks);
  add_lines(starts, lines, shares, {.method = SumMethod::direct});
  double expected = 0;
  for (const double share : shares) {
    expected += share;
  }

  std::vector<double> spectrum(points);
  std::chrono::duration<double> spent{};
  for (std::size_t chunk = 1; chunk <= chunks; ++chunk) {
    const auto start = std::chrono::steady_clock::now();
    add_lines(grid, lines, spectrum);
    spent += std::chrono::steady_clock::now() - start;
    for (Line& line : lines) {
      line.center += points_per_chunk * step;
    }
    if (chunk == 1 || chunk == 10 || chunk == 100 || chunk == chunks) {
      rusage usage{};
      getrusage(RUSAGE_SELF, &usage);
      std::printf("%.0e lines in %.2f s, with a peak of %ld MB\n",
                  static_cast<double>(chunk * lines.size()), spent.count(), usage.ru_maxrss / 1024);
    }
  }
  const double difference = std::fabs(spectrum[points - points_per_chunk] / expected - 1);
  std::printf("One point differs from the direct sum by %.1e.\n", difference);
  return difference <= 3e-6 ? 0 : 1;
}
