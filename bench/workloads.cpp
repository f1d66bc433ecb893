#include "bench/workloads.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace bench {

std::vector<double> evenly_spaced(double first, double last, std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = first + (last - first) * static_cast<double>(i) / static_cast<double>(count - 1);
  }
  return values;
}

std::vector<double> log_spaced(double first, double last, std::size_t count) {
  std::vector<double> values = evenly_spaced(std::log(first), std::log(last), count);
  std::transform(values.begin(), values.end(), values.begin(),
                 [](double v) { return std::exp(v); });
  return values;
}

std::vector<double> shuffled(std::vector<double> values) {
  std::shuffle(values.begin(), values.end(), std::mt19937_64(values.size()));
  return values;
}

std::vector<Workload> sorted_workloads() {
  std::vector<Workload> workloads;
  for (const int decades : {10, 20}) {
    for (const int x_max : {20, 100, 200}) {
      const double y_min = std::pow(10, -decades);
      workloads.push_back({'x' + std::to_string(x_max) + "_y1e-" + std::to_string(decades),
                           evenly_spaced(-x_max, x_max, 40'000),
                           log_spaced(y_min, y_min * 1e22, 45)});
    }
  }
  workloads.push_back({"core", evenly_spaced(-5, 5, 2048), log_spaced(1e-4, 4, 45)});
  return workloads;
}

std::vector<Workload> all_workloads() {
  std::vector<Workload> workloads = sorted_workloads();
  const std::vector<double> new_y = shuffled(log_spaced(1e-4, 4, 1024));
  workloads.push_back(
      {"shuffled", shuffled(evenly_spaced(-20, 20, 40'000)), log_spaced(1e-6, 10, 15)});
  workloads.push_back({"64_points", evenly_spaced(-10, 10, 64), new_y});
  workloads.push_back({"16_points", evenly_spaced(-6, 6, 16), new_y});
  workloads.push_back({"5_points", evenly_spaced(-4, 4, 5), new_y});
  return workloads;
}

} // namespace bench
