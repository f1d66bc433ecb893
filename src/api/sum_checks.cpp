#include "src/api/sum_checks.hpp"

#include "src/backends/backend.hpp"
#include "src/backends/sum_kernels.hpp"

#include <algorithm>
#include <cmath>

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
  if (!std::signbit(points.front()) && !std::signbit(points.back())) {
    return backend().sums->are_ordered(low, high, points.size() - 1);
  }
  bool ordered = true;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    ordered &= std::islessequal(low[i], high[i]);
  }
  return ordered;
}

} // namespace

std::string element(const std::string& name, std::size_t index) {
  return name + "[" + std::to_string(index) + "]";
}

void check_abscissae(const Check& check, std::span<const double> abscissae, Sampling sampling) {
  if (sampling == Sampling::bins) {
    check_each_point(check, "edges", abscissae, false, "the edges are not monotonic");
  } else if (!in_order(abscissae)) {
    check_each_point(check, "grid", abscissae, true,
                     "the grid is not monotonic. If it joins pieces that overlap, sort it, and put "
                     "the spectrum back in its order afterwards");
  }
}

void check_limit(const Check& check, const std::string& name, double limit) {
  if (!std::isgreaterequal(limit, 0.0)) {
    check.out_of_domain(name, limit, std::isnan(limit) ? "is not a number" : "is negative");
  }
}

void check_options(const Check& check, const SumOptions& options) {
  for (const auto& [name, limit] : {std::pair{"cutoff", options.cutoff.value_or(0)},
                                    {"cutoff_halfwidths", options.cutoff_halfwidths.value_or(0)},
                                    {"threshold", options.threshold}}) {
    if (!std::isgreaterequal(limit, 0.0)) {
      check_limit(check, name, limit);
    }
  }
  check.not_negative("threads", options.threads);
  if (options.method != SumMethod::automatic && options.method != SumMethod::direct) {
    check.invalid("method", static_cast<int>(options.method), "is neither automatic nor direct");
  }
  kernels(options.accuracy);
}

void check_sizes(const Check& check, std::span<const double> abscissae, Sampling sampling,
                 const SumCall& call) {
  if (call.order != LayerOrder::outermost && call.order != LayerOrder::innermost) {
    check.invalid("order", static_cast<int>(call.order), "is neither outermost nor innermost");
  }
  const bool binned = sampling == Sampling::bins;
  const bool transposed = call.kind == SumKind::vjp;
  const char* const name = transposed ? "weights" : spectra_name(call);
  const std::size_t size = transposed ? call.weights.size() : call.spectra.size();
  const std::size_t points = size_of(abscissae, sampling);
  const std::size_t layers = call.lines.layers;
  if (layers == 0 ? size > 0 : size % layers != 0 || size / layers != points) {
    if (call.by_layer || layers != 1) {
      check.invalid(std::string("the size of ") + name, static_cast<double>(size),
                    std::string(binned ? "is not the number of bins, " : "is not that of grid, ") +
                        std::to_string(points) + ", times layers, " + std::to_string(layers));
    }
    if (binned) {
      check.invalid("the size of edges", static_cast<double>(abscissae.size()),
                    std::string("is not one more than that of ") + name + ", " +
                        std::to_string(size));
    }
    check.same_size("grid", points, name, size);
  }
  check.apart(binned ? "edges" : "grid", abscissae, name, call.spectra);
}

} // namespace simdvoigt
