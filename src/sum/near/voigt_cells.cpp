#include "src/sum/near/voigt_cells.hpp"

namespace simdvoigt {
namespace {

Line line_in(const LineArrays& lines, std::size_t i, double origin) {
  return {lines.center[i] - origin, lines.strength[i], lines.doppler_hwhm[i],
          lines.lorentz_hwhm[i]};
}

} // namespace

void VoigtCells::add(Group group, const Bounds& bounds, const CellZones& zones,
                     Multipole* multipole) {
  if (!group.on_lattice && !zones.near.empty()) {
    group = batch_.sort_for_merging(group, bounds);
  }
  const double pedestal = windows_.subtracts_pedestal() ? find_pedestals(group) : 0;
  if (multipole != nullptr) {
    multipole->pedestal = pedestal;
  }
  if (!zones.near.empty()) {
    const Smoothness smoothness = near_field_smoothness(bounds);
    samples_.add(zones.near, smoothness, [&](const double* at, std::size_t count, double* values) {
      std::fill_n(values, count, -pedestal);
      add_near(group, {smoothness.origin, at, count}, values, multipole);
      multipole = nullptr;
    });
  }
  if (multipole != nullptr) {
    kernels_.add_lines_to_multipole(batch_.lines(group), *multipole);
  }
  add_fringe(group, bounds, zones.any_window.within({0, zones.every_window.begin}), -1);
  add_fringe(group, bounds, zones.any_window.within({zones.every_window.end, SIZE_MAX}), 1);
}

// Leaves each line's in pedestals(), and returns their sum. They are precise, so that they add
// nothing to the error.
double VoigtCells::find_pedestals(const Group& group) {
  // A line is nothing there, beside its value at any point of the grid.
  constexpr double farthest_x = largest_distance * 1e40;
  const LineArrays lines = batch_.lines(group);
  const LineArrays scratch = batch_.scratch(group);
  double* const x = scratch.center;
  double* const y = scratch.lorentz_hwhm;
  double* const pedestals = scratch.strength;
  for (std::size_t i = 0; i < lines.count; ++i) {
    const Line line = line_in(lines, i, 0);
    const ScaledLine own = scaled(line);
    x[i] = std::min(windows_.cutoff(larger_width(line)), farthest_x * own.unit) * own.per_unit;
    y[i] = own.y;
    pedestals[i] = own.scale;
  }
  backend_.precise.varying_y(x, y, lines.count, x);
  double sum = 0;
  for (std::size_t i = 0; i < lines.count; ++i) {
    pedestals[i] *= x[i];
    sum += pedestals[i];
  }
  return sum;
}

// Adds the lines to the values, and their moments to the multipole unless that is null.
void VoigtCells::add_near(const Group& group, Offsets offsets, double* values,
                          Multipole* multipole) {
  std::size_t done = 0;
  const auto merge = [&](const Group& run) {
    const std::optional<ReferenceLine> reference =
        run.count < fewest_merged ? std::nullopt : reference_for(measure(run));
    if (!reference) {
      return;
    }
    add_singly(group.part(done, run.begin - group.begin), offsets, values, multipole);
    done = run.begin - group.begin + run.count;
    Cluster cluster;
    kernels_.merge_lines(batch_.lines(run), *reference, cluster);
    kernels_.add_cluster(cluster, offsets.origin, backend_.precise.faddeeva, offsets.at,
                         offsets.count, values);
    if (multipole != nullptr) {
      kernels_.add_cluster_to_multipole(cluster, *multipole);
    }
    progress_.spend(fewest_merged * (offsets.count + run.count));
  };
  if (group.on_lattice) {
    batch_.for_each_run(group, merge);
  }
  add_singly(group.part(done, group.count), offsets, values, multipole);
}

void VoigtCells::add_singly(const Group& group, Offsets offsets, double* values,
                            Multipole* multipole) {
  const LineArrays lines = batch_.lines(group);
  const double farthest = std::max(-offsets.at[0], offsets.at[offsets.count - 1]);
  for (std::size_t i = 0; i < lines.count; ++i) {
    const ScaledLine line = scaled(line_in(lines, i, offsets.origin));
    if (farthest < largest_near_x * line.unit) {
      kernels_.add_near_line(line, offsets.at, offsets.count, values);
    } else {
      backend_.standard.profile(offsets.at, offsets.count, line, true, values);
    }
  }
  if (multipole != nullptr && lines.count > 0) {
    kernels_.add_lines_to_multipole(lines, *multipole);
  }
  progress_.spend(lines.count * offsets.count);
}

void VoigtCells::add_fringe(const Group& group, const Bounds& bounds, Range fringe, double side) {
  if (fringe.empty() || add_cubic_fringe(group, bounds, fringe, side)) {
    return;
  }
  const LineArrays lines = batch_.lines(group);
  for (std::size_t i = 0; i < lines.count; ++i) {
    const double center = lines.center[i];
    const Line line = line_in(lines, i, center);
    const double cutoff = windows_.cutoff(larger_width(line));
    const Range own = windows_.grid().within_any({center, center}, cutoff).within(fringe);
    if (own.empty()) {
      continue;
    }
    Smoothness smoothness =
        near_field_smoothness(bounds_of_one(center, line.doppler_hwhm, line.lorentz_hwhm));
    smoothness.cutoff = cutoff;
    ScaledLine profile = scaled(line);
    profile.pedestal = windows_.subtracts_pedestal() ? pedestals(group)[i] : 0;
    samples_.add(own, smoothness, [&](const double* at, std::size_t count, double* values) {
      backend_.standard.profile(at, count, profile, false, values);
    });
  }
}

// Returns false if the fringe does not suit that kernel.
bool VoigtCells::add_cubic_fringe(const Group& group, const Bounds& bounds, Range fringe,
                                  double side) {
  const Grid& grid = windows_.grid();
  const Interval span = grid.span(fringe);
  const double gap = side > 0 ? span.low - bounds.center.high : bounds.center.low - span.high;
  if (grid.is_binned() || windows_.rule().halfwidths > 0 || !is_cubic(bounds, extent(span), gap)) {
    return false;
  }
  double positions[Fringe::capacity + padding];
  double values[Fringe::capacity + padding];
  for (std::size_t begin = fringe.begin; begin < fringe.end && progress_.running();
       begin += Fringe::capacity) {
    const std::size_t count = std::min(Fringe::capacity, fringe.end - begin);
    const double* const points = grid.data() + begin;
    std::transform(points, points + count, positions,
                   [direction = grid.direction()](double point) { return direction * point; });
    std::fill_n(positions + count, padding, positions[count - 1]);
    kernels_.sum_fringe({positions, count, side, windows_.rule().cutoff, gap}, batch_.lines(group),
                        pedestals(group), values);

    writer_.add_to_points(begin, values, count);
    progress_.spend(count + group.count);
  }
  return true;
}

} // namespace simdvoigt
