#include "bench/suites.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <algorithm>
#include <complex>
#include <memory>
#include <numbers>

namespace bench {
namespace {

// The arrays of one row.
struct Arrays {
  explicit Arrays(const std::vector<double>& points)
      : x(points), y(x.size()), out(x.size()), second(x.size()), third(x.size()), fourth(x.size()),
        x_float(x.begin(), x.end()), out_float(x.size()), z(x.size()), w(x.size()) {}

  void set_y(const std::vector<double>& values) {
    y = values;
    std::transform(x.begin(), x.end(), y.begin(), z.begin(),
                   [](double re, double im) { return std::complex(re, im); });
  }

  std::vector<double> x, y, out, second, third, fourth;
  std::vector<float> x_float, out_float;
  std::vector<std::complex<double>> z, w;
};

// call(function, arrays) with one of the library's functions, unless the library lacks it.
template <class Function>
void add_call(const std::string& row, const char* column, double points, const char* name,
              const std::shared_ptr<Arrays>& arrays, auto call) {
  add_workload(row, column, points, [=](const Library& library) {
    Function* const function = library.find<Function>(name);
    return function != nullptr ? Run([=] { call(function, *arrays); }) : Run();
  });
}
#define ADD_CALL(column, name, ...)                                                                \
  add_call<decltype(name)>(row, column, points, #name, arrays, __VA_ARGS__)

void add_fixed_y(const Workload& workload) {
  const std::string& row = workload.name;
  const double points = workload.points();
  const std::size_t n = workload.x.size();
  const auto arrays = std::make_shared<Arrays>(workload.x);
  const auto at_each_y = [&](auto call) {
    return [call, ys = workload.y](auto function, Arrays& a) {
      for (const double y : ys) {
        call(function, a, y);
      }
    };
  };
  for (const int accuracy : {SIMDVOIGT_STANDARD, SIMDVOIGT_PRECISE}) {
    ADD_CALL(accuracy == SIMDVOIGT_STANDARD ? "double" : "precise", simdvoigt_voigt_batch,
             at_each_y([=](auto f, Arrays& a, double y) {
               f(a.x.data(), n, y, a.out.data(), accuracy);
             }));
  }
  ADD_CALL("float", simdvoigt_voigt_batch_float, at_each_y([=](auto f, Arrays& a, double y) {
             f(a.x_float.data(), n, static_cast<float>(y), a.out_float.data());
           }));
  ADD_CALL("faddeeva", simdvoigt_faddeeva_batch, at_each_y([=](auto f, Arrays& a, double y) {
             f(a.x.data(), n, y, a.out.data(), a.second.data(), SIMDVOIGT_STANDARD);
           }));
  ADD_CALL("gradient", simdvoigt_voigt_gradient_batch, at_each_y([=](auto f, Arrays& a, double y) {
             f(a.x.data(), n, y, a.out.data(), a.second.data(), a.third.data(), SIMDVOIGT_STANDARD);
           }));
  // The grid of this line is x.
  const auto line_of = [](double y) {
    return simdvoigt_line{0, 1, std::sqrt(std::numbers::ln2), y};
  };
  for (const int accuracy : {SIMDVOIGT_STANDARD, SIMDVOIGT_PRECISE}) {
    const bool standard = accuracy == SIMDVOIGT_STANDARD;
    ADD_CALL(standard ? "profile" : "profile_precise", simdvoigt_profile_batch,
             at_each_y([=](auto f, Arrays& a, double y) {
               const simdvoigt_line line = line_of(y);
               f(a.x.data(), n, &line, a.out.data(), accuracy);
             }));
    ADD_CALL(standard ? "slopes" : "slopes_precise", simdvoigt_profile_gradient_batch,
             at_each_y([=](auto f, Arrays& a, double y) {
               const simdvoigt_line line = line_of(y);
               f(a.x.data(), n, &line, a.out.data(), a.second.data(), a.third.data(),
                 a.fourth.data(), accuracy);
             }));
  }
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
  constexpr double points = count;
  const auto arrays = std::make_shared<Arrays>(run > 1 ? x : shuffled(x));
  arrays->set_y(y);
  for (const int accuracy : {SIMDVOIGT_STANDARD, SIMDVOIGT_PRECISE}) {
    ADD_CALL(accuracy == SIMDVOIGT_STANDARD ? "y_array" : "y_array_precise",
             simdvoigt_voigt_batch_varying_y,
             [=](auto f, Arrays& a) { f(a.x.data(), count, a.y.data(), a.out.data(), accuracy); });
  }
  ADD_CALL("z_array", simdvoigt_faddeeva_batch_complex, [](auto f, Arrays& a) {
    f(reinterpret_cast<double*>(a.z.data()), count, reinterpret_cast<double*>(a.w.data()),
      SIMDVOIGT_STANDARD);
  });
  if (run == 1) {
    add_timing(row, "libcerf", count, [a = arrays] {
      std::transform(a->x.begin(), a->x.end(), a->y.begin(), a->out.begin(), re_w_of_z);
    });
    return;
  }
  ADD_CALL("double", simdvoigt_voigt_batch, [=](auto f, Arrays& a) {
    for (std::size_t i = 0; i < count; i += run) {
      f(&a.x[i], run, a.y[i], &a.out[i], SIMDVOIGT_STANDARD);
    }
  });
  ADD_CALL("faddeeva", simdvoigt_faddeeva_batch, [=](auto f, Arrays& a) {
    for (std::size_t i = 0; i < count; i += run) {
      f(&a.x[i], run, a.y[i], &a.out[i], &a.second[i], SIMDVOIGT_STANDARD);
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
  const std::vector<std::string> fixed_y_rows = rows;
  for (const std::size_t run : {1024, 64, 1}) {
    rows.push_back("runs_of_" + std::to_string(run));
    add_varying_y(rows.back(), run);
  }
  return [rows, fixed_y_rows] {
    print_table("The family, ns a point", rows,
                {"double", "precise", "float", "faddeeva", "gradient", "y_array", "y_array_precise",
                 "z_array"},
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
    print_table("profile_batch and profile_gradient_batch, ns a point", fixed_y_rows,
                {"profile", "slopes", "profile_precise", "slopes_precise"}, timing);
    print_ratios("profile_gradient_batch over profile_batch", fixed_y_rows,
                 {{"slopes", "profile"}, {"slopes_precise", "profile_precise"}});
  };
}

} // namespace bench
