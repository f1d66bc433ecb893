// A sum in its general form, which the public functions and the bindings all come down to.
#pragma once

#include "src/parallel/progress.hpp"
#include "src/sum/grid/grid.hpp"

#include <simdvoigt/line_sum.hpp>

namespace simdvoigt {

enum class SumKind { add, jvp, vjp };

struct SumCall {
  const char* function = ""; // starts each message
  SumKind kind = SumKind::add;
  LineTable lines{};
  // Whether messages speak of `spectra` and lines[layer][index], even if there is one layer.
  bool by_layer = false;
  LayerOrder order = LayerOrder::outermost;
  std::span<double> spectra{};       // of add and jvp
  LineSteps steps{};                 // of jvp
  std::span<const double> weights{}; // of vjp
  LineGradients gradients{};         // of vjp
  // If the monitor stops the sum, the outputs are partly written, unless `restores` is set. The
  // part of the spectra that the lines reach is then copied first, and put back after a stop.
  // With `restores` the monitor is also called last of all, with 1, and can still stop the sum.
  Monitor monitor{};
  bool restores = false;
};

// Each of these checks all its arguments before it writes. A sum returns false if it was stopped.

// A sum on a grid that is used once, and so is not copied.
bool sum_once(std::span<const double> grid, Sampling sampling, const SumOptions& options,
              const SumCall& call);

// What stands behind a LineSum. A second caller at one time gets std::invalid_argument.
SumPlan* new_plan(const char* function, std::span<const double> grid, Sampling sampling,
                  const SumOptions& options);
void delete_plan(SumPlan* plan) noexcept;
// The plan's own copy of its points or edges.
std::span<const double> plan_grid(const SumPlan& plan);
// How many points or bins that is.
std::size_t plan_size(const SumPlan& plan);
bool sum_with_plan(SumPlan& plan, const SumCall& call);

} // namespace simdvoigt
