#include "bench/suites.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/voigt.hpp>

#include <algorithm>
#include <memory>

namespace bench {
namespace {

using namespace simdvoigt;

// The arrays of one row.
struct Arrays {
  explicit Arrays(const std::vector<double>& points)
      : x(points), y(x.size()), out(x.size()), second(x.size()), third(x.size()),
        x_float(x.begin(), x.end()), out_float(x.size()), z(x.size()), w(x.size()) {}

  void set_y(const std::vector<double>& values) {
    y = values;
    std::transform(x.begin(), x.end(), y.begin(), z.begin(),
                   [](double re, double im) { return std::complex(re, im); });
  }

  std::vector<double> x, y, out, second, third;
  std::vector<float> x_float, out_float;
  std::vector<std::complex<double>> z, w;
};

void add_fixed_y(const Workload& workload) {
  const auto arrays = std::make_shared<Arrays>(workload.x);
  const auto add = [&](const char* column, void (*call)(Arrays&, double)) {
    add_timing(workload.name, column, workload.points(), [arrays, call, ys = workload.y] {
      for (const double y : ys) {
        call(*arrays, y);
      }
    });
  };
  add("double", [](Arrays& a, double y) { voigt_batch(a.x, y, a.out); });
  add("precise", [](Arrays& a, double y) { voigt_batch(a.x, y, a.out, Accuracy::precise); });
  add("float", [](Arrays& a, double y) { voigt_batch(a.x_float, float(y), a.out_float); });
  add("faddeeva", [](Arrays& a, double y) { faddeeva_batch(a.x, y, a.out, a.second); });
  add("gradient",
      [](Arrays& a, double y) { voigt_gradient_batch(a.x, y, a.out, a.second, a.third); });
}

// The points come in runs of `run` that span x in ±10. Each run has a y of its own.
void add_varying_y(const std::string& row, std::size_t run) {
  constexpr std::size_t count = 8192;
  const std::vector<double> heights = shuffled(log_spaced(1e-4, 10, count / run));
  const std::vector<double> pattern = evenly_spaced(-10, 10, run > 1 ? run : count);
  std::vector<double> x(count);
  std::vector<double> y(count);
  for (std::size_t i = 0; i < count; ++i) {
    x[i] = pattern[i % pattern.size()];
    y[i] = heights[i / run];
  }
  const auto a = std::make_shared<Arrays>(run > 1 ? x : shuffled(x));
  a->set_y(y);
  add_timing(row, "y_array", count, [a] { voigt_batch(a->x, a->y, a->out); });
  add_timing(row, "z_array", count, [a] { faddeeva_batch(a->z, a->w); });
  if (run == 1) {
    add_timing(row, "libcerf", count, [a] {
      std::transform(a->x.begin(), a->x.end(), a->y.begin(), a->out.begin(), re_w_of_z);
    });
    return;
  }
  const auto piece = [run](std::vector<double>& array, std::size_t start) {
    return std::span(array).subspan(start, run);
  };
  add_timing(row, "double", count, [=] {
    for (std::size_t i = 0; i < count; i += run) {
      voigt_batch(piece(a->x, i), a->y[i], piece(a->out, i));
    }
  });
  add_timing(row, "faddeeva", count, [=] {
    for (std::size_t i = 0; i < count; i += run) {
      faddeeva_batch(piece(a->x, i), a->y[i], piece(a->out, i), piece(a->second, i));
    }
  });
}

} // namespace

Report family_suite() {
  std::vector<std::string> rows;
  for (const Workload& workload : sorted_workloads()) {
    add_fixed_y(workload);
    rows.push_back(workload.name);
  }
  // Four arrays of this length fit a second-level cache, as those of 40,000 points may not.
  add_fixed_y({"x100_cached", evenly_spaced(-100, 100, 8000), log_spaced(1e-10, 1e12, 45)});
  rows.emplace_back("x100_cached");
  for (const std::size_t run : {1024, 64, 1}) {
    rows.push_back("runs_of_" + std::to_string(run));
    add_varying_y(rows.back(), run);
  }
  return [rows] {
    print_table("The family, ns a point", rows,
                {"double", "precise", "float", "faddeeva", "gradient", "y_array", "z_array"},
                timing);
    print_ratios("The family, ratios of times", rows,
                 {{"libcerf", "precise"},
                  {"double", "float"},
                  {"faddeeva", "double"},
                  {"gradient", "double"},
                  {"y_array", "double"},
                  {"z_array", "faddeeva"},
                  {"libcerf", "y_array"},
                  {"libcerf", "z_array"}});
  };
}

} // namespace bench
