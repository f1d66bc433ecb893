#include "src/api/sum_checks.hpp"

#include "src/api/line_checks.hpp"
#include "src/parallel/threads.hpp"
#include "src/shapes/voigt.hpp"
#include "src/sum/grid/grid.hpp"

#include <algorithm>
#include <bit>

namespace simdvoigt {
namespace {

// Finds the first point at fault, if there is one.
void check_each_point(const Check& check, const char* name, std::span<const double> points,
                      bool may_repeat, const char* disorder) {
  // The first step that is not flat sets the direction.
  bool rises = false;
  bool falls = false;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(points[i])) {
      check.invalid(element(name, i), points[i], "is not finite");
    }
    const double before = points[i > 0 ? i - 1 : 0];
    rises |= points[i] > before;
    falls |= points[i] < before;
    if (rises && falls) {
      check.invalid(element(name, i), points[i], "follows " + to_text(before) + ": " + disorder);
    }
    if (!may_repeat && i > 0 && points[i] == before) {
      check.invalid(element(name, i), before, "repeats the edge before it: a bin needs a width");
    }
  }
}

// True only if the points are finite and in order. It costs a fraction of naming a fault.
bool in_order(std::span<const double> points) {
  if (points.empty() || !std::isfinite(points.front()) || !std::isfinite(points.back())) {
    return points.empty();
  }
  const std::size_t later = points.front() <= points.back() ? 1 : 0;
  const double* const low = points.data() + 1 - later;
  const double* const high = points.data() + later;
  // Numbers of one sign are ordered as their bits are, which vectors compare without a flag.
  const auto bits = [](double point) { return std::bit_cast<std::uint64_t>(point); };
  if ((bits(points.front()) | bits(points.back())) >> 63 == 0) {
    std::uint64_t signs = 0;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      signs |= (bits(high[i]) - bits(low[i])) | bits(high[i]);
    }
    return signs >> 63 == 0;
  }
  bool ordered = true;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    ordered &= std::islessequal(low[i], high[i]);
  }
  return ordered;
}

void check_limit(const Check& check, const char* name, std::optional<double> limit) {
  if (limit && !std::isgreaterequal(*limit, 0.0)) {
    check.out_of_domain(name, *limit, std::isnan(*limit) ? "is not a number" : "is negative");
  }
}

// The least layer·count + index of a line in a range that is not valid, or SIZE_MAX.
std::size_t first_fault(const LineColumns& lines, Range range, Range layers) {
  // The inner loop runs along whichever lies closer together in memory.
  const Column& lead = lines.strength;
  const bool across = layers.size() > 1 && std::abs(lead.layer_stride) < std::abs(lead.line_stride);
  const auto turned = [&](const Column& column) {
    return across ? Column{column.data, column.layer_stride, column.line_stride} : column;
  };
  const LineColumns table{turned(lines.center), turned(lines.strength), turned(lines.doppler_hwhm),
                          turned(lines.lorentz_hwhm), 0};
  const Range outer = across ? range : layers;
  const Range inner = across ? layers : range;
  std::size_t first = SIZE_MAX;
  for (std::size_t j = outer.begin; j < outer.end; ++j) {
    const LineColumns row = table.layer(j);
    for (std::size_t i = inner.begin; i < inner.end; ++i) {
      if (!is_plainly_valid(row[i]) && !is_valid(row[i])) [[unlikely]] {
        first = std::min(first, across ? i * lines.count + j : j * lines.count + i);
      }
    }
  }
  return first;
}

} // namespace

std::string element(const std::string& name, std::size_t index) {
  return name + "[" + std::to_string(index) + "]";
}

void check_grid(const Check& check, std::span<const double> grid) {
  if (!in_order(grid)) {
    check_each_point(check, "grid", grid, true,
                     "the grid is not monotonic. If it joins pieces that overlap, sort it, and put "
                     "the spectrum back in its order afterwards");
  }
}

void check_edges(const Check& check, std::span<const double> edges, std::size_t bins) {
  if (edges.size() != bins + 1 && (bins > 0 || !edges.empty())) {
    check.invalid("the size of edges", static_cast<double>(edges.size()),
                  "is not one more than that of spectrum, " + std::to_string(bins));
  }
  check_each_point(check, "edges", edges, false, "the edges are not monotonic");
}

void check_options(const Check& check, const SumOptions& options) {
  check_limit(check, "cutoff", options.cutoff);
  check_limit(check, "cutoff_halfwidths", options.cutoff_halfwidths);
  check_limit(check, "threshold", options.threshold);
  check.not_negative("threads", options.threads);
  if (options.method != SumMethod::automatic && options.method != SumMethod::direct) {
    check.invalid("method", static_cast<int>(options.method), "is neither automatic nor direct");
  }
  kernels(options.accuracy);
}

void check_lines(const Check& check, const LineColumns& lines, std::optional<std::size_t> layers,
                 int most_threads, Progress progress) {
  // A task takes this many lines, counting each layer's.
  constexpr std::size_t task_size = std::size_t{1} << 17;
  constexpr double evaluations_per_line = 3;
  const std::size_t layer_count = layers.value_or(1);
  const std::size_t step = task_size / std::max<std::size_t>(layer_count, 1) + 1;
  const std::size_t tasks = (lines.count + step - 1) / step;
  const std::size_t threads =
      thread_count(most_threads, evaluations_per_line * double(lines.count) * double(layer_count));
  std::atomic<std::size_t> first = SIZE_MAX;
  run_tasks(tasks, threads, progress, [&](std::size_t task, std::size_t) {
    const std::size_t own = first_fault(
        lines, {task * step, std::min((task + 1) * step, lines.count)}, {0, layer_count});
    for (std::size_t seen = first; own < seen && !first.compare_exchange_weak(seen, own);) {
    }
    progress.one_of(tasks).advance(1);
  });
  if (first != SIZE_MAX && progress.running()) {
    const std::size_t layer = first / lines.count;
    const std::size_t index = first % lines.count;
    refuse(check, element(layers ? element("lines", layer) : "lines", index),
           lines.layer(layer)[index]);
  }
}

void check_apart(const Check& check, const LineColumns& lines, std::size_t layers,
                 const char* out_name, std::span<double> out) {
  if (lines.count == 0 || layers == 0) {
    return;
  }
  for (const Column& column :
       {lines.center, lines.strength, lines.doppler_hwhm, lines.lorentz_hwhm}) {
    const std::ptrdiff_t along = static_cast<std::ptrdiff_t>(lines.count - 1) * column.line_stride;
    const std::ptrdiff_t across = static_cast<std::ptrdiff_t>(layers - 1) * column.layer_stride;
    const double* const first =
        column.data + std::min<std::ptrdiff_t>(along, 0) + std::min<std::ptrdiff_t>(across, 0);
    check.apart("lines", std::span(first, first + std::abs(along) + std::abs(across) + 1), out_name,
                out);
  }
}

} // namespace simdvoigt
