// What the driver of a sum needs from a kind of line. Everything else is the same for all kinds,
// and for all directions: "add" means to weigh, where the sum is transposed.
#pragma once

#include "src/sum/costs.hpp"
#include "src/sum/grid/samples.hpp"
#include "src/sum/multipole/batch.hpp"
#include "src/sum/problem.hpp"

namespace simdvoigt {

// One thread's share of a sum. A direct sum has no tree and no batch.
struct Task {
  Task(const Problem& own, const PanelTree* tree, Batch* own_batch, Writer& own_writer,
       Progress own_progress)
      : problem(own), windows(*own.windows), grid(own.grid()), kernels(*backend().sums),
        batch(own_batch), writer(own_writer), progress(own_progress),
        margin(own.direction == Direction::value ? 1 : limits::margin_of_derivatives),
        samples(grid, tree, writer, own.weights, progress, windows.options().accuracy) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  ~Task() = default;

  const Problem& problem;
  const Windows& windows;
  const Grid& grid;
  const SumKernels& kernels;
  Batch* const batch;
  Writer& writer;
  Progress progress;
  const double margin; // by which the zones near the lines are wider than a value needs
  Samples samples;

  // Starts some values at minus a pedestal or, transposed, adds the weights to it.
  void lower(Ramp& pedestal, const double* offsets, std::size_t count, double* values) const {
    if (!windows.subtracts_pedestal()) {
      std::fill_n(values, problem.is_transposed() ? 0 : count, 0.0);
    } else if (problem.is_transposed()) {
      for (std::size_t i = 0; i < count; ++i) {
        pedestal = {pedestal.height + values[i], pedestal.slope + values[i] * offsets[i]};
      }
    } else {
      std::transform(offsets, offsets + count, values,
                     [pedestal](double at) { return -pedestal.height - pedestal.slope * at; });
    }
  }
};

// What the far field leaves to a cell.
struct Cell {
  Group group;
  Bounds bounds;
  Range near;           // within all its lines' windows
  Ramp pedestal;        // their sum, about the middle of the centres
  Multipole* multipole; // null if nothing needs it
};

class Shape {
public:
  Shape() = default;
  Shape(const Shape&) = delete;
  Shape& operator=(const Shape&) = delete;
  virtual ~Shape() = default;

  // These take a line by its index in the list.

  // What its window would cost on its own, and whether the tree can take it instead.
  struct Estimate {
    std::size_t window = 0;
    double cost = 0;
    bool suits_tree = false;
  };
  [[nodiscard]] virtual Estimate estimate(std::size_t index) const = 0;

  // Adds it over a part of the grid, with no multipole and no panels.
  virtual void add_alone(std::size_t index, Range part) = 0;
  virtual void add_each_alone(const Selection& lines, Range range, Range part,
                              const Progress& progress) {
    for (std::size_t i = range.begin; i < range.end && progress.running(); ++i) {
      add_alone(lines[i], part);
    }
  }

  // The rest works on the task's batch.

  // Copies those of some lines that the tree takes, mirrored as the grid is, and adds the others.
  using Groups = std::array<Group, 3>;
  virtual Groups load(const Selection& lines, Range range) = 0;
  // Ends the work on those lines.
  virtual void finish(const Selection& /*lines*/, Range /*range*/) {}

  // Adds the lines, less the pedestal, in the near zone, and their moments to the multipole.
  virtual void add_cell(Cell& cell) = 0;

  // Adds one line of a group over a part of its window.
  virtual void add_member(const LineArrays& lines, std::size_t i, Range part) = 0;

  // Writes the lines' polynomials on a stretch or, transposed, reads their sums.
  virtual void expand_wings(const LineArrays& lines, const Stretch& stretch,
                            WingPolynomials& polynomials) = 0;
};

} // namespace simdvoigt
