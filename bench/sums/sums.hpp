// What the benchmarks of sums share.
#pragma once

#include "bench/suites.hpp"

#include <simdvoigt/lines.hpp>
#include <simdvoigt/simdvoigt.h>

#include <cmath>
#include <random>
#include <vector>

namespace bench {

inline const simdvoigt_line* as_c(const std::vector<simdvoigt::Line>& lines) {
  return reinterpret_cast<const simdvoigt_line*>(lines.data());
}

// A sorted list from 2000 to 2200 cm⁻¹ as a hot molecule has it, with three isotopologues. The
// Lorentz half-widths are from 0.02 to 0.06, times the pressure.
inline std::vector<simdvoigt::Line> hot_list(std::size_t count, double pressure) {
  std::mt19937_64 random(count);
  std::uniform_real_distribution<double> unit;
  std::vector<simdvoigt::Line> lines(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double center =
        2000 + 200 * (static_cast<double>(i) + unit(random)) / static_cast<double>(count);
    const auto mass = static_cast<double>(16 + random() % 3);
    lines[i] = {center, std::exp(-14 * unit(random)), 0.007 * center / 2100 * std::sqrt(17 / mass),
                pressure * (0.02 + 0.04 * unit(random))};
  }
  return lines;
}

inline constexpr std::pair<const char*, std::size_t> hot_list_sizes[] = {
    {"300", 300}, {"1e5", 100'000}, {"1e6", 1'000'000}, {"1e7", 10'000'000}};

Report hot_lists_suite();
Report atmosphere_suite();
Report plans_suite();
Report cliffs_suite(const std::string& data);
Report derivatives_suite(const std::string& data);

} // namespace bench
