// The spectrum of a background source behind a thick cloud of hydrogen: a damped Lyman series.
// Usage: demo [OUTPUT.csv]
#include <simdvoigt/isa.hpp>
#include <simdvoigt/lines.hpp>

#include <chrono>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <numbers>
#include <vector>

namespace {

constexpr double column_density = 2e20; // atoms/cm²
constexpr double b = 10;                // the Doppler parameter, km/s

// The line from level 1 to level n. Wavenumbers, widths and the strength are in cm⁻¹.
simdvoigt::Line lyman_line(double n) {
  constexpr double rydberg = 109677.583;           // cm⁻¹, for hydrogen's reduced mass
  constexpr double electron_radius = 2.817940e-13; // cm
  const double center = rydberg * (1 - 1 / (n * n));
  const double f = 256.0 / 3 * std::pow(n, 5) * std::pow((n - 1) / (n + 1), 2 * n) /
                   std::pow(n * n - 1, 4); // the oscillator strength
  // A/(4πc), counting only the decay to the ground state, which is the fastest.
  const double damping = 2 * std::numbers::pi / 3 * electron_radius * center * center * f;
  return {.center = center,
          .strength = std::numbers::pi * electron_radius * f * column_density,
          .doppler_hwhm = simdvoigt::hwhm_from_doppler_b(center, b),
          .lorentz_hwhm = damping};
}

} // namespace

int main(int argc, char** argv) {
  std::vector<simdvoigt::Line> lines;
  for (int n = 2; n <= 60; ++n) {
    lines.push_back(lyman_line(n));
  }
  std::vector<double> wavenumber;
  for (int i = 0; i <= 78'000; ++i) {
    wavenumber.push_back(1e8 / (910 + 0.005 * i)); // from 910 to 1300 Å
  }

  std::vector<double> optical_depth(wavenumber.size());
  const auto start = std::chrono::steady_clock::now();
  simdvoigt::add_lines(wavenumber, lines, optical_depth);
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;

  const char* const path = argc > 1 ? argv[1] : "lyman_series.csv";
  std::ofstream csv(path);
  csv << "wavelength_angstrom,optical_depth,transmission\n" << std::setprecision(7);
  for (std::size_t i = 0; i < wavenumber.size(); ++i) {
    csv << 1e8 / wavenumber[i] << ',' << optical_depth[i] << ',' << std::exp(-optical_depth[i])
        << '\n';
  }
  csv.close();
  if (!csv) {
    std::cerr << "cannot write " << path << '\n';
    return 1;
  }
  std::cout << "back end " << simdvoigt::active_isa() << ": " << lines.size() << " lines on "
            << wavenumber.size() << " points in " << std::setprecision(2) << time.count()
            << " ms\nwrote " << path << '\n';
}
