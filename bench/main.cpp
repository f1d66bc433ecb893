#include "bench/race.hpp"
#include "bench/suites.hpp"
#include "bench/timings.hpp"

#include <simdvoigt/isa.hpp>

#include <benchmark/benchmark.h>

#include <iostream>
#include <string_view>

namespace {

constexpr const char* usage =
    R"(Usage: bench [--against=REF] [--peer=FILE.so]... [--data=FOLDER] [--benchmark_*]...

  --against  race the library against a commit, which ./dev builds, or against a libsimdvoigt.so
  --peer     a plug-in that exports void peer_voigt(const double* x, long n, double y, double* out)
  --data     a folder of real line lists

A benchmark is named row/column, as in the tables: --benchmark_filter='^core/' selects one row.
)";

bench::Peer load_peer(const std::filesystem::path& file) {
  const auto voigt =
      bench::Library(file).find<void(const double*, long, double, double*)>("peer_voigt");
  if (voigt == nullptr) {
    throw std::runtime_error(file.string() + " has no function peer_voigt");
  }
  return {file.stem(), voigt};
}

int run(int argc, char** argv) {
  // Short repetitions in random order give every contender its share of the quiet moments.
  std::vector<std::string> options{argv[0], "--benchmark_repetitions=9",
                                   "--benchmark_min_time=0.02",
                                   "--benchmark_enable_random_interleaving=true"};
  std::vector<bench::Peer> peers;
  std::string data;
  std::string against;
  for (const std::string_view argument : std::vector<std::string_view>(argv + 1, argv + argc)) {
    const std::string_view value = argument.substr(argument.find('=') + 1);
    if (argument.starts_with("--peer=")) {
      peers.push_back(load_peer(value));
    } else if (argument.starts_with("--data=")) {
      data = value;
    } else if (argument.starts_with("--against=")) {
      against = value;
    } else if (argument == "--help") {
      std::cout << usage;
      return 0;
    } else {
      options.emplace_back(argument);
    }
  }
  std::vector<char*> pointers;
  pointers.reserve(options.size());
  for (std::string& option : options) {
    pointers.push_back(option.data());
  }
  int count = static_cast<int>(pointers.size());
  benchmark::Initialize(&count, pointers.data());
  if (benchmark::ReportUnrecognizedArguments(count, pointers.data())) {
    std::cerr << usage;
    return 2;
  }

  const bench::Report reports[] = {bench::lines_suite(data), bench::hartmann_tran_suite(),
                                   bench::family_suite(), bench::layers_suite(peers),
                                   bench::kernel_suite(peers)};
  std::cout << "Back end: " << simdvoigt::active_isa() << '\n';
  if (!against.empty()) {
    const std::string filter = benchmark::GetBenchmarkFilter();
    bench::race(bench::Library(against), filter.empty() || filter == "all" ? "." : filter);
    return 0;
  }
  bench::run_timings();
  for (const bench::Report& report : reports) {
    report();
  }
  return 0;
}

} // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "bench: " << error.what() << '\n';
    return 1;
  }
}
