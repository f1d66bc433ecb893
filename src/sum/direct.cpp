// Threads take parts of the grid, never parts of the list. Every point then adds up its lines in
// the same order, and gets the same bits, for any number of threads.
#include "src/sum/direct.hpp"

#include "src/sum/grid/samples.hpp"
#include "src/sum/near/extreme_lines.hpp"

namespace simdvoigt {
namespace {

// Parts of the grid differ in their lines, so each thread has several to even out the load.
constexpr std::size_t parts_per_thread = 4;

// Into how many parts to cut the grid, so that each stays in the cache while all the lines pass
// over it. Every part looks at every line, which only long windows repay.
std::size_t cached_parts(const Windows& windows, const Selection& lines, const Routing* routing) {
  constexpr std::size_t cached_points = 16384;
  constexpr std::size_t points_per_look = 512;
  constexpr std::size_t samples = 32;
  const std::size_t size = windows.grid().size();
  if (size < 2 * cached_points) {
    return 1;
  }
  std::size_t points = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const Line line = lines[i * lines.count / samples];
    const bool counts = routing == nullptr || (*routing)(line) == Routing::direct;
    points += counts && is_ordinary(line) ? windows.window(line).size() : 0;
  }
  return std::clamp<std::size_t>(points / samples / points_per_look, 1, size / cached_points);
}

class PartAdder {
public:
  PartAdder(const Windows& windows, Accuracy accuracy, Range part, double* spectrum,
            Progress& progress)
      : windows_(windows), grid_(windows.grid()), accuracy_(accuracy), kernels_(kernels(accuracy)),
        part_(part), span_(grid_.span(part)), spectrum_(spectrum), progress_(progress) {}

  // False only if the line adds nothing to this part. It costs little.
  [[nodiscard]] bool may_reach(const Line& line) const {
    if (line.strength == 0 || !is_ordinary(line)) {
      return line.strength != 0;
    }
    const double center = grid_.direction() * line.center;
    const double cutoff = windows_.cutoff(larger_width(line));
    return span_.low - center <= cutoff && span_.high - center >= -cutoff;
  }

  void add(const Line& line) {
    const bool ordinary = is_ordinary(line) && (!grid_.is_binned() || grid_.is_squarable());
    const Range window = ordinary ? windows_.window(line).within(part_) : part_;
    if (window.empty()) {
      return;
    }
    if (!ordinary) {
      add_extreme(windows_, line, accuracy_, window, spectrum_, progress_);
    } else if (grid_.is_binned()) {
      add_in_bins(line, window);
    } else {
      const ScaledLine profile = windows_.with_pedestal(line);
      constexpr std::size_t step = Progress::evaluations_per_look;
      for (std::size_t i = window.begin; i < window.end; i += step) {
        const std::size_t count = std::min(step, window.end - i);
        kernels_.profile(grid_.data() + i, count, profile, true, spectrum_ + i);
        if (!progress_.spend(count)) {
          return;
        }
      }
    }
  }

private:
  [[gnu::noinline]] void add_in_bins(const Line& line, Range window) {
    ScaledLine profile = windows_.with_pedestal(line);
    profile.center = 0;
    Smoothness smoothness = near_field_smoothness(
        bounds_of_one(grid_.direction() * line.center, line.doppler_hwhm, line.lorentz_hwhm));
    smoothness.cutoff = windows_.cutoff(larger_width(line));
    Writer writer(spectrum_, nullptr);
    Samples samples(grid_, nullptr, writer, progress_, accuracy_);
    samples.add(window, smoothness, [&](const double* at, std::size_t count, double* values) {
      kernels_.profile(at, count, profile, false, values);
    });
  }

  const Windows& windows_;
  const Grid& grid_;
  Accuracy accuracy_;
  const Kernels& kernels_;
  Range part_;
  Interval span_;
  double* spectrum_;
  Progress& progress_;
};

} // namespace

void add_directly(const Windows& windows, const Selection& lines, const Routing* routing,
                  Accuracy accuracy, int most_threads, double* spectrum, Progress progress) {
  const std::size_t size = windows.grid().size();
  const std::size_t threads =
      thread_count(most_threads, static_cast<double>(size) * static_cast<double>(lines.count));
  const std::size_t wanted = std::max(cached_parts(windows, lines, routing),
                                      threads == 1 ? 1 : threads * parts_per_thread);
  const std::size_t part_size = ((size - 1) / wanted / leaf_size + 1) * leaf_size;
  const std::size_t parts = (size + part_size - 1) / part_size;
  run_tasks(parts, threads, progress, [&](std::size_t part, std::size_t) {
    Progress own = progress.one_of(parts);
    PartAdder adder(windows, accuracy, {part * part_size, std::min((part + 1) * part_size, size)},
                    spectrum, own);
    constexpr std::size_t lines_per_report = 256;
    for (std::size_t i = 0; i < lines.count && own.running(); ++i) {
      const Line line = lines[i];
      if (adder.may_reach(line) && (routing == nullptr || (*routing)(line) == Routing::direct)) {
        adder.add(line);
      }
      if ((i + 1) % lines_per_report == 0) {
        own.advance(lines_per_report / static_cast<double>(lines.count));
      }
    }
    own.advance(double(lines.count % lines_per_report) / static_cast<double>(lines.count));
  });
}

} // namespace simdvoigt
