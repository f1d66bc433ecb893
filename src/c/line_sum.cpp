// The C form of the plan in line_sum.hpp.
#include "src/api/sum_call.hpp"
#include "src/c/call.hpp"
#include "src/c/columns.hpp"
#include "src/c/sum_options.hpp"

#include <map>
#include <memory>
#include <mutex>

namespace {

using namespace simdvoigt;

// A call shares the plan, so that a free meanwhile does no harm.
using OpenPlan = std::shared_ptr<SumPlan>;

// A handle is a serial number and not an address, so that a freed plan is never taken for a later
// one. Fortran needs that, since it copies variables in ways that a module cannot see.
class OpenPlans {
public:
  // Never destroyed, since a host may free its plans as the program ends.
  static OpenPlans& all() {
    static OpenPlans& plans = *new OpenPlans;
    return plans;
  }

  simdvoigt_line_sum* open(const OpenPlan& plan) {
    const std::lock_guard lock(mutex_);
    do { // A count of 32 bits can wrap.
      ++latest_;
    } while (latest_ == 0 || !plans_.try_emplace(latest_, plan).second);
    return reinterpret_cast<simdvoigt_line_sum*>(latest_); // NOLINT(performance-no-int-to-ptr)
  }

  OpenPlan find(Call call, const simdvoigt_line_sum* handle) {
    const std::lock_guard lock(mutex_);
    const auto found = plans_.find(reinterpret_cast<std::uintptr_t>(handle));
    if (found == plans_.end()) {
      call.refuse("plan", handle == nullptr ? "is null" : "was freed, or never made");
    }
    return found->second;
  }

  void close(const simdvoigt_line_sum* handle) {
    const std::lock_guard lock(mutex_);
    plans_.erase(reinterpret_cast<std::uintptr_t>(handle));
  }

private:
  std::mutex mutex_;
  std::map<std::uintptr_t, OpenPlan> plans_;
  std::uintptr_t latest_ = 0;
};

int make_plan(const char* function, const double* grid, std::size_t n, Sampling sampling,
              const simdvoigt_sum_options* options, simdvoigt_line_sum** handle) {
  return Call(function).run([&](Call call) {
    simdvoigt_line_sum*& out = call.object("plan", handle);
    const bool bins = sampling == Sampling::bins;
    std::span points = call.array(bins ? "edges" : "grid", grid, n);
    if (bins && grid != nullptr) {
      points = {grid, n + 1};
    }
    const OpenPlan plan(new_plan(function, points, sampling, sum_options(call, options)),
                        delete_plan);
    out = OpenPlans::all().open(plan);
  });
}

// The arguments that the three sums share.
struct PlanCall {
  const char* function;
  simdvoigt_line_sum* handle;
  const simdvoigt_column* columns;
  std::size_t column_count, lines, layers;
  int order;

  // complete(call, sum, n) gives the sum its other arguments. Its spectra have n numbers in all.
  template <class Complete> int run(SumKind kind, Complete complete) const {
    return Call(function).run([&](Call call) {
      const OpenPlan plan = OpenPlans::all().find(call, handle);
      const std::size_t size = plan_size(*plan);
      // A negative count that was converted to size_t ends here.
      constexpr std::size_t most = PTRDIFF_MAX / sizeof(double);
      if (lines > most) {
        call.refuse("lines", "cannot be " + std::to_string(lines));
      }
      if (layers > most / std::max({size, lines, std::size_t{1}})) {
        call.refuse("layers", "cannot be " + std::to_string(layers));
      }
      SumCall sum{.function = function,
                  .kind = kind,
                  .lines = table_from_c(call, columns, column_count, lines, layers),
                  .by_layer = layers != 1,
                  .order = LayerOrder{order}};
      complete(call, sum, size * layers);
      sum_with_plan(*plan, sum);
    });
  }
};

} // namespace

int simdvoigt_line_sum_at_points(const double* grid, size_t n, const simdvoigt_sum_options* options,
                                 simdvoigt_line_sum** plan) {
  return make_plan("line_sum_at_points", grid, n, Sampling::points, options, plan);
}

int simdvoigt_line_sum_in_bins(const double* edges, size_t n, const simdvoigt_sum_options* options,
                               simdvoigt_line_sum** plan) {
  return make_plan("line_sum_in_bins", edges, n, Sampling::bins, options, plan);
}

void simdvoigt_line_sum_free(simdvoigt_line_sum* plan) {
  if (plan != nullptr) {
    Call("line_sum_free").run([&](Call) { OpenPlans::all().close(plan); });
  }
}

int simdvoigt_line_sum_size(const simdvoigt_line_sum* plan, size_t* out) {
  return Call("line_sum_size").run([&](Call call) {
    call.object("out", out) = plan_size(*OpenPlans::all().find(call, plan));
  });
}

int simdvoigt_line_sum_add(simdvoigt_line_sum* plan, const simdvoigt_column* columns,
                           size_t column_count, size_t lines, size_t layers, int order,
                           double* spectra) {
  const PlanCall shared{"line_sum_add", plan, columns, column_count, lines, layers, order};
  return shared.run(SumKind::add, [&](Call call, SumCall& sum, size_t n) {
    sum.spectra = call.array("spectra", spectra, n);
  });
}

int simdvoigt_line_sum_add_jvp(simdvoigt_line_sum* plan, const simdvoigt_column* columns,
                               size_t column_count, size_t lines, size_t layers,
                               const simdvoigt_column* steps, size_t step_count, int order,
                               double* spectra) {
  const PlanCall shared{"line_sum_add_jvp", plan, columns, column_count, lines, layers, order};
  return shared.run(SumKind::jvp, [&](Call call, SumCall& sum, size_t n) {
    sum.steps = steps_from_c(call, steps, step_count, sum.lines);
    sum.spectra = call.array("spectra", spectra, n);
  });
}

int simdvoigt_line_sum_vjp(simdvoigt_line_sum* plan, const simdvoigt_column* columns,
                           size_t column_count, size_t lines, size_t layers, const double* weights,
                           int order, const simdvoigt_gradient* gradients, size_t gradient_count) {
  const PlanCall shared{"line_sum_vjp", plan, columns, column_count, lines, layers, order};
  return shared.run(SumKind::vjp, [&](Call call, SumCall& sum, size_t n) {
    sum.weights = call.array("weights", weights, n);
    sum.gradients = gradients_from_c(call, gradients, gradient_count, sum.lines);
  });
}
