#include "src/api/checks.hpp"
#include "src/api/sum_call.hpp"

#include <stdexcept>

namespace simdvoigt {
namespace {

SumPlan& plan_of(SumPlan* plan) {
  if (plan == nullptr) {
    throw std::invalid_argument("simdvoigt::LineSum: this plan has been moved from");
  }
  return *plan;
}

} // namespace

LineSum LineSum::at_points(std::span<const double> grid, const SumOptions& options) {
  return LineSum(new_plan("LineSum::at_points", grid, Sampling::points, options));
}

LineSum LineSum::in_bins(std::span<const double> edges, const SumOptions& options) {
  return LineSum(new_plan("LineSum::in_bins", edges, Sampling::bins, options));
}

void LineSum::destroy(SumPlan* plan) noexcept { delete_plan(plan); }

std::size_t LineSum::size() const { return plan_size(plan_of(plan_.get())); }

void LineSum::add(const LineTable& lines, std::span<double> spectra, LayerOrder order) {
  sum_with_plan(plan_of(plan_.get()), {.function = "LineSum::add",
                                       .lines = lines,
                                       .by_layer = lines.layers != 1,
                                       .order = order,
                                       .spectra = spectra});
}

void LineSum::add_jvp(const LineTable& lines, const LineSteps& steps, std::span<double> spectra,
                      LayerOrder order) {
  sum_with_plan(plan_of(plan_.get()), {.function = "LineSum::add_jvp",
                                       .kind = SumKind::jvp,
                                       .lines = lines,
                                       .by_layer = lines.layers != 1,
                                       .order = order,
                                       .spectra = spectra,
                                       .steps = steps});
}

void LineSum::vjp(const LineTable& lines, std::span<const double> weights,
                  const LineGradients& gradients, LayerOrder order) {
  sum_with_plan(plan_of(plan_.get()), {.function = "LineSum::vjp",
                                       .kind = SumKind::vjp,
                                       .lines = lines,
                                       .by_layer = lines.layers != 1,
                                       .order = order,
                                       .weights = weights,
                                       .gradients = gradients});
}

} // namespace simdvoigt
