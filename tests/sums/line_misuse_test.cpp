// Bad lines, grids and options are refused by name and index, before anything is written.
#include "tests/cases/checks.hpp"

namespace simdvoigt::test {
namespace {

struct BadLine {
  Line line;
  std::string complaint;
};

std::vector<BadLine> bad_lines() {
  std::vector<BadLine> list{{{0, 1, 0, 0}, "doppler_hwhm = 0"},
                            {{0, 1, -0.5, 1}, "doppler_hwhm = -0.5"},
                            {{0, 1, 1, -5e-324}, "lorentz_hwhm = -5e-324"},
                            {{0, 0, 0, -1}, "lorentz_hwhm = -1"}};
  for (const double bad : {not_a_number, infinity, -infinity}) {
    list.push_back({{bad, 1, 1, 1}, "center = " + to_text(bad)});
    list.push_back({{0, bad, 1, 1}, "strength = " + to_text(bad)});
    list.push_back({{0, 1, bad, 1}, "doppler_hwhm = " + to_text(bad)});
    list.push_back({{0, 1, 1, bad}, "lorentz_hwhm = " + to_text(bad)});
  }
  return list;
}

template <class Error>
void check_sum_refused(const Numbers& grid, const Lines& lines, const SumOptions& options,
                       const std::string& words) {
  Numbers spectrum(grid.size(), 7);
  check_refusal<Error>([&] { add_lines(grid, lines, spectrum, options); }, {"add_lines", words});
  CHECK(differences(spectrum, Numbers(grid.size(), 7)) == 0);
}

TEST_CASE("line misuse: profile_batch and fwhm name the field") {
  for (const BadLine& bad : bad_lines()) {
    Numbers out{7, 7};
    check_refusal<std::domain_error>(
        [&] {
          profile_batch(Numbers{0, 1}, bad.line, out);
        },
        {"profile_batch", bad.complaint});
    CHECK(out == Numbers{7, 7});
    check_refusal<std::domain_error>([&] { return fwhm(bad.line); }, {"fwhm", bad.complaint});
  }
}

TEST_CASE("line misuse: add_lines names the line's index and field") {
  const Numbers grid = even_grid(0, 0.01, 2000);
  for (const BadLine& bad : bad_lines()) {
    for (const std::size_t index : {0, 137, 299}) {
      Lines lines(300, {10, 1, 0.01, 0.01});
      lines[index] = bad.line;
      const std::string words = "lines[" + std::to_string(index) + "]." + bad.complaint;
      check_sum_refused<std::domain_error>(grid, lines, {.threads = 2}, words);
      check_sum_refused<std::domain_error>({}, lines, sum_methods[1], words);
    }
  }
}

TEST_CASE("line misuse: a grid that is not finite or not monotonic is refused with the index") {
  const Lines lines{{10, 1, 0.01, 0.01}};
  for (const double step : {1, -1}) {
    for (const std::size_t index : {0, 2, 63, 64, 100}) {
      const std::string name = "grid[" + std::to_string(index) + "] = ";
      Numbers grid = even_grid(0, step, 101);
      for (const double bad : {not_a_number, infinity, -infinity}) {
        grid[index] = bad;
        check_sum_refused<std::invalid_argument>(grid, lines, {}, name + to_text(bad));
      }
      if (index > 0) {
        grid[index] = grid[index - 1] - step / 4;
        check_sum_refused<std::invalid_argument>(grid, lines, {}, name + to_text(grid[index]));
      }
    }
  }
  check_sum_refused<std::invalid_argument>({1, 1, 2, 2, 1}, lines, {}, "grid[4]");
  check_sum_refused<std::invalid_argument>({1, 2, 1.5, 3}, lines, {}, "sort it");
  check_sum_refused<std::invalid_argument>({1, 2, 1}, {}, {}, "grid[2]");
}

TEST_CASE("line misuse: bad options") {
  const Numbers grid{0, 1};
  const Lines lines{{0, 1, 1, 1}};
  for (const double bad : {-1.5, -infinity, not_a_number}) {
    check_sum_refused<std::domain_error>(grid, lines, {.cutoff = bad}, "cutoff = " + to_text(bad));
    check_sum_refused<std::domain_error>(grid, lines, {.cutoff = 1, .cutoff_halfwidths = bad},
                                         "cutoff_halfwidths = " + to_text(bad));
    check_sum_refused<std::domain_error>(grid, lines, {.threshold = bad},
                                         "threshold = " + to_text(bad));
  }
  check_sum_refused<std::domain_error>(grid, lines, {.threads = -2}, "threads = -2");
  check_sum_refused<std::invalid_argument>(grid, lines, {.method = static_cast<SumMethod>(5)},
                                           "method = 5");
  Numbers spectrum(2);
  check_refusal<std::invalid_argument>(
      [&] { add_lines(grid, lines, spectrum, {.accuracy = static_cast<Accuracy>(5)}); },
      {"accuracy = 5"});
}

TEST_CASE("line misuse: a spectrum of another size, or in overlap with an input") {
  using Error = std::invalid_argument;
  Numbers block{1, 2, 3, 4, 5, 6};
  const std::span all(block);
  Lines lines{{0, 1, 1, 1}};
  check_refusal<Error>([&] { add_lines(all.first(2), lines, all.last(3)); },
                       {"spectrum has size 3", "grid has size 2"});
  check_refusal<Error>([&] { add_lines(all, lines, all); }, {"spectrum overlaps grid"});
  check_refusal<Error>([&] { add_lines(all.first(4), lines, all.last(4)); },
                       {"spectrum overlaps grid"});
  check_refusal<Error>(
      [&] {
        add_lines(all.first(1), lines, {&lines[0].strength, 1});
      },
      {"spectrum overlaps lines"});
  CHECK(block == Numbers{1, 2, 3, 4, 5, 6});
  CHECK(lines[0].strength == 1);
}

TEST_CASE("line misuse: the first bad line of a long list is named, whichever thread finds it") {
  Lines lines(400000, {0, 1, 1, -0.0});
  lines[300000].center = infinity;
  lines[399999].strength = not_a_number;
  check_sum_refused<std::domain_error>({0}, lines, {.threads = 3}, "lines[300000].center");
}

TEST_CASE("line misuse: sizes that do not fit the layers, and a bad line in one of them") {
  const Numbers grid{0, 1};
  Lines lines(6, {0, 1, 1, 1});
  Numbers spectra(6, 7);
  const auto in_layers = [&](std::size_t layers, LayerOrder order = LayerOrder::outermost) {
    return [&, layers, order] { add_lines_by_layer(grid, lines, layers, order, spectra); };
  };
  using Error = std::invalid_argument;
  check_refusal<Error>(in_layers(4), {"add_lines_by_layer", "layers = 4", "lines, 6"});
  check_refusal<Error>(in_layers(0), {"layers = 0"});
  check_refusal<Error>(in_layers(2), {"spectra = 6", "grid, 2", "layers, 2"});
  check_refusal<Error>(in_layers(3, static_cast<LayerOrder>(2)), {"order = 2"});
  check_refusal<Error>(
      [&] { add_lines_by_layer(std::span(spectra).first(2), lines, 3, {}, spectra); },
      {"spectra overlaps grid"});
  lines[4].strength = infinity;
  check_refusal<std::domain_error>(in_layers(3), {"lines[2][0].strength = inf"});
  check_refusal<std::domain_error>(in_layers(3, LayerOrder::innermost), {"lines[1][1].strength"});
  CHECK(spectra == Numbers(6, 7));
}

TEST_CASE("line misuse: edges that repeat, turn, are not finite or are too few") {
  const Lines lines{{0, 1, 1, 1}};
  Numbers spectrum(3, 7);
  const auto refused = [&](const Numbers& edges, const std::string& words) {
    check_refusal<std::invalid_argument>([&] { add_lines_binned(edges, lines, spectrum); },
                                         {"add_lines_binned", words});
  };
  refused({0, 1, 1, 2}, "edges[2] = 1 repeats");
  refused({3, 3, 2, 1}, "edges[1] = 3 repeats");
  refused({0, 2, 1, 3}, "edges[2] = 1 follows 2");
  refused({0, 1, 2, infinity}, "edges[3] = inf");
  refused({0, 1, 2}, "edges = 3");
  refused({}, "edges = 0");
  CHECK(spectrum == Numbers(3, 7));
}

} // namespace
} // namespace simdvoigt::test
