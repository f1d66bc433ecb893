// The options of release 0.1.0, on their way from its add_lines to today's.
#pragma once

#include <simdvoigt/voigt.hpp>

#include <optional>
#include <span>

namespace simdvoigt {

struct Line;
enum class SumMethod;

struct FirstSumOptions {
  std::optional<double> cutoff, cutoff_halfwidths;
  bool subtract_pedestal;
  SumMethod method;
  Accuracy accuracy;
  int threads;
};

void add_lines_as_first_released(std::span<const double> grid, const std::span<const Line>& lines,
                                 std::span<double> spectrum, const FirstSumOptions& options);

} // namespace simdvoigt
