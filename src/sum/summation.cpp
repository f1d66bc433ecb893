#include "src/sum/summation.hpp"

#include "src/sum/direct.hpp"
#include "src/sum/multipole/far_field.hpp"

namespace simdvoigt {
namespace {

// What the tree costs before it takes any line.
double outlay_of(const Problem& problem) {
  return costs::tree +
         costs::per_point_in_tree * static_cast<double>(problem.windows->reached().size());
}

// Whether the tree could pay for so many lines, if each reached every point.
bool tree_may_pay(const Problem& problem, std::size_t lines, double at_point) {
  const SumOptions& options = problem.windows->options();
  const double pairs =
      static_cast<double>(lines) * static_cast<double>(problem.windows->reached().size());
  return options.method == SumMethod::automatic && options.accuracy == Accuracy::standard &&
         problem.grid().is_squarable() &&
         pairs * at_point * (problem.grid().is_binned() ? costs::bin_over_point : 1) >
             outlay_of(problem);
}

// It stops at the first lines of a sample that show a gain.
bool tree_pays(const Pass& pass, Progress progress) {
  const std::size_t count = pass.lines.count;
  if (!tree_may_pay(pass.problem, count, pass.costs().at_point)) {
    return false;
  }
  const bool binned = pass.problem.grid().is_binned();
  const bool dense = pass.is_voigt() && count / costs::lines_per_point_when_dense >=
                                            pass.problem.windows->reached().size();
  const double in_tree =
      binned ? 0 : pass.costs().in_tree * (dense ? costs::merged_over_single : 1);
  const std::size_t stride = std::max(std::min<std::size_t>(count / 256, 16), count >> 16) | 1;
  const double outlay = outlay_of(pass.problem);
  double saved = 0;
  pass.sample(stride, progress, [&](const Shape::Estimate& line) {
    const double alone = line.suits_tree ? line.cost * (binned ? costs::bin_over_point : 1) : 0;
    saved += std::max(alone - in_tree, 0.0) * static_cast<double>(stride);
    return saved <= outlay;
  });
  return saved > outlay;
}

} // namespace

void Summation::reserve(const Problem& problem, int most_threads, bool selects) {
  if (selects || problem.kinds.are_several()) {
    indices_.resize(std::max(indices_.size(), problem.lines.count));
  }
  if (tree_may_pay(problem, problem.lines.count, costs::derivative.at_point)) {
    space_.reserve(problem, most_threads);
    space_.order.reserve(problem.lines.count);
  }
}

void Summation::run(const Problem& problem, int most_threads, const std::uint8_t* chosen,
                    Progress progress) {
  const LineColumns& lines = problem.lines;
  const bool several = problem.kinds.are_several();
  if (several) {
    reserve(problem, most_threads, true);
  }
  std::size_t taken = 0;
  for (const LineKind kind : line_kinds) {
    if (!problem.kinds.has(kind)) {
      continue;
    }
    Selection selection{lines.count};
    if (several || chosen != nullptr) {
      selection = {0, indices_.data()};
      for (std::size_t i = 0; i < lines.count; ++i) {
        const bool belongs =
            (chosen == nullptr || chosen[i] != 0) &&
            (!several || kind_of(lines.whole(i), problem.grid().farthest()) == kind);
        indices_[selection.count] = i;
        selection.count += belongs ? 1 : 0;
      }
    }
    if (selection.count > 0 && progress.running()) {
      run_pass(
          {problem, kind, selection, most_threads},
          progress.part(static_cast<double>(selection.count) / static_cast<double>(lines.count)));
    }
    taken += selection.count;
  }
  progress.advance(1 -
                   std::min(static_cast<double>(taken) / static_cast<double>(lines.count), 1.0));
}

// The outline of the method.
void Summation::run_pass(const Pass& pass, Progress progress) {
  if (!tree_pays(pass, progress)) {
    sum_directly(pass, progress);
    return;
  }
  const Problem& problem = pass.problem;
  const Range reached = problem.windows->reached();
  space_.reserve(problem, pass.most_threads);

  Pass ordered = pass;
  double sorting = 0;
  if (ListOrder::needs_sorting(problem.lines.center, pass.lines, batch_size_of(pass))) {
    sorting = 0.2;
    space_.order.reserve(pass.lines.count);
    ordered.lines = space_.order.sort(problem.lines.center, pass.lines, batch_size_of(pass),
                                      space_.threads, progress.part(sorting));
  }

  constexpr double on_panels = 0.03;
  if (problem.is_transposed()) {
    space_.tree->weigh(reached, problem.weights, pass.most_threads, progress.part(on_panels));
  } else {
    space_.tree->clear(reached);
  }
  run_batches(ordered, progress.part(1 - on_panels - sorting));
  if (!problem.is_transposed()) {
    space_.tree->interpolate(reached, problem.spectrum, pass.most_threads,
                             progress.part(on_panels));
  }
}

// Every line belongs to one batch, so a transposed sum has no writes to keep in order.
void Summation::run_batches(const Pass& pass, Progress progress) {
  const std::size_t size = batch_size_of(pass);
  const std::size_t count = (pass.lines.count + size - 1) / size;
  const auto run_batch = [&](std::size_t index, std::size_t worker, Writer& writer) {
    const Range range{index * size, std::min((index + 1) * size, pass.lines.count)};
    pass.work(&*space_.tree, &space_.batches[worker], writer, progress.one_of(count),
              [&](Task& task, Shape& shape) {
                for (const Group& group : shape.load(pass.lines, range)) {
                  FarField(task, shape, pass.costs()).add(group);
                }
                shape.finish(pass.lines, range);
                task.progress.advance(1);
              });
  };
  if (pass.problem.is_transposed()) {
    run_tasks(count, space_.threads, progress, [&](std::size_t index, std::size_t worker) {
      Writer nowhere(nullptr, nullptr);
      run_batch(index, worker, nowhere);
    });
  } else {
    space_.writes->run(count, space_.threads, pass.problem.spectrum, *space_.tree, progress,
                       std::ref(run_batch));
  }
}

void confine(Windows& windows, const Problem& problem, std::size_t layers) {
  // Finding a window costs about as much as a few points do.
  constexpr std::size_t fewest_points = 4096;
  constexpr std::size_t points_per_line = 4;
  const std::size_t size = windows.grid().size();
  const std::size_t count = problem.lines.count;
  if (size < fewest_points || size / points_per_line < count) {
    return;
  }
  const bool plain = problem.kinds.has(LineKind::voigt) && !problem.kinds.are_several();
  Range reached{};
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const LineColumns lines = problem.lines.layer(layer);
    // The ends of a sorted list show soonest that it reaches everything, and that the rest add
    // nothing.
    for (std::size_t i = 0; i < count; ++i) {
      const WindowedLine line = windows.read(lines, i == 0 ? count - 1 : i - 1);
      if (!is_ordinary(line)) {
        return;
      }
      const double reach = plain ? windows.reach(line) : line.cutoff;
      const double center = windows.grid().direction() * line.center;
      if (!reached.empty() && windows.grid().span(reached).low - center < -reach &&
          windows.grid().span(reached).high - center > reach) {
        continue;
      }
      const Range window = windows.around(line.center, reach);
      if (!window.empty()) {
        // With a leaf to spare on each side, most later windows lie well inside it.
        reached = hull(reached, {(std::max(window.begin, leaf_size) / leaf_size - 1) * leaf_size,
                                 std::min((window.end / leaf_size + 2) * leaf_size, size)});
      }
      if (reached.size() == size) {
        return;
      }
    }
  }
  // Where no line reaches the grid, one leaf stands for it.
  windows.confine_to(reached.empty() ? Range{0, leaf_size} : reached);
}

} // namespace simdvoigt
