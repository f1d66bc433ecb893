#include "src/sum/line.hpp"
#include "src/sum/schedule.hpp"

namespace simdvoigt {
namespace {

constexpr Check adding("add_lines");

std::string element(const char* name, std::size_t index) {
  return std::string(name) + "[" + std::to_string(index) + "]";
}

void check_grid(std::span<const double> grid) {
  // The first step that is not flat sets the direction.
  bool rises = false;
  bool falls = false;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    if (!std::isfinite(grid[i])) {
      adding.invalid(element("grid", i), grid[i], "is not finite");
    }
    const double before = grid[i > 0 ? i - 1 : 0];
    rises |= grid[i] > before;
    falls |= grid[i] < before;
    if (rises && falls) {
      adding.invalid(element("grid", i), grid[i],
                     "follows " + to_text(before) + ": the grid is not monotonic");
    }
  }
}

void check_cutoff(const char* name, std::optional<double> cutoff) {
  if (cutoff && !std::isgreaterequal(*cutoff, 0.0)) {
    adding.out_of_domain(name, *cutoff, std::isnan(*cutoff) ? "is not a number" : "is negative");
  }
}

void check_options(const SumOptions& options) {
  check_cutoff("cutoff", options.cutoff);
  check_cutoff("cutoff_halfwidths", options.cutoff_halfwidths);
  adding.not_negative("threads", options.threads);
  if (options.method != SumMethod::automatic && options.method != SumMethod::direct) {
    adding.invalid("method", static_cast<int>(options.method), "is neither automatic nor direct");
  }
  kernels(options.accuracy);
}

} // namespace

void add_lines(std::span<const double> grid, std::span<const Line> lines,
               std::span<double> spectrum, const SumOptions& options) {
  adding.same_size("grid", grid.size(), "spectrum", spectrum.size());
  adding.apart("grid", grid, "spectrum", spectrum);
  adding.apart("lines", lines, "spectrum", spectrum);
  check_options(options);
  check_grid(grid);
  const auto bad = std::find_if_not(lines.begin(), lines.end(), is_valid);
  if (bad != lines.end()) {
    refuse(adding, element("lines", bad - lines.begin()), *bad);
  }
  if (!grid.empty() && !lines.empty()) {
    sum_lines(grid, lines, spectrum.data(), options);
  }
}

} // namespace simdvoigt
