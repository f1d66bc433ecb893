// Prints, as JSON for plot_error_map.py, each tier's error in V over (x, y), and its borders.
#include "tests/support/errors.hpp"
#include "tests/support/partition.hpp"

#include <simdvoigt/isa.hpp>

#include <algorithm>
#include <cstdio>

namespace simdvoigt::test {
namespace {

constexpr int cells = 300;
constexpr int samples_per_side = 2;

// The edges of the cells, evenly spaced in the logarithm.
std::vector<double> edges(double low, double high) {
  std::vector<double> list(cells + 1);
  for (int i = 0; i <= cells; ++i) {
    list[i] = low * std::pow(high / low, static_cast<double>(i) / cells);
  }
  return list;
}

void print_list(const char* name, const std::vector<double>& numbers) {
  std::printf("\"%s\": [", name);
  for (const double& number : numbers) {
    std::printf("%s%.6g", &number == numbers.data() ? "" : ",", number);
  }
  std::printf("],\n");
}

double worst_in_cell(const Function& function, Point low, Point high) {
  Points points;
  for (int i = 0; i < samples_per_side * samples_per_side; ++i) {
    const int row = i / samples_per_side;
    const double across = (i % samples_per_side + 0.5) / samples_per_side;
    const double up = (row + 0.5) / samples_per_side;
    points.push_back(
        into(function.domain, {std::lerp(low.x, high.x, across), std::lerp(low.y, high.y, up)}));
  }
  return measure(function, points, targets_at(points))[re].error;
}

void print_tier(const std::string& name, const Partition& partition) {
  const Function& function = *std::find_if(kernel_functions().begin(), kernel_functions().end(),
                                           [&](const Function& any) { return any.name == name; });
  const std::vector<double> xs = edges(0.1, 1e4);
  const std::vector<double> ys = edges(1e-16, 1e4);
  std::vector<double> errors;
  std::vector<double> inner_edges;
  for (int row = 0; row < cells; ++row) {
    inner_edges.push_back(partition.inner_edge(std::sqrt(ys[row] * ys[row + 1])));
    for (int column = 0; column < cells; ++column) {
      errors.push_back(
          worst_in_cell(function, {xs[column], ys[row]}, {xs[column + 1], ys[row + 1]}));
    }
  }
  std::printf("{");
  print_list("x", xs);
  print_list("y", ys);
  print_list("errors", errors);
  print_list("inner_edges", inner_edges);
  print_list("circles", partition.circles);
  print_list("orders", {partition.orders.begin(), partition.orders.end()});
  std::printf(R"("wing_slope": %g, )", partition.wing_slope);
  print_list("heights", partition.heights);
  std::printf(R"("name": "%s", "isa": "%s", "bound": %g})", name.c_str(), active_isa().data(),
              function.bound(re));
}

} // namespace
} // namespace simdvoigt::test

int main() {
  using namespace simdvoigt::test;
  std::printf("[");
  print_tier("voigt_batch", standard_partition());
  std::printf(",\n");
  print_tier("voigt_batch, precise", precise_partition());
  std::printf(",\n");
  print_tier("voigt_batch, float", single_partition());
  std::printf("]\n");
}
