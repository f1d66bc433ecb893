#include "bench/suites.hpp"
#include "bench/timings.hpp"
#include "bench/workloads.hpp"

#include <cmath>
#include <memory>
#include <random>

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

constexpr std::size_t ht_list_size = 100000;

// Lines over 1,000 cm⁻¹, whose pressure terms differ by up to a factor of two.
std::vector<simdvoigt_ht_line> ht_list(double atm) {
  std::vector<simdvoigt_ht_line> lines;
  std::mt19937 engine; // NOLINT(*-msc*): every run has the same list.
  const auto unit = [&] { return static_cast<double>(engine()) * 0x1p-32; };
  for (const double center : evenly_spaced(6000, 7000, ht_list_size)) {
    lines.push_back(line_at(atm * (1 + unit()) / 1.5));
    lines.back().center = center + 0.01 * unit();
    lines.back().strength = std::pow(1e-6, unit());
  }
  return lines;
}

// With `as_voigt` the extra fields are zero, and with `plain` the sum is add_lines.
void add_ht_sum(const std::string& row, const char* column, double atm, double step, double cutoff,
                bool as_voigt, bool plain) {
  add_workload(row, column, ht_list_size, [=](const Library& library) -> Run {
    const auto add = library.find<decltype(simdvoigt_add_lines)>("simdvoigt_add_lines");
    const auto add_ht = library.find<decltype(simdvoigt_add_ht_lines)>("simdvoigt_add_ht_lines");
    if (add_ht == nullptr) {
      return {};
    }
    std::vector<simdvoigt_ht_line> lines = ht_list(atm);
    std::vector<simdvoigt_line> voigt;
    for (simdvoigt_ht_line& line : lines) {
      voigt.push_back({line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm});
      if (as_voigt) {
        line.gamma2 = line.delta2 = line.narrowing = line.mixing = 0;
      }
    }
    const std::vector grid = evenly_spaced(6000, 7000, static_cast<std::size_t>(1000 / step));
    simdvoigt_sum_options options{};
    options.cutoff = cutoff;
    return [=, out = std::vector<double>(grid.size())]() mutable {
      if (plain) {
        add(grid.data(), grid.size(), voigt.data(), voigt.size(), out.data(), &options);
      } else {
        add_ht(grid.data(), grid.size(), lines.data(), lines.size(), out.data(), &options);
      }
    };
  });
}

std::vector<std::string> add_ht_sums() {
  std::vector<std::string> rows;
  for (const auto& [gas, atm, step] :
       {std::tuple{"1atm", 1.0, 0.01}, {"1atm_fine", 1.0, 0.001}, {"0.03atm", 0.03, 0.002}}) {
    for (const double cutoff : {0, 25}) {
      rows.push_back(std::string("ht_sum_") + gas + (cutoff > 0 ? "_cut" : ""));
      add_ht_sum(rows.back(), "add_lines", atm, step, cutoff, true, true);
      add_ht_sum(rows.back(), "voigt", atm, step, cutoff, true, false);
      add_ht_sum(rows.back(), "all_fields", atm, step, cutoff, false, false);
    }
  }
  return rows;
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
      simdvoigt_ht_line voigt{0, 1, line.doppler_hwhm, line.lorentz_hwhm, 0, 0, 0, 0, 0};
      add_ht_profile(rows.back(), "voigt", voigt, grid);
      voigt.mixing = line.mixing;
      add_ht_profile(rows.back(), "mixing_only", voigt, grid);
      add_ht_profile(rows.back(), "all_fields", line, grid);
    }
  }
  return [rows, sums = add_ht_sums()] {
    print_table("ht_profile_batch, ns a point", rows, {"voigt", "mixing_only", "all_fields"},
                timing);
    print_table("add_ht_lines, ns a line", sums, {"add_lines", "voigt", "all_fields"}, timing);
  };
}

} // namespace bench
