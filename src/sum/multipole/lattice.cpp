#include "src/sum/multipole/lattice.hpp"

#include "src/sum/grid/smoothness.hpp"

namespace simdvoigt {
namespace {

// How far a member's variance, u²/2, may be from the reference's.
double variance_room(double u2, double lorentz) {
  return limits::variance_per_doppler2 * u2 + limits::variance_per_lorentz2 * lorentz * lorentz;
}

struct Expansion {
  ReferenceLine reference;
  double room; // how far the members' centres may lie from the reference's; negative for none
};

// For these intervals of lorentz_hwhm and of u².
Expansion expansion_for(Interval lorentz, Interval u2, bool differentiated) {
  const double share = differentiated ? limits::room_of_derivatives : 1;
  const double u = std::sqrt(middle(u2));
  const double variance = extent(u2) / 4;
  if (lorentz.high <= limits::highest_y_about_gaussian * u) {
    const double y = lorentz.low / u;
    const double v = variance / middle(u2);
    const double room =
        std::min(limits::gaussian_room - limits::gaussian_room_per_variance * v,
                 limits::foot_room - limits::foot_room_per_log * log_of_reciprocal(y) -
                     limits::foot_room_per_variance * v);
    const bool fits = y >= limits::least_merged_y && variance <= variance_room(middle(u2), 0);
    return {{0, 0, u, limits::cluster_terms[0]}, fits ? share * room * u : -1};
  }
  const double height = middle(lorentz);
  const int terms = limits::cluster_terms[std::ranges::count_if(
      limits::cluster_term_steps, [&](double y) { return height >= y * u; })];
  const double radius =
      share * (height >= series_only_y * u ? limits::series_room_per_lorentz * height
                                           : std::min(limits::pole_room_per_doppler * u +
                                                          limits::pole_room_per_lorentz * height,
                                                      limits::most_pole_room * u));
  const double half = extent(lorentz) / 2;
  const bool fits = half <= radius && half <= limits::half_height_per_lorentz * height &&
                    variance <= variance_room(middle(u2), height);
  return {{0, height, u, terms}, fits ? std::sqrt(radius * radius - half * half) : -1};
}

Interval squared_widths(const Bounds& bounds) {
  const auto [low, high] = bounds.doppler_hwhm;
  return {low * low / std::numbers::ln2, high * high / std::numbers::ln2};
}

} // namespace

std::optional<ReferenceLine> reference_for(const Bounds& bounds, bool differentiated) {
  auto [reference, room] =
      expansion_for(bounds.lorentz_hwhm, squared_widths(bounds), differentiated);
  reference.center = middle(bounds.center);
  return half_extent(bounds.center) <= room ? std::optional(reference) : std::nullopt;
}

std::optional<Lattice> merging_lattice(const Bounds& bounds, bool differentiated,
                                       std::size_t most) {
  const auto limit = static_cast<double>(most);
  // Beyond the limit the count does not matter, and the quotient could overflow.
  const auto steps = [&](double length, double step) {
    return length < step * limit ? std::size_t(length / step) + 1 : most + 1;
  };
  // The lowest row is the tightest. Rows as tall as these leave about as much room for the centres.
  // Their height decides only the speed, since reference_for() checks each box.
  const Interval u2 = squared_widths(bounds);
  const double u = std::sqrt(u2.low);
  const double lowest = bounds.lorentz_hwhm.low;
  const double tallest = (differentiated ? limits::room_of_derivatives : 1) *
                         std::min(0.54 * u + 0.3 * lowest, std::max(1.4 * u, lowest / 3));
  Lattice lattice;
  lattice.rows = steps(extent(bounds.lorentz_hwhm), tallest);
  lattice.columns = steps(extent(u2), 4 * variance_room(u2.low, lowest));
  if (lattice.rows * lattice.columns > most) {
    return std::nullopt;
  }
  const Interval row{lowest, lowest + extent(bounds.lorentz_hwhm) / double(lattice.rows)};
  const double column = extent(u2) / double(lattice.columns);
  const double room =
      std::min(expansion_for(row, {u2.low, u2.low + column}, differentiated).room,
               expansion_for(row, {u2.high - column, u2.high}, differentiated).room);
  // A box's own lines span less than it does, which moves their reference and its room a little.
  constexpr double margin = 0.97;
  lattice.slots = steps(extent(bounds.center), 2 * room * margin);
  return lattice.slots * lattice.rows * lattice.columns <= most ? std::optional(lattice)
                                                                : std::nullopt;
}

} // namespace simdvoigt
