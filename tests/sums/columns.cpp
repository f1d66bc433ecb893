// The general form of the sums, which the bindings use: strided columns, and a monitor.
#include "src/api/sum_call.hpp"
#include "src/parallel/threads.hpp"
#include "tests/c/expect.h"

#include <cmath>
#include <stdexcept>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace {

using namespace simdvoigt;
using Numbers = std::vector<double>;

constexpr double strength = 2;
constexpr double doppler = 0.007;
constexpr double lorentz = 0.001;

Numbers even(std::size_t count, double step) {
  Numbers points(count);
  for (std::size_t i = 0; i < count; ++i) {
    points[i] = step * static_cast<double>(i);
  }
  return points;
}

bool add(Sampling sampling, const Numbers& grid, const LineTable& lines, std::span<double> spectra,
         const SumOptions& options, const Monitor& monitor = {}) {
  return sum_once(
      grid, sampling, options,
      {.lines = lines, .order = LayerOrder::innermost, .spectra = spectra, .monitor = monitor});
}

void strides_may_be_zero_or_negative() {
  const Numbers grid = even(2000, 0.001);
  const Numbers centers = even(5000, 0.0004);
  std::vector<Line> lines;
  for (std::size_t i = centers.size(); i > 0; --i) {
    lines.push_back({centers[i - 1], strength, doppler, lorentz});
  }
  Numbers got(grid.size());
  Numbers want = got;
  EXPECT(add(Sampling::points, grid,
             {centers.size(), 1, Column::strided(&centers.back(), -1),
              Column::strided(&strength, 0), doppler, lorentz},
             got, {}));
  add_lines(grid, lines, want);
  EXPECT(got == want);
}

// Left alone, each of these sums would take minutes.
void a_monitor_stops_any_sum(const SumOptions& options, std::size_t count) {
  const Numbers grid = even(100001, 0.001);
  LineTable lines{count, 1, grid[500], strength, doppler, lorentz};
  constexpr std::size_t layers = 6;
  Numbers out(layers * grid.size());
  const std::thread::id caller = std::this_thread::get_id();
  int calls = 0;
  double latest = 0;
  const Monitor monitor = [&](double done) {
    EXPECT(std::this_thread::get_id() == caller && done >= latest && done <= 1);
    latest = done;
    return ++calls < 3;
  };
  const auto expect_stopped = [&](bool finished) {
    EXPECT(!finished && calls == 3);
    calls = 0;
    latest = 0;
  };
  const std::span all(out);
  expect_stopped(add(Sampling::points, grid, lines, all.first(grid.size()), options, monitor));
  expect_stopped(add(Sampling::bins, grid, lines, all.first(grid.size() - 1), options, monitor));
  lines.layers = layers;
  expect_stopped(add(Sampling::points, grid, lines, all, options, monitor));
}

// A stop while later batches wait for their turn, and a monitor that only watches.
void a_monitor_watches_the_tree(int threads) {
  // The sum must outlast the time to the monitor's first call.
  const Numbers grid = even(1000000, 1e-6);
  const Numbers centers = even(200000, 5e-6);
  const LineTable lines{centers.size(), 1, centers, strength, doppler, 1e-12};
  Numbers got(grid.size());
  Numbers want = got;
  double latest = 0;
  EXPECT(add(Sampling::points, grid, lines, got, {.threads = threads}, [&](double done) {
    latest = done;
    return true;
  }));
  EXPECT(add(Sampling::points, grid, lines, want, {}));
  EXPECT(got == want && latest > 0);
  EXPECT(
      !add(Sampling::points, grid, lines, got, {.threads = threads}, [](double) { return false; }));
}

// A sum that is stopped, even at its very end, puts back what it has written.
void a_stopped_sum_restores_the_spectra(LayerOrder order) {
  const Numbers grid = even(10000, 0.001);
  Numbers spectra(2 * grid.size(), 7);
  bool had_written = false;
  const SumCall call{.lines = {3, 2, 4.0, strength, doppler, lorentz},
                     .order = order,
                     .spectra = spectra,
                     .monitor =
                         [&](double done) {
                           had_written = std::ranges::count(spectra, 7) < std::ssize(spectra);
                           return done < 1;
                         },
                     .restores = true};
  EXPECT(!sum_once(grid, Sampling::points, {.cutoff = 1}, call));
  EXPECT(had_written && spectra == Numbers(spectra.size(), 7));
}

void a_plan_refuses_a_second_caller() {
  SumPlan* const plan = new_plan("plan", even(3, 1), Sampling::points, {});
  Numbers spectrum(3);
  SumCall call{
      .lines = {1, 1, 0.0, strength, doppler, lorentz}, .spectra = spectrum, .restores = true};
  bool was_refused = false;
  call.monitor = [&](double) {
    try {
      sum_with_plan(*plan, call);
    } catch (const std::invalid_argument&) {
      was_refused = true;
    }
    return true;
  };
  EXPECT(sum_with_plan(*plan, call) && was_refused);
  delete_plan(plan);
}

void a_pinned_process_keeps_to_its_cores() {
#ifdef __linux__
  cpu_set_t all;
  EXPECT(sched_getaffinity(0, sizeof all, &all) == 0);
  EXPECT(thread_count(0, 1e12) == static_cast<std::size_t>(CPU_COUNT(&all)));
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  EXPECT(sched_setaffinity(0, sizeof one, &one) == 0);
  EXPECT(thread_count(0, 1e12) == 1 && thread_count(3, 1e12) == 3);
  EXPECT(sched_setaffinity(0, sizeof all, &all) == 0);
#endif
}

} // namespace

int main() {
  a_stopped_sum_restores_the_spectra(LayerOrder::outermost);
  a_stopped_sum_restores_the_spectra(LayerOrder::innermost);
  a_plan_refuses_a_second_caller();
  a_pinned_process_keeps_to_its_cores();
  strides_may_be_zero_or_negative();
  for (const int threads : {1, 3}) {
    a_monitor_stops_any_sum({.threads = threads}, std::size_t{1} << 36);
    a_monitor_stops_any_sum({.accuracy = Accuracy::precise, .threads = threads}, 1000000);
    a_monitor_watches_the_tree(threads);
  }
  return failures != 0;
}
