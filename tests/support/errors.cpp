#include "tests/support/errors.hpp"

#include "src/api/to_text.hpp"

namespace simdvoigt::test {
namespace {

void measure_in_order(const Function& function, std::span<const Point> points,
                      const auto& targets_of, WorstOfParts& worst) {
  const std::vector<Values> values = evaluate(function, points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const Part part : function.parts) {
      const Target& target = targets_of(i)[part];
      // This spares most points a division, and lets NaN through.
      if (fabs(values[i][part] - target.value) < std::min(worst[part].error, 0.5) * target.scale) {
        continue;
      }
      const double error = error_of(function, part, values[i], targets_of(i));
      if (error > worst[part].error) {
        worst[part] = {error, points[i]};
      }
    }
  }
}

} // namespace

double error_of(double got, Target target, double floor) {
  if (std::isnan(got)) {
    return infinity;
  }
  Wide miss = 0;
  if (std::isinf(got)) {
    // An infinity stands for every number of its sign beyond the largest double.
    miss = std::numeric_limits<double>::max() - (got > 0 ? target.value : -target.value);
    if (miss <= 0) {
      return 0;
    }
  } else {
    miss = fabs(got - target.value);
  }
  if (target.scale < floor) {
    return miss <= floor ? 0 : infinity;
  }
  return static_cast<double>(miss / target.scale);
}

double error_of(const Function& function, Part part, const Values& got, const Targets& targets) {
  const bool negative = part == re && function.domain != Domain::lower && got[re] < 0;
  return negative ? infinity : error_of(got[part], targets[part], function.floor());
}

std::vector<Targets> targets_at(std::span<const Point> points) {
  std::vector<Targets> targets;
  targets.reserve(points.size());
  for (const Point point : points) {
    targets.push_back(exact(point.x, point.y));
  }
  return targets;
}

WorstOfParts measure(const Function& function, std::span<const Point> points,
                     std::span<const Targets> targets) {
  // Pieces of this size stay in the cache.
  constexpr std::size_t piece = 2048;
  const std::size_t stride = function.y_per_point ? 67 : 1;
  WorstOfParts worst;
  Points taken;
  std::vector<std::size_t> indices;
  for (std::size_t start = 0; start < points.size(); start += piece) {
    const std::size_t end = std::min(start + piece, points.size());
    taken.clear();
    indices.clear();
    for (std::size_t first = start; first < start + stride; ++first) {
      for (std::size_t i = first; i < end; i += stride) {
        taken.push_back(points[i]);
        indices.push_back(i);
      }
    }
    const auto targets_of = [&](std::size_t i) -> const Targets& { return targets[indices[i]]; };
    measure_in_order(function, taken, targets_of, worst);
  }
  return worst;
}

std::string to_text(double value) { return simdvoigt::to_text(value); }

std::string to_text(Point point) { return "(" + to_text(point.x) + ", " + to_text(point.y) + ")"; }

} // namespace simdvoigt::test
