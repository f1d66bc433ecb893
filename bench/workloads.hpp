#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace bench {

// One call over x for each y.
struct Workload {
  std::string name;
  std::vector<double> x, y;

  [[nodiscard]] double points() const { return static_cast<double>(x.size() * y.size()); }
};

// The six rows of the paper's Table 2, and the core.
std::vector<Workload> sorted_workloads();

// Those, then shuffled input and short batches.
std::vector<Workload> all_workloads();

std::vector<double> evenly_spaced(double first, double last, std::size_t count);
std::vector<double> log_spaced(double first, double last, std::size_t count);

// In an order that is the same on every run.
std::vector<double> shuffled(std::vector<double> values);

} // namespace bench
