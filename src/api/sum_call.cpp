#include "src/api/sum_call.hpp"

#include "src/api/column_checks.hpp"
#include "src/api/sum_checks.hpp"
#include "src/api/table.hpp"
#include "src/sum/layers.hpp"

namespace simdvoigt {

// The share of a sum's progress that goes to checking its lines.
constexpr double share_of_checks = 0.05;

// A copy of the part of some spectra that a sum reaches.
class Backup {
public:
  void save(const SumCall& call, Range reached) {
    const std::size_t size = reached.size() * call.lines.layers;
    if (size > capacity_) {
      capacity_ = 0;
      values_.reset(new double[size]);
      capacity_ = size;
    }
    for_each_run(call, reached, [](double* theirs, std::size_t count, double* own) {
      std::copy_n(theirs, count, own);
    });
  }
  void restore(const SumCall& call, Range reached) {
    for_each_run(call, reached, [](double* theirs, std::size_t count, double* own) {
      std::copy_n(own, count, theirs);
    });
  }

private:
  void for_each_run(const SumCall& call, Range reached, auto copy) {
    const std::size_t layers = call.lines.layers;
    if (call.order == LayerOrder::innermost) {
      copy(&call.spectra[reached.begin * layers], reached.size() * layers, values_.get());
      return;
    }
    for (std::size_t layer = 0; layer < layers; ++layer) {
      copy(&call.spectra[call.spectra.size() / layers * layer + reached.begin], reached.size(),
           &values_[layer * reached.size()]);
    }
  }

  std::size_t capacity_ = 0;
  std::unique_ptr<double[]> values_;
};

// Sums on a grid that has been checked, with options that have been.
class SumsOnGrid {
public:
  SumsOnGrid(std::span<const double> abscissae, Sampling sampling, const SumOptions& options)
      : options_(options) {
    if (size_of(abscissae, sampling) > 0) {
      grid_.emplace(abscissae, sampling);
    }
  }

  // The sizes of the call's arrays have been checked too.
  bool run(const Check& check, const SumCall& call) {
    const std::size_t layers = call.lines.layers;
    Problem problem = read_problem(check, call, options_);
    SharedProgress shared(call.monitor);
    const Progress progress(shared);
    check_values(check, call, grid_ ? &*grid_ : nullptr, options_, problem,
                 progress.part(share_of_checks));
    if (!grid_ || layers == 0 || problem.lines.count == 0 || !progress.running()) {
      for (double* const gradient : problem.gradients) {
        std::fill_n(gradient, gradient == nullptr || grid_ ? 0 : layers * problem.lines.count, 0.0);
      }
      return progress.running() && is_accepted(call);
    }
    Windows windows(*grid_, options_, problem.lines, gaussians_end(problem));
    problem.windows = &windows;
    confine(windows, problem, layers);
    const bool restores = call.restores && call.monitor && !problem.is_transposed();
    if (restores) {
      backup_.save(call, windows.reached());
    }
    sum_.run(problem, layers, call.order, progress.part(1 - share_of_checks));
    const bool finished = progress.running() && is_accepted(call);
    if (restores && !finished) {
      backup_.restore(call, windows.reached());
    }
    return finished;
  }

private:
  static bool is_accepted(const SumCall& call) {
    return !call.restores || !call.monitor || call.monitor(1);
  }

  // A Gaussian's derivative in its Lorentz half-width has a far field, and so has its dispersion.
  static bool gaussians_end(const Problem& problem) {
    constexpr int lorentz = offsetof(VoigtFields, lorentz_hwhm) / sizeof(double);
    return !problem.dispersive && problem.steps[lorentz].is_always(0) &&
           problem.gradients[lorentz] == nullptr;
  }

  SumOptions options_;
  std::optional<Grid> grid_; // unless it is empty
  LayeredSum sum_;
  Backup backup_;
};

class SumPlan {
public:
  SumPlan(std::span<const double> given, Sampling own_sampling, const SumOptions& options)
      : abscissae(given.begin(), given.end()), sampling(own_sampling),
        sums(abscissae, sampling, options) {}

  const std::vector<double> abscissae;
  const Sampling sampling;
  SumsOnGrid sums;
  std::atomic<bool> is_busy = false;
};

bool sum_once(std::span<const double> grid, Sampling sampling, const SumOptions& options,
              const SumCall& call) {
  const Check check(call.function);
  check_sizes(check, grid, sampling, call);
  check_options(check, options);
  check_abscissae(check, grid, sampling);
  return SumsOnGrid(grid, sampling, options).run(check, call);
}

SumPlan* new_plan(const char* function, std::span<const double> grid, Sampling sampling,
                  const SumOptions& options) {
  const Check check(function);
  check_options(check, options);
  check_abscissae(check, grid, sampling);
  return new SumPlan(grid, sampling, options);
}

void delete_plan(SumPlan* plan) noexcept { delete plan; }

std::span<const double> plan_grid(const SumPlan& plan) { return plan.abscissae; }

std::size_t plan_size(const SumPlan& plan) { return size_of(plan.abscissae, plan.sampling); }

bool sum_with_plan(SumPlan& plan, const SumCall& call) {
  const Check check(call.function);
  if (plan.is_busy.exchange(true)) {
    check.invalid("the plan is in use by another call: give each thread a plan of its own");
  }
  const auto release = [](SumPlan* own) { own->is_busy = false; };
  const std::unique_ptr<SumPlan, decltype(release)> held(&plan, release);
  check_sizes(check, plan.abscissae, plan.sampling, call);
  return plan.sums.run(check, call);
}

} // namespace simdvoigt
