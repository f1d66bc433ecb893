// With a y for each point, a call's length and its neighbours choose among several routes.
#include "tests/cases/checks.hpp"

#include <cfenv>

#if defined(__linux__) && !defined(SIMDVOIGT_SANITIZED)
#include <pthread.h>
#endif

namespace simdvoigt::test {
namespace {

// Calls too short to be sorted meet their points as they come.
std::vector<Values> in_short_calls(const Function& function, const Points& points) {
  std::vector<Values> values;
  for (std::size_t call = 0; values.size() < points.size(); ++call) {
    const std::size_t size =
        std::min(1 + call % (call % 2 == 0 ? 19 : 95), points.size() - values.size());
    const auto piece = evaluate(function, std::span(points).subspan(values.size(), size));
    values.insert(values.end(), piece.begin(), piece.end());
  }
  return values;
}

TEST_CASE("varying y: layers keep the bounds") {
  Random random(110);
  for (const Domain domain : domains) {
    check_accuracy(domain, layers(domain, random, scaled(20000)));
  }
}

TEST_CASE("varying y: short calls give the bits of long ones, and raise no flag") {
  Random random(111);
  for (const Domain domain : domains) {
    Points mixed = scattered(domain, random, scaled(10000), 1);
    for (const Points& more : {extremes(domain), along_borders(domain, random, 2)}) {
      mixed.insert(mixed.end(), more.begin(),
                   more.begin() + static_cast<long>(std::min(more.size(), scaled(3000))));
    }
    random.shuffle(mixed);
    for (const Points& points : {mixed, layers(domain, random, scaled(20000))}) {
      for (const Function& function : kernel_functions()) {
        if (function.domain == domain && function.y_per_point) {
          INFO(function.name);
          std::feclearexcept(FE_ALL_EXCEPT);
          const std::vector<Values> whole = evaluate(function, points);
          const std::vector<Values> pieces = in_short_calls(function, points);
          CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
          CHECK(differences(pieces, whole) == 0);
        }
      }
    }
  }
}

TEST_CASE("varying y: NaN, infinities and negative y disturb no neighbour in a block or a run") {
  Random random(112);
  for (const Function& function : kernel_functions()) {
    if (function.y_per_point) {
      Points points = scattered(function.domain, random, 1200, 1);
      const Points runs = layers(function.domain, random, 3000);
      points.insert(points.end(), runs.begin(), runs.end());
      for (std::size_t i = 0; i < points.size(); i += 1 + random.below(20)) {
        (random.one_in(2) ? points[i].x : points[i].y) =
            random.among(Numbers{not_a_number, -not_a_number, infinity, -infinity, -0.0, -0.5});
      }
      INFO(function.name);
      CHECK(differences(in_short_calls(function, points), evaluate(function, points)) == 0);
    }
  }
}

// Sanitizers enlarge the frames.
#if defined(__linux__) && !defined(SIMDVOIGT_SANITIZED)
// Runs the call on a painted stack, and counts the bytes that lose their paint.
template <class Call> std::size_t stack_used_by(Call call) {
  std::string stack(std::size_t{1} << 20, '#');
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  REQUIRE(pthread_attr_setstack(&attributes, stack.data(), stack.size()) == 0);
  const auto start = [](void* own) -> void* {
    (*static_cast<Call*>(own))();
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, start, &call) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return stack.size() - stack.find_first_not_of('#');
}

TEST_CASE("varying y: no function takes more than 32 KB of stack") {
  Random random(113);
  const std::size_t idle = stack_used_by([] {});
  for (const Function& function : kernel_functions()) {
    for (const std::size_t run : {1, 300}) {
      const Points points = scattered(function.domain, random, 1000, run);
      const std::size_t used = stack_used_by([&] { evaluate(function, points); }) - idle;
      INFO(function.name);
      CHECK(used <= 32768);
    }
  }
}
#endif

} // namespace
} // namespace simdvoigt::test
