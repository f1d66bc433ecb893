// The general form of the sums, which the bindings use: strided columns, and a monitor.
#include "src/api/sums.hpp"
#include "tests/c/expect.h"

#include <cmath>
#include <vector>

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

void strides_may_be_zero_or_negative() {
  const Numbers grid = even(2000, 0.001);
  const Numbers centers = even(5000, 0.0004);
  std::vector<Line> lines;
  for (std::size_t i = centers.size(); i > 0; --i) {
    lines.push_back({centers[i - 1], strength, doppler, lorentz});
  }
  Numbers got(grid.size());
  Numbers want = got;
  EXPECT(add_columns(
      grid, {{&centers.back(), -1}, {&strength, 0}, {&doppler, 0}, {&lorentz, 0}, centers.size()},
      got, {}));
  add_lines(grid, lines, want);
  EXPECT(got == want);
}

// Left alone, each of these sums would take minutes.
void a_monitor_stops_any_sum(const SumOptions& options, std::size_t count) {
  const Numbers grid = even(100001, 0.001);
  const LineColumns lines{{&grid[500], 0}, {&strength, 0}, {&doppler, 0}, {&lorentz, 0}, count};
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
  expect_stopped(add_columns(grid, lines, all.first(grid.size()), options, monitor));
  expect_stopped(add_columns_binned(grid, lines, all.first(grid.size() - 1), options, monitor));
  expect_stopped(
      add_columns_by_layer(grid, lines, layers, LayerOrder::innermost, all, options, monitor));
}

// A stop while later batches wait for their turn, and a monitor that only watches.
void a_monitor_watches_the_tree(int threads) {
  const Numbers grid = even(100000, 1e-5);
  const Numbers centers = even(20000, 5e-5);
  const double tiny = 1e-12;
  const LineColumns lines{
      {centers.data(), 1}, {&strength, 0}, {&doppler, 0}, {&tiny, 0}, centers.size()};
  Numbers got(grid.size());
  Numbers want = got;
  double latest = 0;
  EXPECT(add_columns(grid, lines, got, {.threads = threads}, [&](double done) {
    latest = done;
    return true;
  }));
  EXPECT(add_columns(grid, lines, want, {}));
  EXPECT(got == want && latest > 0);
  EXPECT(!add_columns(grid, lines, got, {.threads = threads}, [](double) { return false; }));
}

} // namespace

int main() {
  strides_may_be_zero_or_negative();
  for (const int threads : {1, 3}) {
    a_monitor_stops_any_sum({.threads = threads}, std::size_t{1} << 36);
    a_monitor_stops_any_sum({.accuracy = Accuracy::precise, .threads = threads}, 1000000);
    a_monitor_watches_the_tree(threads);
  }
  return failures != 0;
}
