// Each function registers a suite's benchmarks, and returns what prints its tables afterwards.
#pragma once

#include <functional>
#include <string>
#include <vector>

// libcerf's own header needs C99's complex type.
extern "C" double re_w_of_z(double x, double y);

namespace bench {

using Report = std::function<void()>;

// Another library's Voigt function, from a plug-in.
struct Peer {
  std::string name;
  void (*voigt)(const double* x, long n, double y, double* out);
};

// voigt_batch beside its yardsticks and the peers.
Report kernel_suite(const std::vector<Peer>& peers);

// A new y at each point, by each route, beside other methods and the peers.
Report layers_suite(const std::vector<Peer>& peers);

// The other functions and tiers beside voigt_batch and libcerf.
Report family_suite();

// The Hartmann–Tran profile beside the Voigt one.
Report hartmann_tran_suite();

// add_lines. `data` is a folder of real line lists, or empty.
Report lines_suite(const std::string& data);

} // namespace bench
