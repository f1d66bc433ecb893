#include "src/line.hpp"
#include "src/sum/schedule.hpp"

namespace simdvoigt {
namespace {

constexpr Check check("add_lines");

std::string element(const char* name, std::size_t index) {
  return std::string(name) + "[" + std::to_string(index) + "]";
}

void check_grid(std::span<const double> grid) {
  // The first step that is not flat sets the direction.
  bool rises = false;
  bool falls = false;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    if (!std::isfinite(grid[i])) {
      check.invalid(element("grid", i), grid[i], "is not finite");
    }
    const double before = grid[i > 0 ? i - 1 : 0];
    rises |= grid[i] > before;
    falls |= grid[i] < before;
    if (rises && falls) {
      check.invalid(element("grid", i), grid[i],
                    "follows " + to_text(before) + ": the grid is not monotonic");
    }
  }
}

void check_cutoff(const char* name, std::optional<double> cutoff) {
  if (cutoff && !std::isgreaterequal(*cutoff, 0.0)) {
    check.out_of_domain(name, *cutoff, std::isnan(*cutoff) ? "is not a number" : "is negative");
  }
}

void check_options(const SumOptions& options) {
  check_cutoff("cutoff", options.cutoff);
  check_cutoff("cutoff_halfwidths", options.cutoff_halfwidths);
  check.not_negative("threads", options.threads);
  if (options.method != SumMethod::automatic && options.method != SumMethod::direct) {
    check.invalid("method", static_cast<int>(options.method), "is neither automatic nor direct");
  }
  kernels(options.accuracy);
}

} // namespace

void add_lines(std::span<const double> grid, std::span<const Line> lines,
               std::span<double> spectrum, const SumOptions& options) {
  check.same_size("grid", grid.size(), "spectrum", spectrum.size());
  check.apart("grid", grid, "spectrum", spectrum);
  check.apart("lines", lines, "spectrum", spectrum);
  check_options(options);
  check_grid(grid);
  const auto bad = std::find_if_not(lines.begin(), lines.end(), is_valid);
  if (bad != lines.end()) {
    refuse(check, element("lines", bad - lines.begin()), *bad);
  }
  if (!grid.empty() && !lines.empty()) {
    sum_lines(grid, lines, spectrum.data(), options);
  }
}

} // namespace simdvoigt
