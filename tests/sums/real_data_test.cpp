// Real line lists, against sums made with SciPy's wofz. SIMDVOIGT_TEST_DATA names their folder.
#include "tests/cases/checks.hpp"

#include <cstdio>
#include <memory>

namespace simdvoigt::test {
namespace {

Numbers read_numbers(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "r"),
                                                             std::fclose);
  INFO(path);
  REQUIRE(file.get() != nullptr);
  Numbers numbers;
  for (double number = 0; std::fscanf(file.get(), "%lf", &number) == 1;) {
    numbers.push_back(number);
  }
  REQUIRE(std::feof(file.get()) != 0);
  return numbers;
}

double worst_relative_error(const Numbers& got, const Numbers& expected) {
  double worst = 0;
  for (std::size_t i = 0; i < got.size(); ++i) {
    worst = std::max(worst, relative_error(got[i], expected[i]));
  }
  return worst;
}

void check_real_set(const std::string& name, std::size_t line_count, double cutoff) {
  const char* const folder = std::getenv("SIMDVOIGT_TEST_DATA");
  if (folder == nullptr || *folder == '\0') {
    MESSAGE("skipped: no folder of real data was given");
    skipped = true;
    return;
  }
  const std::string stem = folder + ("/lines/" + name);
  const Numbers fields = read_numbers(stem + ".lines");
  REQUIRE(fields.size() == 4 * line_count);
  Lines lines;
  for (std::size_t i = 0; i < fields.size(); i += 4) {
    lines.push_back({fields[i], fields[i + 1], fields[i + 2], fields[i + 3]});
  }
  const Numbers pairs = read_numbers(stem + ".expected");
  REQUIRE(pairs.size() >= 2000);
  const auto column = [&](std::size_t which, std::size_t stride) {
    Numbers taken;
    for (std::size_t i = which; i < pairs.size(); i += 2 * stride) {
      taken.push_back(pairs[i]);
    }
    return taken;
  };
  CHECK(worst_relative_error(sum_of(column(0, 1), lines, {.cutoff = cutoff, .threads = 2}),
                             column(1, 1)) <= 2e-6);

  const Numbers grid = column(0, scaled_stride());
  const Numbers expected = column(1, scaled_stride());
  CHECK(worst_relative_error(sum_with_voigt_batch(grid, lines, cutoff), expected) <= 1e-6);
  const SumOptions direct{.cutoff = cutoff, .method = SumMethod::direct};
  CHECK(worst_relative_error(sum_of(grid, lines, direct), expected) <= 1e-6);
  // The files hold 13 digits, of which the last is rounded.
  const SumOptions precise{.cutoff = cutoff, .accuracy = Accuracy::precise};
  CHECK(worst_relative_error(sum_of(grid, lines, precise), expected) <= 1e-12);
}

TEST_SUITE("data") {
  TEST_CASE("real data: CO at 1 atm") { check_real_set("co_296K_1atm", 573, infinity); }
  TEST_CASE("real data: CO at 0.001 atm") { check_real_set("co_220K_0.001atm", 573, infinity); }
  TEST_CASE("real data: CH4 at 0.1 atm") { check_real_set("ch4_220K_0.1atm", 20131, 25); }
  TEST_CASE("real data: H2 at 1000 K") { check_real_set("h2_1000K", 28095, infinity); }
}

} // namespace
} // namespace simdvoigt::test
