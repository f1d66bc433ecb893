// A machine's speed drifts within seconds, so the two builds take turns of a few milliseconds on
// the same arrays. Each pair of turns gives a ratio, and the median of those is printed.
#include "bench/race.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <regex>

namespace bench {
namespace {

constexpr double turn_seconds = 0.002;

double seconds_on(Clock clock) {
  if (clock == Clock::processor) {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The mean time of one run, in seconds.
double take_turn(const Run& run, int runs, Clock clock) {
  const double start = seconds_on(clock);
  for (int i = 0; i < runs; ++i) {
    run();
  }
  return (seconds_on(clock) - start) / runs;
}

// Also warms the caches.
int runs_in_a_turn(const Run& run) {
  int runs = 1;
  while (take_turn(run, runs, Clock::wall) * runs < turn_seconds) {
    runs *= 2;
  }
  return runs;
}

// Quick workloads run for half a second, and slow ones get fewer pairs the slower they are.
bool is_enough(std::size_t pairs, double seconds) {
  return pairs >= 3 && seconds >= (pairs < 15 ? 8 : 0.5);
}

double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values[std::lround(share * static_cast<double>(values.size() - 1))];
}

void race_one(const std::string& name, double points, Clock clock, const Run& own,
              const Run& other) {
  const Run* const sides[] = {&own, &other};
  const int runs[] = {runs_in_a_turn(own), runs_in_a_turn(other)};
  std::vector<double> times[2];
  std::vector<double> ratios;
  for (double seconds = 0; !is_enough(ratios.size(), seconds);) {
    for (std::size_t turn = 0; turn < 2; ++turn) {
      // Each side goes first in every other pair.
      const std::size_t side = (turn + ratios.size()) % 2;
      times[side].push_back(take_turn(*sides[side], runs[side], clock));
      seconds += times[side].back() * runs[side];
    }
    ratios.push_back(times[1].back() / times[0].back());
  }
  std::printf("| %-28s | %9.3g | %9.3g | %6.2f | %6.2f to %6.2f |\n", name.c_str(),
              1e9 * quantile(times[1], 0.5) / points, 1e9 * quantile(times[0], 0.5) / points,
              quantile(ratios, 0.5), quantile(ratios, 0.25), quantile(ratios, 0.75));
  std::fflush(stdout);
}

} // namespace

void race(const Library& other, const std::string& filter) {
  const std::regex selected(filter, std::regex::extended);
  std::printf("\nMedians of back-to-back runs; a ratio above 1 means that this tree is faster\n\n"
              "| %-28s | other, ns |  this, ns |  ratio |        quartiles |\n"
              "|------------------------------|----------:|----------:|-------:|-----------------:|"
              "\n",
              "");
  for (const auto& [name, points, bind, clock] : library_workloads()) {
    if (std::regex_search(name, selected)) {
      if (const Run theirs = bind(other)) {
        race_one(name, points, clock, bind(own_library()), theirs);
      }
    }
  }
}

} // namespace bench
