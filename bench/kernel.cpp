#include "bench/suites.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"
#include "bench/yardsticks.hpp"
#include "src/backends/isas.hpp"

#include <simdvoigt/isa.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <memory>
#include <utility>

namespace bench {
namespace {

using namespace simdvoigt;

struct Contender {
  std::string name;
  std::function<void(const double* x, std::size_t count, double y, double* out)> run;
  bool gives_voigt = true;
};

void public_call(const double* x, std::size_t count, double y, double* out) {
  voigt_batch({x, count}, y, {out, count});
}

void libcerf(const double* x, std::size_t count, double y, double* out) {
  std::transform(x, x + count, out, [y](double at) { return re_w_of_z(at, y); });
}

// Against libcerf, for each contender that ran.
std::map<std::string, double> worst_errors(const Workload& workload,
                                           const std::vector<Contender>& contenders) {
  std::map<std::string, double> worst;
  std::vector<double> exact(workload.x.size());
  std::vector<double> out(exact.size());
  for (const double y : workload.y) {
    bool has_exact = false;
    for (const Contender& contender : contenders) {
      if (!contender.gives_voigt || std::isnan(timing(workload.name, contender.name))) {
        continue;
      }
      if (!std::exchange(has_exact, true)) {
        libcerf(workload.x.data(), exact.size(), y, exact.data());
      }
      contender.run(workload.x.data(), out.size(), y, out.data());
      double& error = worst[contender.name];
      for (std::size_t i = 0; i < out.size(); ++i) {
        error = std::isnan(out[i]) ? std::numeric_limits<double>::infinity()
                                   : std::max(error, std::fabs(out[i] / exact[i] - 1));
      }
    }
  }
  return worst;
}

} // namespace

Report kernel_suite(const std::vector<Peer>& peers) {
  std::vector<Contender> contenders{{"simdvoigt", public_call}};
  std::vector<Ratio> ratios;
  for (const Isa& isa : isas) {
    if (isa.supported() && isa.name != active_isa()) {
      contenders.push_back({std::string(isa.name), isa.backend->standard.fixed_y});
    }
  }
  contenders.push_back({BENCH_OTHER_STRIPS "_strips", active_yardsticks().other_strips});
  contenders.push_back({"lorentzian", active_yardsticks().lorentzian, false});
  contenders.push_back({"copy", active_yardsticks().copy, false});
  contenders.push_back({"hum_wei", active_yardsticks().humlicek_weideman});
  ratios.push_back({"hum_wei", "simdvoigt"});
  for (const Peer& peer : peers) {
    contenders.push_back({peer.name, [voigt = peer.voigt](const double* x, std::size_t count,
                                                          double y, double* out) {
                            voigt(x, static_cast<long>(count), y, out);
                          }});
    ratios.push_back({contenders.back().name, "simdvoigt"});
  }
  contenders.push_back({"libcerf", libcerf, false});
  ratios.insert(ratios.end(), {{"libcerf", "simdvoigt"},
                               {"simdvoigt", "lorentzian"},
                               {"simdvoigt", "copy"},
                               {"avx2", "simdvoigt"}});

  const std::vector<Workload> workloads = all_workloads();
  std::vector<std::string> rows;
  for (const Workload& workload : workloads) {
    rows.push_back(workload.name);
    // The contenders of a row share their arrays, and so their alignment.
    const auto shared = std::make_shared<const Workload>(workload);
    const auto out = std::make_shared<std::vector<double>>(workload.x.size());
    add_workload(workload.name, contenders[0].name, workload.points(), [=](const Library& library) {
      return [=, batch = BENCH_FIND(library, simdvoigt_voigt_batch)] {
        for (const double y : shared->y) {
          batch(shared->x.data(), out->size(), y, out->data(), SIMDVOIGT_STANDARD);
        }
      };
    });
    for (const Contender& contender : std::span(contenders).subspan(1)) {
      add_timing(workload.name, contender.name, workload.points(), [=] {
        for (const double y : shared->y) {
          contender.run(shared->x.data(), out->size(), y, out->data());
        }
      });
    }
  }

  return [=] {
    std::vector<std::string> columns(contenders.size());
    std::transform(contenders.begin(), contenders.end(), columns.begin(),
                   [](const Contender& contender) { return contender.name; });
    print_table("voigt_batch, ns a point", rows, columns, timing);
    print_ratios("voigt_batch, ratios of times", rows, ratios);
    std::map<std::string, std::map<std::string, double>> errors;
    for (const Workload& workload : workloads) {
      errors[workload.name] = worst_errors(workload, contenders);
    }
    print_table("Worst relative error, against libcerf", rows, columns,
                [&](const std::string& row, const std::string& column) {
                  return errors[row].contains(column) ? errors[row][column] : std::nan("");
                });
  };
}

} // namespace bench
