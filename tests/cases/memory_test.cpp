// What the functions touch, and what they allocate.
#include "tests/cases/checks.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/guarded.hpp"

#include <cstring>

namespace simdvoigt::test {
namespace {

TEST_CASE("memory: nothing outside the arrays is touched, at any length or alignment") {
  Random random(40);
  const Guarded x;
  const Guarded y;
  const Guarded out[3]{Guarded(), Guarded(), Guarded()};
  for (const Function& function : all_functions()) {
    std::size_t wrong = 0;
    const std::size_t long_step = scaled_stride(23);
    for (std::size_t length = 0; length < 1400; length += length < 100 ? 1 : long_step) {
      const std::size_t run = function.y_per_point && length % 3 == 0 ? 1 : length;
      const Points points = length < 100 || random.one_in(4)
                                ? scattered(function.domain, random, length, run)
                                : ramps(function.domain, random, length, run);
      const std::vector<Values> expected = evaluate(function, points);
      const std::size_t bytes = length * function.element_size();
      for (const bool at_end : {false, true}) {
        std::vector<Values> values(length);
        evaluate(function, points,
                 {x.place(bytes, at_end),
                  y.place(length * function.y_size(), at_end),
                  {out[0].place(bytes, at_end), out[1].place(bytes, at_end),
                   out[2].place(bytes, at_end)}},
                 values);
        wrong += differences(values, expected);
      }
    }
    INFO(function.name);
    CHECK(wrong == 0);
  }
}

TEST_CASE("memory: an output's neighbours within its page keep their bytes") {
  // An aligned store could reach these without meeting a guard page.
  Random random(41);
  constexpr std::size_t room = 1 << 15;
  Numbers in(room);
  const Guarded out(3 * room);
  for (const Function& function : all_functions()) {
    std::size_t wrong = 0;
    for (std::size_t trial = 0; trial < scaled(100); ++trial) {
      const std::size_t length = 1 + random.below(trial % 4 == 0 ? 1500 : 100);
      const std::size_t offset =
          random.below(32) * std::min(function.element_size(), sizeof(double));
      const std::size_t bytes = length * function.element_size();
      std::string expected(3 * room, '#');
      expected.copy(out.begin(), expected.size());
      char* const first = out.begin() + offset;
      std::vector<Values> values(length);
      evaluate(function, ramps(function.domain, random, length, length),
               {in.data(), in.data() + length, {first, first + room, first + 2 * room}}, values);
      for (std::size_t k = 0; k < function.output_count(); ++k) {
        expected.replace(offset + k * room, bytes, first + k * room, bytes);
      }
      wrong += expected == std::string_view(out.begin(), expected.size()) ? 0 : 1;
    }
    INFO(function.name);
    CHECK(wrong == 0);
  }
}

TEST_CASE("memory: any output may be an input") {
  Random random(42);
  constexpr std::size_t count = 3000;
  std::vector<Numbers> arrays(5, Numbers(2 * count));
  const Buffers apart{
      arrays[0].data(), arrays[1].data(), {arrays[2].data(), arrays[3].data(), arrays[4].data()}};
  for (const Function& function : all_functions()) {
    for (const std::size_t run : {1, 13, 77, 701, 1501}) {
      const Points points = run > 1000 ? ramps(function.domain, random, count, run)
                                       : scattered(function.domain, random, 100 + run, run);
      const std::vector<Values> expected = evaluate(function, points);
      std::vector<Values> values(points.size());
      for (std::size_t k = 0; k < function.output_count(); ++k) {
        for (void* const input : {apart.x, function.has_y_array() ? apart.y : apart.x}) {
          Buffers shared = apart;
          shared.out[k] = input;
          evaluate(function, points, shared, values);
          INFO(function.name, ", output ", k, ", runs of ", run);
          CHECK(differences(values, expected) == 0);
        }
      }
    }
  }
}

TEST_CASE("memory: the batch functions take null arrays of no length, and allocate nothing") {
  Random random(43);
  constexpr std::size_t count = 3000;
  const std::size_t at_first = bytes_allocated();
  std::vector<Numbers> arrays(5, Numbers(2 * count));
  REQUIRE(bytes_allocated() > at_first);
  for (const Function& function : all_functions()) {
    const Points points = scattered(function.domain, random, count, 500);
    std::vector<Values> values(count);
    const std::size_t before = bytes_allocated();
    evaluate(function, {}, {}, {});
    evaluate(function, points,
             {arrays[0].data(),
              arrays[1].data(),
              {arrays[2].data(), arrays[3].data(), arrays[4].data()}},
             values);
    const std::size_t allocated = bytes_allocated() - before;
    INFO(function.name);
    CHECK(allocated == 0);
  }
}

TEST_CASE("memory: add_lines touches nothing outside its arrays") {
  Random random(44);
  const Guarded grid_pages;
  const Guarded line_pages;
  const Guarded spectrum_pages;
  for (const std::size_t size : {1, 2, 31, 33, 1023, 1024, 1025, 2049, 4127}) {
    const Numbers grid = even_grid(100, 0.01, size);
    const Lines lines = make_lines(random, grid, 0.05, 40);
    for (const bool at_end : {false, true}) {
      const auto place = [&]<class T>(const Guarded& pages, const std::vector<T>& items) {
        T* const start = static_cast<T*>(pages.place(items.size() * sizeof(T), at_end));
        return std::span(start, std::copy(items.begin(), items.end(), start));
      };
      for (const SumOptions& options : {SumOptions{}, {.cutoff = 9}, sum_methods[1]}) {
        const std::span spectrum = place(spectrum_pages, Numbers(size));
        add_lines(place(grid_pages, grid), place(line_pages, lines), spectrum, options);
        CHECK(differences(spectrum, sum_of(grid, lines, options)) == 0);
      }
    }
  }
}

TEST_CASE("memory: the scratch of add_lines is at most twice the grid, plus 16 bytes a line") {
  Random random(45);
  const std::pair<std::size_t, std::size_t> sizes[] = {
      {200, 10}, {1025, 50}, {65537, 30}, {2000, 3000}};
  for (const auto& [points, count] : sizes) {
    const Numbers grid = even_grid(100, 0.01, points);
    const Lines lines = make_lines(random, grid, 0.05, count);
    Numbers spectrum(points);
    for (const int threads : {1, 4}) {
      const std::size_t before = bytes_allocated();
      add_lines(grid, lines, spectrum, {.threads = threads});
      const std::size_t allocated = bytes_allocated() - before;
      CHECK(allocated <= 2 * sizeof(double) * points + 16 * count);
    }
  }
}

// It needs 9 GB. To run it: suite --no-skip --test-case='*2^31*'
TEST_CASE("memory: a batch of more than 2^31 floats, in place" * doctest::skip()) {
  constexpr std::size_t period = 100003;
  constexpr std::size_t count = (std::size_t{1} << 31) + 3 * period;
  const Numbers grid = even_grid(-50, 0.001, period);
  const std::vector<float> x(grid.begin(), grid.end());
  std::vector<float> expected(period);
  voigt_batch(x, 0.25F, expected);

  const Guarded pages(count * sizeof(float));
  const std::span all(static_cast<float*>(pages.place(count * sizeof(float), true)), count);
  for (std::size_t start = 0; start < count; start += period) {
    std::memcpy(&all[start], x.data(), std::min(period, count - start) * sizeof(float));
  }
  voigt_batch(all, 0.25F, all);
  std::size_t wrong = 0;
  for (std::size_t start = 0; start < count; start += period) {
    const std::size_t bytes = std::min(period, count - start) * sizeof(float);
    wrong += std::memcmp(&all[start], expected.data(), bytes) == 0 ? 0 : 1;
  }
  CHECK(wrong == 0);
}

} // namespace
} // namespace simdvoigt::test
