#include "src/sum/ht_cells.hpp"

#include <utility>

namespace simdvoigt {
namespace {

static_assert(series_terms <= ht_most_far_field_terms);

// The distance from which only a Lorentzian wing is left of the speeds' spread. Narrowing adds a
// wing that falls as 1/distance⁴, which this keeps below 2% of the Lorentzian's.
double spread_of(const ScaledHtLine& line) {
  const double n = line.narrowing + std::fabs(line.narrowing_shift);
  const double gain = n > line.gamma0 ? n / line.gamma0 : 1;
  return line.unit * std::sqrt(std::max(gain * line.borders[1], line.gaussian_end));
}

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

// Turns the coefficients of a series into a Multipole's moments.
void add_moments(const double* series, Multipole& multipole) {
  static constexpr auto factors = [] {
    std::array<double, series_terms> table{1};
    for (int n = 1; n < series_terms; ++n) {
      table[n] = table[n - 1] * 8 / n;
    }
    return table;
  }();
  for (int n = 0; n < series_terms; ++n) {
    multipole.moments[n] += series[n] * factors[n];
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

Line HtCells::stand_in(std::size_t index) const {
  const HtLine line = lines_[index];
  const ScaledHtLine own = scaled_ht(line);
  const double distance = std::max(far_field_distance(own, own.center), spread_of(own));
  // multipole_reach is at least √27·u. It grows as y vanishes, which this line's needs not.
  const double doppler_hwhm = distance * (sqrt_ln2 / std::sqrt(27.0));
  return {windows_.grid().direction() * line.center, static_cast<double>(index), doppler_hwhm,
          std::max(least_width(line), doppler_hwhm / 100)};
}

void HtCells::add(const Group& group, const Bounds& bounds, const CellZones& zones,
                  Multipole* multipole) {
  const LineArrays stand_ins = batch_.lines(group);
  const Multipole frame{middle(bounds.center), multipole_reach(bounds)};
  const Range below = zones.any_window.within({0, zones.every_window.begin});
  const Range above = zones.any_window.within({zones.every_window.end, SIZE_MAX});
  // With a multipole on each side, the fringes lie where every line's series holds.
  const bool far_fringes =
      zones.every_window.begin < zones.near.begin && zones.near.end < zones.every_window.end;
  Ramp pedestals;
  Member room[most_members];
  for (std::size_t first = 0; first < group.count && meter_.running(); first += most_members) {
    const std::span members(room, std::min(most_members, group.count - first));
    for (std::size_t i = 0; i < members.size(); ++i) {
      Member& member = members[i];
      member.index = static_cast<std::size_t>(stand_ins.strength[first + i]);
      member.line = windows_.with_pedestal(windows_.mirrored(lines_[member.index]));
      member.center = member.line.center;
      member.line.center -= frame.center;
      pedestals.include(member.line);
      if (multipole != nullptr) {
        std::fill_n(member.series, series_terms, 0.0);
        kernels_.add_far_field(member.line, 0, frame.radius, series_terms, member.series);
        add_moments(member.series, *multipole);
      }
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
      for (const Member& member : members) {
        add_alone(member.index, fringe);
      }
    }
    meter_.spend(members.size() * HtWindows::shortest_window);
  }
  // A multipole has no slope, so the pedestals go to the tree from here. Any panel suits them.
  if (windows_.voigt().subtracts_pedestal()) {
    const Smoothness straight{.origin = frame.center, .centers = {}, .panel_half_width = 4 * largest_distance};
    for (const Range part : {Range{zones.every_window.begin, zones.near.begin},
                             Range{std::max(zones.near.begin, zones.near.end), zones.every_window.end}}) {
      samples_.add(part, straight, [&](const double* at, std::size_t count, double* values) {
        std::transform(at, at + count, values, [&](double offset) { return -pedestals(offset); });
      });
    }
  }
}

void HtCells::add_near(std::span<const Member> members, double origin, Range near) {
  if (near.empty()) {
    return;
  }
  Smoothness all = smoothness_of(members.front().line, origin);
  for (const Member& member : members.subspan(1)) {
    const Smoothness own = smoothness_of(member.line, origin);
    all.centers = {std::min(all.centers.low, own.centers.low),
                   std::max(all.centers.high, own.centers.high)};
    all.core = std::max(all.core, own.core);
    all.panel_half_width = std::min(all.panel_half_width, own.panel_half_width);
  }
  samples_.add(near, all, [&](const double* at, std::size_t count, double* values) {
    std::fill_n(values, count, 0.0);
    for (const Member& member : members) {
      kernels_.evaluate(member.line, at, count, true, values, nullptr);
    }
    meter_.spend(members.size() * count);
  });
}

// Going inward from the fringe's outer end, the lines join one series as their windows begin.
void HtCells::add_fringe(std::span<const Member> members, const Multipole& frame, Range fringe,
                         double side) {
  const Member* order[most_members];
  const auto end = std::transform(members.begin(), members.end(), order,
                                  [](const Member& member) { return &member; });
  std::sort(order, end,
            [&](const Member* a, const Member* b) { return side * a->center > side * b->center; });
  // The end of a line's window on this side, within the fringe.
  const auto end_of = [&](const Member& member) {
    const Range window = windows_.grid().within_any({member.center, member.center},
                                                    windows_.voigt().rule().cutoff);
    return std::clamp(side > 0 ? window.end : window.begin, fringe.begin, fringe.end);
  };
  Smoothness smoothness{frame.center, {}};
  Multipole joined = frame;
  Ramp pedestals;
  std::size_t outer = end_of(*order[0]);
  for (std::size_t i = 0; i < members.size(); ++i) {
    const ScaledHtLine& line = order[i]->line;
    add_moments(order[i]->series, joined);
    pedestals.include(line);
    smoothness.centers = {std::min(smoothness.centers.low, line.center),
                          std::max(smoothness.centers.high, line.center)};
    const std::size_t inner =
        i + 1 < members.size() ? end_of(*order[i + 1]) : side > 0 ? fringe.begin : fringe.end;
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
