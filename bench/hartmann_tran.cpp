#include "bench/suites.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <memory>

namespace bench {
namespace {

constexpr double ht_doppler_hwhm = 0.006;

// A near-infrared line at a pressure in atm, in cm⁻¹. ht_speed.py has the same.
simdvoigt_ht_line line_at(double atm) {
  return {.center = 0,
          .strength = 1,
          .doppler_hwhm = ht_doppler_hwhm,
          .lorentz_hwhm = 0.075 * atm,
          .gamma2 = 0.0066 * atm,
          .delta2 = 0.0005 * atm,
          .narrowing = 0.01 * atm,
          .narrowing_shift = 0,
          .mixing = 0.005 * atm};
}

void add_ht_profile(const std::string& row, const char* column, const simdvoigt_ht_line& line,
                    const std::vector<double>& grid) {
  add_workload(row, column, static_cast<double>(grid.size()), [=](const Library& library) {
    const auto profile =
        library.find<decltype(simdvoigt_ht_profile_batch)>("simdvoigt_ht_profile_batch");
    const auto out = std::make_shared<std::vector<double>>(grid.size());
    return profile != nullptr ? Run([=] { profile(grid.data(), grid.size(), &line, out->data()); })
                              : Run();
  });
}

} // namespace

Report hartmann_tran_suite() {
  std::vector<std::string> rows;
  for (const auto& [pressure, atm] :
       {std::pair{"1atm", 1.0}, {"0.03atm", 0.03}, {"2.5e-5atm", 2.5e-5}}) {
    const simdvoigt_ht_line line = line_at(atm);
    const double core = 2 * (line.doppler_hwhm + line.lorentz_hwhm);
    for (const auto& [name, grid] : {std::pair{"core", evenly_spaced(-core, core, 5000)},
                                     {"window", evenly_spaced(-25, 25, 5000)},
                                     {"200_points", evenly_spaced(-1, 1, 200)},
                                     {"one_point", std::vector{core / 2}}}) {
      rows.push_back(std::string("ht_") + name + "_" + pressure);
      simdvoigt_ht_line voigt{0, 1, line.doppler_hwhm, line.lorentz_hwhm};
      add_ht_profile(rows.back(), "voigt", voigt, grid);
      voigt.mixing = line.mixing;
      add_ht_profile(rows.back(), "mixing_only", voigt, grid);
      add_ht_profile(rows.back(), "all_fields", line, grid);
    }
  }
  return [rows] {
    print_table("ht_profile_batch, ns a point", rows, {"voigt", "mixing_only", "all_fields"},
                timing);
  };
}

} // namespace bench
