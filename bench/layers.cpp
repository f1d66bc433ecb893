// One line seen through the layers of an atmosphere, with depth as the innermost loop.
#include "bench/host_loops.hpp"
#include "bench/suites.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"
#include "bench/yardsticks.hpp"

#include <cmath>
#include <map>
#include <memory>

namespace bench {
namespace {

constexpr std::size_t layers = 64;
constexpr std::size_t wavelengths = 128;
constexpr std::size_t atmosphere_points = layers * wavelengths;

using Loop = void (*)(const double* x, const double* y, std::size_t count, double* out);

// The other methods, as loops over the layers.
std::map<std::string, Loop> rivals() {
  return {{"w4", loop_over_w4},
          {"hum_wei", simdvoigt::active_yardsticks().humlicek_weideman_varying_y}};
}

struct Atmosphere {
  // Going down, y rises and the Doppler width grows by half.
  explicit Atmosphere(double x_max) {
    const std::vector<double> heights = log_spaced(2e-3, 0.4, layers);
    const std::vector<double> widths = evenly_spaced(1, 1.5, layers);
    for (const double offset : evenly_spaced(-x_max, x_max, wavelengths)) {
      for (std::size_t layer = 0; layer < layers; ++layer) {
        x.push_back(offset / widths[layer]);
        y.push_back(heights[layer]);
      }
    }
  }

  // Calls use(x, y, out) for each group of `size` points.
  template <std::size_t size> void in_groups(auto use) {
    for (std::size_t i = 0; i < atmosphere_points; i += size) {
      use(&x[i], &y[i], &out[i]);
    }
  }

  std::vector<double> x, y, out = std::vector<double>(atmosphere_points);
};

// With simdvoigt_v, or in a build that lacks it with the function that returns a status.
Run point_by_point(const std::shared_ptr<Atmosphere>& a, const Library& library) {
  if (const auto v = library.find<double(double, double)>("simdvoigt_v")) {
    return [=] { a->in_groups<1>([v](auto* x, auto* y, auto* out) { *out = v(*x, *y); }); };
  }
  return [=, voigt = BENCH_FIND(library, simdvoigt_voigt)] {
    a->in_groups<1>(
        [voigt](auto* x, auto* y, auto* out) { voigt(*x, *y, out, SIMDVOIGT_STANDARD); });
  };
}

void add_atmosphere(const std::string& row, double x_max, const std::vector<Peer>& peers) {
  const auto a = std::make_shared<Atmosphere>(x_max);
  constexpr double points = atmosphere_points;
  add_workload(row, "point", points,
               [a](const Library& library) { return point_by_point(a, library); });
  for (const int accuracy : {SIMDVOIGT_STANDARD, SIMDVOIGT_PRECISE}) {
    add_workload(row, accuracy == SIMDVOIGT_STANDARD ? "array" : "array_precise", points,
                 [=](const Library& library) {
                   return [=, batch = BENCH_FIND(library, simdvoigt_voigt_batch_varying_y)] {
                     a->in_groups<layers>(
                         [=](auto* x, auto* y, auto* out) { batch(x, layers, y, out, accuracy); });
                   };
                 });
  }
  const auto as_host = [a](Loop loop) -> Run {
    return [=] {
      a->in_groups<layers>([loop](auto* x, auto* y, auto* out) { loop(x, y, layers, out); });
    };
  };
  // The host's loop is linked to this tree, so it can be raced only against a scalar loop.
  add_workload(row, "host_loop", points, [=](const Library& library) {
    if (&library == &own_library()) {
      return as_host(loop_over_v);
    }
    return library.find<void()>("simdvoigt_v") == nullptr ? point_by_point(a, library) : Run();
  });
  for (const auto& [name, loop] : rivals()) {
    add_timing(row, name, points, as_host(loop));
  }
  for (const Peer& peer : peers) {
    add_timing(row, peer.name, points, [a, voigt = peer.voigt] {
      a->in_groups<1>([voigt](auto* x, auto* y, auto* out) { voigt(x, 1, *y, out); });
    });
  }
}

double worst_error(Loop loop, double x_max) {
  Atmosphere a(x_max);
  loop(a.x.data(), a.y.data(), atmosphere_points, a.out.data());
  double worst = 0;
  for (std::size_t i = 0; i < atmosphere_points; ++i) {
    worst = std::max(worst, std::fabs(a.out[i] / re_w_of_z(a.x[i], a.y[i]) - 1));
  }
  return worst;
}

} // namespace

Report layers_suite(const std::vector<Peer>& peers) {
  constexpr double core = 5;
  constexpr double wing = 80;
  const std::vector<std::string> rows{"layers_core", "layers_wing"};
  add_atmosphere(rows[0], core, peers);
  add_atmosphere(rows[1], wing, peers);
  std::vector<std::string> columns{"point", "host_loop", "array", "array_precise", "w4", "hum_wei"};
  std::vector<Ratio> ratios{{"w4", "point"}, {"hum_wei", "array"}, {"host_loop", "array"}};
  for (const Peer& peer : peers) {
    columns.push_back(peer.name);
    ratios.insert(ratios.end(), {{peer.name, "point"}, {peer.name, "array"}});
  }
  return [=] {
    print_table("A y for each of 64 layers, ns a point", rows, columns, timing);
    print_ratios("A y for each of 64 layers, ratios of times", rows, ratios);
    print_table("A y for each of 64 layers, worst relative error", rows, {"w4", "hum_wei"},
                [&](const std::string& row, const std::string& column) {
                  return std::isnan(timing(row, column))
                             ? std::nan("")
                             : worst_error(rivals().at(column), row == rows[0] ? core : wing);
                });
  };
}

} // namespace bench
