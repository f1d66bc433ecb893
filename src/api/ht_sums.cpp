#include "src/api/ht_sums.hpp"

#include "src/api/line_checks.hpp"
#include "src/api/sum_checks.hpp"
#include "src/sum/ht_summation.hpp"
#include "src/sum/summation.hpp"

namespace simdvoigt {
namespace {

// Whether any of the last five fields is other than ±0. It raises no flag for a NaN.
bool is_beyond_voigt(const HtColumns& lines, std::size_t i) {
  const auto bits = [&](const Column& column) { return std::bit_cast<std::uint64_t>(column[i]); };
  const std::uint64_t any = bits(lines.gamma2) | bits(lines.delta2) | bits(lines.narrowing) |
                            bits(lines.narrowing_shift) | bits(lines.mixing);
  return any << 1 != 0;
}

// Refuses the first line that the sum cannot take, and returns how many are not Voigt lines.
std::size_t check_ht_lines(const Check& check, const HtColumns& lines, const SumOptions& options,
                           Progress progress) {
  constexpr std::size_t block = 2048;
  const std::size_t count = lines.voigt.count;
  std::size_t beyond_voigt = 0;
  for (std::size_t i = 0; i < count && progress.running();) {
    const std::size_t step = std::min(block, count - i);
    for (const std::size_t end = i + step; i < end; ++i) {
      const bool is_beyond = is_beyond_voigt(lines, i);
      if (!is_beyond && is_plainly_valid(lines.voigt[i])) {
        continue;
      }
      if (!is_valid_ht(lines[i])) {
        refuse(check, element("lines", i), lines[i]);
      }
      if (is_beyond && options.accuracy == Accuracy::precise) {
        check.invalid("accuracy", static_cast<int>(options.accuracy),
                      "is precise, which only Voigt lines offer, and " + element("lines", i) +
                          " is not one");
      }
      beyond_voigt += is_beyond ? 1 : 0;
    }
    progress.advance(static_cast<double>(step) / static_cast<double>(count));
  }
  return beyond_voigt;
}

// Adds the Voigt lines as add_lines does, and then the others.
void add_by_shape(const Grid& grid, const HtColumns& lines, std::size_t beyond_voigt,
                  double* spectrum, const SumOptions& options, Progress progress) {
  const std::size_t count = lines.voigt.count;
  Selection voigt{lines.voigt, nullptr, count - beyond_voigt};
  Selection others{lines.voigt, nullptr, beyond_voigt};
  std::vector<std::size_t> indices;
  if (voigt.count > 0 && others.count > 0) {
    indices.resize(count);
    // The places stay in range even if another thread has changed the list since it was counted.
    std::size_t next[] = {0, voigt.count};
    for (std::size_t i = 0; i < count; ++i) {
      const bool is_other =
          next[0] == voigt.count || (next[1] < count && is_beyond_voigt(lines, i));
      indices[next[is_other ? 1 : 0]++] = i;
    }
    voigt.indices = indices.data();
    others.indices = indices.data() + voigt.count;
  }
  std::optional<HtSummation> rest;
  if (others.count > 0) {
    rest.emplace(grid, lines, others, options);
  }
  // Such a line takes about as long as this many Voigt lines.
  constexpr double weight = 5;
  const auto plain = static_cast<double>(voigt.count);
  const double share = plain / (plain + weight * static_cast<double>(others.count));
  if (voigt.count > 0) {
    Summation(grid, voigt.count, options).add(voigt, spectrum, progress.part(share));
  }
  if (rest && progress.running()) {
    rest->add(spectrum, progress.part(1 - share));
  }
}

} // namespace

bool add_ht_columns(const char* function, std::span<const double> grid, const HtColumns& lines,
                    std::span<double> spectrum, const SumOptions& options, const Monitor& monitor) {
  const Check check(function);
  const std::size_t count = lines.voigt.count;
  check.same_size("grid", grid.size(), "spectrum", spectrum.size());
  check.apart("grid", grid, "spectrum", spectrum);
  for (const LineColumns& four :
       {lines.voigt, LineColumns{lines.gamma2, lines.delta2, lines.narrowing, lines.mixing, count},
        LineColumns{lines.narrowing_shift, lines.mixing, lines.mixing, lines.mixing, count}}) {
    check_apart(check, four, 1, "spectrum", spectrum);
  }
  check_options(check, options);
  check_grid(check, grid);
  SharedProgress shared(monitor);
  const Progress progress(shared);
  constexpr double checking = 0.02;
  const std::size_t beyond_voigt = check_ht_lines(check, lines, options, progress.part(checking));
  if (progress.running() && !spectrum.empty() && count > 0) {
    add_by_shape(Grid(grid, Grid::points), lines, beyond_voigt, spectrum.data(), options,
                 progress.part(1 - checking));
  }
  return progress.running();
}

void add_ht_lines(std::span<const double> grid, std::span<const HtLine> lines,
                  std::span<double> spectrum, const SumOptions& options) {
  static constexpr HtLine none{};
  const HtLine& first = lines.empty() ? none : lines.front();
  const auto column = [&](double HtLine::*field) {
    return Column{&(first.*field), sizeof(HtLine) / sizeof(double)};
  };
  const LineColumns voigt{column(&HtLine::center), column(&HtLine::strength),
                          column(&HtLine::doppler_hwhm), column(&HtLine::lorentz_hwhm),
                          lines.size()};
  add_ht_columns("add_ht_lines", grid,
                 {voigt, column(&HtLine::gamma2), column(&HtLine::delta2),
                  column(&HtLine::narrowing), column(&HtLine::narrowing_shift),
                  column(&HtLine::mixing)},
                 spectrum, options);
}

} // namespace simdvoigt
