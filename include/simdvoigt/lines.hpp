// Line profiles in physical units. The grid, the centres and the widths share one unit.
#pragma once

#include <simdvoigt/export.h>
#include <simdvoigt/voigt.hpp>

#ifdef SIMDVOIGT_CXX20

#include <cstddef>
#include <optional>
#include <span>

namespace simdvoigt {

/// Every field is finite. The widths are not negative and not both zero. A function given any
/// other line throws std::domain_error, naming the field, before it writes anything.
struct Line {
  double center;
  double strength;     ///< The area under the profile; may be zero or negative.
  double doppler_hwhm; ///< Half-width at half maximum of the Gaussian; 0 gives the Lorentzian.
  double lorentz_hwhm; ///< Half-width at half maximum of the Lorentzian; 0 gives the Gaussian.
};

enum class SumMethod {
  automatic, ///< Merges lines, and interpolates their wings, wherever that is cheaper.
  direct,    ///< Evaluates each line at each point of its window.
};

// The struct grows from release to release. The name of this namespace is in the symbols of the
// functions that take it, so a binary always finds those that know its own layout.
inline namespace v2 {

struct SumOptions {
  /// A line counts where |point - center| ≤ cutoff. With neither cutoff it counts everywhere.
  std::optional<double> cutoff = std::nullopt;
  /// The same, in units of the larger of the line's two half-widths. With both, the wider holds.
  std::optional<double> cutoff_halfwidths = std::nullopt;
  /// Lowers each line by its value at its cutoff, so that it ends at zero.
  bool subtract_pedestal = false;
  SumMethod method = SumMethod::automatic;
  /// Precise sums are always direct.
  Accuracy accuracy = Accuracy::standard;
  /// At most this many threads, or 0 for one a core. The result's bits do not depend on it.
  int threads = 1;
  /// The sum may leave out a line wherever the magnitude of its contribution is below this.
  double threshold = 0;
};

} // namespace v2

/// How an array over layers lies in memory.
enum class LayerOrder {
  outermost, ///< [layer][i]
  innermost, ///< [i][layer], as Fortran's a(layer, i)
};

/// out[i] = the line's profile at grid[i]. The grid may have any order, and `out` may be `grid`.
///
/// The error is the accuracy's bound, plus the effect of rounding (grid[i] - center)/width.
SIMDVOIGT_EXPORT void profile_batch(std::span<const double> grid, const Line& line,
                                    std::span<double> out, Accuracy accuracy = Accuracy::standard);

/// The same, with the bits of profile_batch, and its derivatives in the line's centre and its two
/// half-widths. Either width may be zero. The outputs are distinct, and one of them may be `grid`.
///
/// With ℓ² = (grid[i] - center)² + doppler_hwhm² + lorentz_hwhm², a derivative's error is at most
/// 1e-4 of |derivative| + |out[i]|/ℓ, or 1e-9 with the precise accuracy.
SIMDVOIGT_EXPORT void profile_gradient_batch(std::span<const double> grid, const Line& line,
                                             std::span<double> out, std::span<double> d_center,
                                             std::span<double> d_doppler,
                                             std::span<double> d_lorentz,
                                             Accuracy accuracy = Accuracy::standard);

/// spectrum[i] += the sum of the lines' profiles at grid[i]. Lines may have any order and lie off
/// the grid, and a long list may be fed in chunks.
///
/// At each point the error is at most 2e-6 of the sum of the profiles' magnitudes, before any
/// pedestal is removed; with the direct method it is that of profile_batch.
///
/// The grid is finite and rises or falls, with any spacing; points may repeat. Another grid, or a
/// spectrum of another size or in overlap with an input, throws std::invalid_argument. A negative
/// or NaN cutoff or threshold, or a negative thread count, throws std::domain_error. Nothing has
/// been written.
SIMDVOIGT_EXPORT void add_lines(std::span<const double> grid, std::span<const Line> lines,
                                std::span<double> spectrum, const SumOptions& options = {});

/// The same in each of `layers` layers of an atmosphere, with that layer's own lines. `lines` has
/// as many lines for each layer, and `spectra` has grid.size() points for each. `order` holds for
/// both. Sizes that do not fit the number of layers throw std::invalid_argument.
SIMDVOIGT_EXPORT void add_lines_by_layer(std::span<const double> grid, std::span<const Line> lines,
                                         std::size_t layers, LayerOrder order,
                                         std::span<double> spectra, const SumOptions& options = {});

/// spectrum[i] += the mean of the sum that add_lines samples, between edges[i] and edges[i + 1].
/// So area is conserved, however narrow the lines are. The error is at most 2e-6 of the mean of the
/// profiles' magnitudes, or 1e-12 with the precise accuracy.
///
/// There is one edge more than there are bins. The edges are finite, and strictly rise or fall.
SIMDVOIGT_EXPORT void add_lines_binned(std::span<const double> edges, std::span<const Line> lines,
                                       std::span<double> spectrum, const SumOptions& options = {});

/// The profile's full width at half maximum, within 1e-12.
[[nodiscard]] SIMDVOIGT_EXPORT double fwhm(const Line& line);

// Half-widths from other conventions. A negative or non-finite argument throws std::domain_error.

/// From a Gaussian's standard deviation.
[[nodiscard]] SIMDVOIGT_EXPORT double hwhm_from_sigma(double sigma);

/// From a full width at half maximum, Gaussian or Lorentzian.
[[nodiscard]] SIMDVOIGT_EXPORT double hwhm_from_fwhm(double full_width);

/// From the Doppler parameter b = √2·σ, a speed in km/s. The result has the unit of `center`.
[[nodiscard]] SIMDVOIGT_EXPORT double hwhm_from_doppler_b(double center, double b_km_s);

/// From a gas's temperature and its molecule's mass, above zero, in daltons (g/mol). The result
/// has the unit of `center`.
[[nodiscard]] SIMDVOIGT_EXPORT double hwhm_from_temperature(double center, double kelvin,
                                                            double mass_da);

} // namespace simdvoigt

#endif
