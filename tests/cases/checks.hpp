// The assertions that the cases share.
#pragma once

#include "tests/cases/doctest.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/spectra.hpp"

#include <simdvoigt/faddeeva.hpp>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace simdvoigt::test {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr Accuracy accuracies[] = {Accuracy::standard, Accuracy::precise};

// Each way in which add_lines can work.
inline constexpr SumOptions sum_methods[] = {
    {}, {.method = SumMethod::direct}, {.accuracy = Accuracy::precise}};

inline double test_scale() {
  const char* const text = std::getenv("SIMDVOIGT_TEST_SCALE");
  const double scale = text == nullptr ? 0 : std::strtod(text, nullptr);
  return scale > 0 ? scale : 1;
}

// A number of seeded points or trials, which SIMDVOIGT_TEST_SCALE multiplies.
inline std::size_t scaled(std::size_t count) {
  return static_cast<std::size_t>(std::ceil(static_cast<double>(count) * test_scale()));
}

// The step between the points that are compared, which is odd so that it visits every lane.
inline std::size_t scaled_stride(double stride = 1) {
  return static_cast<std::size_t>(stride / test_scale()) | 1;
}

inline double relative_error(double got, Wide value) {
  return error_of(got, Target{value, fabs(value)}, 0);
}

// Every function of the domain keeps its promise at these points.
inline void check_accuracy(Domain domain, const Points& points,
                           const std::vector<Targets>& targets) {
  REQUIRE(!points.empty());
  for (const Function& function : kernel_functions()) {
    if (function.domain != domain) {
      continue;
    }
    const WorstOfParts worst = measure(function, points, targets);
    for (const Part part : function.parts) {
      INFO(function.name, ": ", part_names[part], " at ", to_text(worst[part].at));
      CHECK(worst[part].error <= function.bound(part));
    }
  }
}

inline void check_accuracy(Domain domain, Points points) {
  for (Point& point : points) {
    point = into(domain, point);
  }
  check_accuracy(domain, points, targets_at(points));
}

// add_lines keeps its promise with these cutoffs, by each method.
inline void check_sum(const Numbers& grid, const Lines& lines, SumOptions options = {}) {
  std::vector<Numbers> spectra;
  for (const SumOptions& way : sum_methods) {
    options.method = way.method;
    options.accuracy = way.accuracy;
    spectra.push_back(sum_of(grid, lines, options));
  }
  const auto worst = measure_sums(grid, spectra, lines, options, scaled_stride());
  for (std::size_t way = 0; way < worst.size(); ++way) {
    INFO("method ", way, " at grid[", worst[way].index, "] = ", to_text(grid[worst[way].index]));
    CHECK(worst[way].error <= bound_of(sum_methods[way]));
  }
}

// The call throws Error, and its message holds each of the words.
template <class Error>
void check_refusal(const auto& call, std::initializer_list<std::string> words) {
  std::string message = "nothing was thrown";
  try {
    call();
  } catch (const Error& error) {
    message = error.what();
  }
  for (const std::string& word : words) {
    INFO("looking for '", word, "' in: ", message);
    CHECK(message.find(word) != std::string::npos);
  }
}

} // namespace simdvoigt::test
