#include "src/sum/near/ht_cells.hpp"

#include <numeric>
#include <utility>

namespace simdvoigt {
namespace {

static_assert(series_terms == ht_series_terms);

// As near_field_smoothness has it for Voigt lines, with the slowest molecules' width, and with the
// centres spread over the shifts that the molecules have.
Smoothness smoothness_of(const ScaledHtLine& line, double origin) {
  const double least = line.unit * std::max(line.gamma0 - 1.5 * line.gamma2, 0.0);
  const double u = line.unit * line.doppler;
  const double delta2 = line.unit * std::fabs(line.delta2);
  const double shift = 4 * delta2 + line.unit * std::fabs(line.narrowing_shift);
  const bool hides_core = least >= u && least >= shift && line.narrowing <= line.gamma0;
  return {.origin = origin,
          .centers = {line.center - shift, line.center + shift},
          .core = hides_core ? 0 : spread_of(line),
          .panel_half_width = 0.78 * least};
}

Multipole multipole_of(const HtSeries& series, double center) {
  static constexpr auto factors = [] {
    std::array<double, series_terms> table{1};
    for (int n = 1; n < series_terms; ++n) {
      table[n] = table[n - 1] * 8 / n;
    }
    return table;
  }();
  Multipole result{center, series.radius};
  std::transform(factors.begin(), factors.end(), series.terms, result.moments, std::multiplies());
  return result;
}

void add_moments(const double* moments, Multipole& multipole) {
  for (int n = 0; n < series_terms; ++n) {
    multipole.moments[n] += moments[n];
  }
}

// The sum of some lines' pedestals, as a function of the offset from a cell's middle.
struct Ramp {
  double height = 0, slope = 0;

  void include(const ScaledHtLine& line) {
    height += line.pedestal - line.pedestal_slope * line.center;
    slope += line.pedestal_slope;
  }
  double operator()(double offset) const { return height + slope * offset; }
};

} // namespace

Line HtCells::envelope(std::size_t index) const {
  const HtLine line = lines_[index];
  // A series about another centre converges more slowly, the more so where poles are shifted.
  const double distance = 1.4 * series_radius(scaled_ht(line));
  // multipole_radius is at least √27·u. It grows as y vanishes, which this line's need not.
  const double doppler_hwhm = distance * (sqrt_ln2 / std::sqrt(27.0));
  return {windows_.grid().direction() * line.center, static_cast<double>(index), doppler_hwhm,
          std::max(least_width(line), doppler_hwhm / 100)};
}

void HtCells::add(const Group& group, const Bounds& bounds, const CellZones& zones,
                  Multipole* multipole) {
  const LineArrays envelopes = batch_.lines(group);
  const Multipole frame{middle(bounds.center), multipole_radius(bounds)};
  const Range below = zones.any_window.within({0, zones.every_window.begin});
  const Range above = zones.any_window.within({zones.every_window.end, SIZE_MAX});
  // With a multipole on each side, the fringes lie where every line's series holds.
  const bool far_fringes =
      zones.every_window.begin < zones.near.begin && zones.near.end < zones.every_window.end;
  Ramp pedestals;
  Members members;
  for (std::size_t first = 0; first < group.count && progress_.running(); first += most_members) {
    members.count = std::min(most_members, group.count - first);
    for (std::size_t i = 0; i < members.count; ++i) {
      members.indices[i] = static_cast<std::size_t>(envelopes.strength[first + i]);
      ScaledHtLine& line = members.lines[i];
      line = windows_.with_pedestal(windows_.mirrored(lines_[members.indices[i]]));
      members.centers[i] = line.center;
      line.center -= frame.center;
      members.series[i].radius = series_radius(line);
      pedestals.include(line);
    }
    kernels_.expand_lines(members.lines, members.count, members.series);
    if (multipole != nullptr) {
      find_moments(members, *multipole);
    }
    add_near(members, frame.center, zones.near);
    for (const auto& [fringe, side] : {std::pair{below, -1.0}, {above, 1.0}}) {
      if (fringe.empty()) {
        continue;
      }
      if (far_fringes) {
        add_fringe(members, frame, fringe, side);
        continue;
      }
      for (const std::size_t index : std::span(members.indices, members.count)) {
        add_alone(index, fringe);
      }
    }
    progress_.spend(members.count * HtWindows::shortest_window);
  }
  // A multipole has no slope, so the pedestals go to the tree from here. Any panel suits them.
  if (windows_.voigt().subtracts_pedestal()) {
    const Smoothness straight{
        .origin = frame.center, .centers = {}, .panel_half_width = 4 * largest_distance};
    for (const Range part :
         {Range{zones.every_window.begin, zones.near.begin},
          Range{std::max(zones.near.begin, zones.near.end), zones.every_window.end}}) {
      samples_.add(part, straight, [&](const double* at, std::size_t count, double* values) {
        std::transform(at, at + count, values, [&](double offset) { return -pedestals(offset); });
      });
    }
  }
}

// It adds them to the cell's multipole too.
void HtCells::find_moments(Members& members, Multipole& multipole) const {
  for (std::size_t i = 0; i < members.count; ++i) {
    Multipole moved{0, multipole.radius};
    backend().sums->add_multipole_to_parent(
        multipole_of(members.series[i], members.lines[i].center), moved);
    std::copy_n(moved.moments, series_terms, members.moments[i]);
    add_moments(moved.moments, multipole);
  }
}

void HtCells::add_near(const Members& members, double origin, Range near) {
  if (near.empty()) {
    return;
  }
  Smoothness all = smoothness_of(members.lines[0], origin);
  for (std::size_t i = 1; i < members.count; ++i) {
    const Smoothness own = smoothness_of(members.lines[i], origin);
    all.centers = {std::min(all.centers.low, own.centers.low),
                   std::max(all.centers.high, own.centers.high)};
    all.core = std::max(all.core, own.core);
    all.panel_half_width = std::min(all.panel_half_width, own.panel_half_width);
  }
  samples_.add(near, all, [&](const double* at, std::size_t count, double* values) {
    std::fill_n(values, count, 0.0);
    for (std::size_t i = 0; i < members.count; ++i) {
      const ScaledHtLine& line = members.lines[i];
      const HtSeries& series = members.series[i];
      const std::size_t from = std::lower_bound(at, at + count, line.center - series.radius) - at;
      const std::size_t to =
          std::upper_bound(at + from, at + count, line.center + series.radius) - at;
      kernels_.add_series(line, series, at, from, values);
      if (to > from) {
        add_within_radius(line, at + from, to - from, values + from);
      }
      kernels_.add_series(line, series, at + to, count - to, values + to);
    }
    progress_.spend(members.count * count);
  });
}

// Going inward from the fringe's outer end, the lines join one series as their windows begin.
void HtCells::add_fringe(const Members& members, const Multipole& frame, Range fringe,
                         double side) {
  const double* const centers = members.centers;
  std::size_t order[most_members] = {};
  std::iota(order, order + members.count, 0);
  std::sort(order, order + members.count,
            [&](std::size_t a, std::size_t b) { return side * centers[a] > side * centers[b]; });
  // The end of a line's window on this side, within the fringe.
  const auto end_of = [&](std::size_t i) {
    const Range window =
        windows_.grid().within_any({centers[i], centers[i]}, windows_.voigt().rule().cutoff);
    return std::clamp(side > 0 ? window.end : window.begin, fringe.begin, fringe.end);
  };
  Smoothness smoothness{frame.center, {}};
  Multipole joined = frame;
  Ramp pedestals;
  std::size_t outer = end_of(order[0]);
  for (std::size_t i = 0; i < members.count; ++i) {
    const ScaledHtLine& line = members.lines[order[i]];
    add_moments(members.moments[order[i]], joined);
    pedestals.include(line);
    smoothness.centers = {std::min(smoothness.centers.low, line.center),
                          std::max(smoothness.centers.high, line.center)};
    const std::size_t inner = i + 1 < members.count ? end_of(order[i + 1])
                              : side > 0            ? fringe.begin
                                                    : fringe.end;
    samples_.add({std::min(inner, outer), std::max(inner, outer)}, smoothness,
                 [&](const double* at, std::size_t count, double* values) {
                   backend().sums->evaluate_multipole(joined, at, count, values);
                   for (std::size_t k = 0; k < count; ++k) {
                     values[k] -= pedestals(at[k]);
                   }
                 });
    outer = inner;
  }
}

void HtCells::add_alone(std::size_t index, Range range) {
  const Range own = windows_.window(lines_[index]).within(range);
  if (own.empty()) {
    return;
  }
  ScaledHtLine line = windows_.with_pedestal(windows_.mirrored(lines_[index]));
  const double center = std::exchange(line.center, 0);
  samples_.add(own, smoothness_of(line, center),
               [&](const double* at, std::size_t count, double* values) {
                 std::fill_n(values, count, 0.0);
                 kernels_.evaluate(line, at, count, true, values, nullptr);
               });
}

} // namespace simdvoigt
