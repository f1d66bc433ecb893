#include "tests/support/points.hpp"

#include "tests/support/partition.hpp"

#include <algorithm>
#include <numbers>

namespace simdvoigt::test {
namespace {

template <class T> using Limits = std::numeric_limits<T>;

std::vector<const Partition*> partitions(Domain domain) {
  if (domain == Domain::single) {
    return {&single_partition()};
  }
  return {&standard_partition(), &precise_partition()};
}

double any_magnitude(Domain domain, Random& random) {
  return domain == Domain::single ? random.any_magnitude<float>() : random.any_magnitude();
}

// The number that lies `count` numbers above `value`, or zero.
double stepped(Domain domain, double value, int count) {
  for (int step = 0; step < std::abs(count); ++step) {
    value = domain == Domain::single
                ? std::nextafter(static_cast<float>(value), count < 0 ? 0 : Limits<float>::max())
                : std::nextafter(value, count < 0 ? 0 : Limits<double>::max());
  }
  return value;
}

double x_on_circle(double radius2, double y) {
  return y < std::sqrt(radius2) ? std::sqrt(std::max(radius2 - y * y, 0.0)) : 0;
}

double beside(double value, Random& random) {
  const double side = random.sign();
  return value * (1 + side * random.log_uniform(1e-9, 0.1));
}

double draw_y(Domain domain, const Partition& partition, Random& random) {
  switch (random.below(8)) {
  case 0:
    return random.one_in(8) ? 0 : any_magnitude(domain, random);
  case 1:
    return random.log_uniform(1e-45, 1e-6);
  case 2:
    return random.log_uniform(1e-10, 1);
  case 3:
    return random.log_uniform(1e-3, 1e8);
  case 4:
    return beside(random.among(partition.heights), random);
  case 5:
    return std::sqrt(random.among(partition.circles)) * random.unit();
  default:
    return random.uniform(0, 8);
  }
}

double x_on_a_border(const Partition& partition, Random& random, double y) {
  const double radius2 = random.one_in(2)   ? random.among(partition.circles)
                         : random.one_in(3) ? partition.wing_edge(y)
                                            : partition.inner_edge(y);
  return x_on_circle(radius2, y);
}

double draw_x(Domain domain, const Partition& partition, Random& random, double y) {
  switch (random.below(10)) {
  case 0:
    return any_magnitude(domain, random);
  case 1:
    return random.log_uniform(1e-6, 1e8);
  case 2:
  case 3:
    return beside(x_on_a_border(partition, random, y), random);
  case 4:
    // Below the real axis, exp(-z²) is neither zero nor infinite only near the diagonal.
    return random.one_in(2) ? y * random.log_uniform(1e-3, 1e3)
                            : std::fabs(y + random.uniform(-400, 400) / std::max(y, 15.0));
  case 5:
  case 6:
    return random.uniform(0, 28);
  default:
    return random.uniform(0, 8);
  }
}

class Walk {
public:
  Walk(Domain domain, Random& random, std::size_t steps)
      : domain_(domain), random_(random), steps_(steps) {}

  void circle(double radius2) {
    const double radius = std::sqrt(radius2);
    for (std::size_t step = 0; step < steps_; ++step) {
      const double y = step % 2 == 0 ? radius * std::sin(share(step) * std::numbers::pi / 2)
                                     : radius * std::pow(1e-24, share(step));
      cross(radius2, y);
    }
    for (int count = -2; count <= 2; ++count) {
      cross(radius2, stepped(domain_, radius, count));
    }
  }

  void height(double y, const Partition& partition) {
    for (const double side : {stepped(domain_, y, -1), y}) {
      const double reach = x_on_circle(partition.inner_edge(side), side);
      for (std::size_t step = 0; step < steps_; ++step) {
        points.push_back(into(domain_, {reach * share(step), side}));
      }
      cross(partition.inner_edge(side), side);
    }
  }

  void wing(const Partition& partition) {
    const double low = partition.circles[1] / partition.wing_slope;
    const double high = partition.circles[0] / partition.wing_slope;
    for (std::size_t step = 0; step < steps_; ++step) {
      const double y = low * std::pow(high / low, share(step));
      const double rounded = std::fabs(into(domain_, {0, y}).y);
      cross(partition.wing_edge(rounded), rounded);
    }
  }

  // The strip's edge is a staircase, with a step just below each power of two in y.
  void staircase(const Partition& partition) {
    for (double y = 8 * partition.step_factor; into(domain_, {y, 1}).x > 0; y /= 2) {
      for (const double side : {stepped(domain_, y, -1), y}) {
        cross(partition.inner_edge(side), side);
      }
    }
  }

  Points points;

private:
  // A place in the step's own share of the way from 0 to 1.
  double share(std::size_t step) {
    return (static_cast<double>(step) + random_.unit()) / static_cast<double>(steps_);
  }

  void cross(double radius2, double about_y) {
    const double y = std::fabs(into(domain_, {0, about_y}).y);
    for (const int count : {-2, 0, 2}) {
      points.push_back(into(domain_, {stepped(domain_, x_on_circle(radius2, y), count), y}));
    }
  }

  Domain domain_;
  Random& random_;
  std::size_t steps_;
};

template <class T> std::vector<double> extreme_magnitudes() {
  std::vector<double> magnitudes{0, Limits<T>::denorm_min(), Limits<T>::min(), 1, 6, 27, 30};
  magnitudes.push_back(Limits<T>::max());
  for (const int power : {2, 4}) {
    for (int shift = -3; shift <= 1; ++shift) {
      const T root = std::ldexp(T{1}, Limits<T>::max_exponent / power + shift);
      magnitudes.insert(magnitudes.end(), {root, std::nextafter(root, T{0}), 1 / root});
    }
  }
  return magnitudes;
}

} // namespace

Point into(Domain domain, Point point) {
  const double largest = domain == Domain::single ? Limits<float>::max() : Limits<double>::max();
  const double x = std::clamp(point.x, -largest, largest);
  const double y = std::min(std::fabs(point.y), largest);
  if (domain == Domain::single) {
    return {static_cast<float>(x), static_cast<float>(y)};
  }
  return {x, domain == Domain::upper ? y : -std::max(y, Limits<double>::denorm_min())};
}

Points scattered(Domain domain, Random& random, std::size_t count, std::size_t run) {
  const auto tiers = partitions(domain);
  Points points;
  points.reserve(count);
  for (bool sorted = false; points.size() < count; sorted = !sorted) {
    const auto start = static_cast<std::ptrdiff_t>(points.size());
    const Partition& partition = *random.among(tiers);
    const double y = draw_y(domain, partition, random);
    for (std::size_t i = 0; i < run && points.size() < count; ++i) {
      const double sign = random.sign();
      points.push_back(into(domain, {sign * draw_x(domain, partition, random, y), y}));
    }
    if (sorted) {
      std::sort(points.begin() + start, points.end(), [](Point a, Point b) { return a.x < b.x; });
    }
  }
  return points;
}

Points ramps(Domain domain, Random& random, std::size_t count, std::size_t run) {
  const auto tiers = partitions(domain);
  const double finest = domain == Domain::single ? 1e-7 : 1e-16;
  Points points;
  while (points.size() < count) {
    const std::size_t end = std::min(points.size() + run, count);
    const Partition& partition = *random.among(tiers);
    const double y = std::fabs(into(domain, {0, draw_y(domain, partition, random)}).y);
    while (points.size() < end) {
      const double magnitude = random.one_in(2) ? x_on_a_border(partition, random, y)
                                                : draw_x(domain, partition, random, y);
      const double middle = magnitude * random.sign();
      const double spread =
          random.one_in(2) ? random.log_uniform(finest, 1) : random.uniform(-2, 2);
      const std::size_t length = std::min(1 + random.below(900), end - points.size());
      for (std::size_t i = 0; i < length; ++i) {
        const double along = static_cast<double>(i) / static_cast<double>(length) - 0.5;
        points.push_back(into(domain, {middle * (1 + 2 * spread * along), y}));
      }
    }
  }
  return points;
}

Points layers(Domain domain, Random& random, std::size_t count) {
  const auto tiers = partitions(domain);
  Points points;
  while (points.size() < count) {
    const Partition& partition = *random.among(tiers);
    const double y = draw_y(domain, partition, random);
    Point point = into(domain, {draw_x(domain, partition, random, y), y});
    const Point growth{std::exp(random.uniform(-0.02, 0.02)), std::exp(random.uniform(-0.2, 0.2))};
    for (std::size_t left = 1 + random.below(100); left > 0 && points.size() < count; --left) {
      points.push_back(point);
      point = into(domain, {point.x * growth.x, point.y * growth.y});
    }
  }
  return points;
}

Points along_borders(Domain domain, Random& random, std::size_t steps) {
  Walk walk(domain, random, steps);
  for (const Partition* partition : partitions(domain)) {
    for (const double radius2 : partition->circles) {
      walk.circle(radius2);
    }
    for (const double y : partition->heights) {
      walk.height(y, *partition);
    }
    walk.wing(*partition);
    walk.staircase(*partition);
  }
  return walk.points;
}

Points extremes(Domain domain) {
  const auto magnitudes =
      domain == Domain::single ? extreme_magnitudes<float>() : extreme_magnitudes<double>();
  Points points;
  for (const double y : magnitudes) {
    for (const double x : magnitudes) {
      points.push_back(into(domain, {points.size() % 2 == 0 ? x : -x, y}));
    }
  }
  return points;
}

} // namespace simdvoigt::test
