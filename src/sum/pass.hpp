// One pass of a sum: the lines of one kind, in one layer.
#pragma once

#include "src/sum/near/ht_shape.hpp"
#include "src/sum/near/voigt_shape.hpp"

namespace simdvoigt {

struct Pass {
  const Problem& problem;
  LineKind kind;
  Selection lines;
  int most_threads;

  [[nodiscard]] bool is_voigt() const { return kind != LineKind::hartmann_tran; }

  // That of LineArrays.
  [[nodiscard]] int term_count() const {
    return problem.direction != Direction::value ? Terms::count : kind == LineKind::mixing ? 1 : 0;
  }

  [[nodiscard]] costs::OfLine costs() const {
    return is_voigt() ? VoigtShape::costs_for(term_count()) : costs::hartmann_tran;
  }

  // Calls use(Task&, Shape&) for one thread's share of the work.
  void work(const PanelTree* tree, Batch* batch, Writer& writer, Progress progress,
            auto use) const {
    Task task(problem, tree, batch, writer, progress);
    if (is_voigt()) {
      VoigtShape shape(task, term_count());
      use(task, shape);
    } else {
      HtShape shape(task);
      use(task, shape);
    }
  }

  // Calls visit(Shape::Estimate) for every stride-th line, until that returns false.
  void sample(std::size_t stride, Progress progress, auto visit) const {
    Writer nowhere(nullptr, nullptr);
    work(nullptr, nullptr, nowhere, progress, [&](Task&, const Shape& shape) {
      for (std::size_t i = 0; i < lines.count && visit(shape.estimate(lines[i])); i += stride) {
      }
    });
  }
};

} // namespace simdvoigt
