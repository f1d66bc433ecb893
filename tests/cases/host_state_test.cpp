// The host's floating-point state is left alone, and its threads may call at once.
#include "tests/cases/checks.hpp"

#include <cfenv>
#include <thread>

namespace simdvoigt::test {
namespace {

constexpr int trapped_flags = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;

int flags_raised_by(const auto& call) {
  std::feclearexcept(FE_ALL_EXCEPT);
  call();
  return std::fetestexcept(trapped_flags);
}

// The rounding mode, the traps' masks and the treatment of subnormal numbers.
std::uint64_t control_word() {
#if defined(__x86_64__)
  constexpr unsigned status_bits = 0x3f;
  return __builtin_ia32_stmxcsr() & ~status_bits;
#elif defined(__aarch64__)
  std::uint64_t word = 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(word));
  return word;
#else
  return std::fegetround();
#endif
}

// Every function's results for the same seeded arguments, end to end.
Numbers results_of_everything() {
  Random random(50);
  const Numbers grid = even_grid(10, 0.01, 6000);
  const Lines lines = make_lines(random, grid, 0.05, 100);
  Numbers results = sum_of(grid, lines, {.threads = 2});
  results.push_back(fwhm(lines[0]));
  for (const Function& function : all_functions()) {
    for (const Values& values : evaluate(function, scattered(function.domain, random, 500, 20))) {
      results.insert(results.end(), values.begin(), values.end());
    }
  }
  return results;
}

TEST_CASE("host state: finite arguments raise no invalid, divide-by-zero or overflow flag") {
  const volatile double zero = 0;
  REQUIRE(flags_raised_by([&] { const volatile double unused [[maybe_unused]] = 1 / zero; }) != 0);
  Random random(51);
  for (const Domain domain : domains) {
    Points shuffled = extremes(domain);
    random.shuffle(shuffled);
    // A vector that starts in one region, and holds the origin, tempts that region's kernel.
    Points dips;
    for (const Point point : extremes(domain)) {
      if (point.y == 0 && std::fabs(point.x) > 1) {
        dips.insert(dips.end(), 400, point);
        dips[dips.size() - 399].x = 0;
        dips.push_back(into(domain, {1, 1}));
      }
    }
    const Points sets[] = {extremes(domain),
                           shuffled,
                           dips,
                           ramps(domain, random, scaled(30000)),
                           scattered(domain, random, scaled(30000)),
                           scattered(domain, random, scaled(5000), 3)};
    for (const Function& function : all_functions()) {
      for (const Points& points : sets) {
        if (function.domain == domain) {
          INFO(function.name, ", set ", &points - sets);
          CHECK(flags_raised_by([&] { evaluate(function, points); }) == 0);
        }
      }
    }
  }
}

TEST_CASE("host state: nor does any valid line, on any finite grid") {
  Random random(52);
  for (std::size_t trial = 0; trial < scaled(3000); ++trial) {
    const Line line = any_line(random);
    Numbers grid = points_around(line, random, 19);
    Numbers out(grid.size());
    SumOptions options = sum_methods[trial % 3];
    INFO(to_text(line));
    CHECK(flags_raised_by([&] { profile_batch(grid, line, out, options.accuracy); }) == 0);
    CHECK(flags_raised_by([&] { return fwhm(line); }) == 0);
    std::sort(grid.begin(), grid.end());
    CHECK(flags_raised_by([&] { sum_of(grid, Lines{line}, options); }) == 0);
    (trial % 2 == 0 ? options.cutoff : options.cutoff_halfwidths) = random.any_magnitude();
    options.subtract_pedestal = true;
    INFO("cutoff ", options.cutoff.value_or(-1), " or ", options.cutoff_halfwidths.value_or(-1));
    CHECK(flags_raised_by([&] { sum_of(grid, Lines{line}, options); }) == 0);
  }
}

TEST_CASE("host state: nor does the panel tree, in any unit") {
  Random random(53);
  for (const Spacing spacing : spacings) {
    for (const double unit : {1e-200, 1e-85, 1e-30, 1.0, 1e30, 1e88, 1e147, 1e200}) {
      const Numbers grid = make_grid(spacing, random, unit, 50 * unit, 1500);
      const Lines lines = make_lines(random, grid, std::clamp(0.05 * unit, 1e-86, 1e89), 30);
      INFO("spacing ", spacing, ", unit ", unit);
      CHECK(flags_raised_by([&] { sum_of(grid, lines); }) == 0);
      const SumOptions cut{.cutoff = 30 * unit, .subtract_pedestal = true};
      CHECK(flags_raised_by([&] { sum_of(grid, lines, cut); }) == 0);
    }
  }
}

TEST_CASE("host state: the control word and the flags already raised are kept") {
  for (const int rounding : {FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    std::fesetround(rounding);
    std::feraiseexcept(trapped_flags);
    const std::uint64_t before = control_word();
    results_of_everything();
    const std::uint64_t after = control_word();
    const int flags = std::fetestexcept(trapped_flags);
    CHECK(std::fegetround() == rounding);
    CHECK(after == before);
    CHECK(flags == trapped_flags);
  }
}

TEST_CASE("threads: calls at once give the bits of calls in turn") {
  const Numbers expected = results_of_everything();
  std::array<Numbers, 4> results;
  std::array<std::thread, 4> threads;
  for (std::size_t i = 0; i < threads.size(); ++i) {
    threads[i] = std::thread([&own = results[i]] { own = results_of_everything(); });
  }
  for (std::size_t i = 0; i < threads.size(); ++i) {
    threads[i].join();
    CHECK(differences(results[i], expected) == 0);
  }
}

} // namespace
} // namespace simdvoigt::test
