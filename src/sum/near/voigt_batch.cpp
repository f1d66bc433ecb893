// Which Voigt lines of a batch the tree takes, and in which groups.
#include "src/sum/multipole/stretch.hpp"
#include "src/sum/near/gaussian_tails.hpp"
#include "src/sum/near/voigt_shape.hpp"

namespace simdvoigt {

Shape::Groups VoigtShape::load(const Selection& lines, Range range) {
  Batch& batch = *task_.batch;
  batch.term_count = term_count_;
  auto [merging, gaussians] = copy_lines(lines, range);
  Groups groups{without_short_windows(merging, lines, range)};
  Group exposed = gaussians;
  if (term_count_ < Terms::count && gaussians.count > 0) {
    std::tie(groups[1], exposed) = hide_gaussian_tails(task_, gaussians, lines, range);
    groups[1] = without_short_windows(groups[1], lines, range);
  }
  exposed = without(exposed, [&](const Line& line, std::size_t place) {
    if (has_no_far_field(line)) {
      add_alone(lines[range.begin + place], task_.windows.reached());
    }
    return has_no_far_field(line);
  });
  groups[2] = without_short_windows(exposed, lines, range);

  const bool lowered = task_.windows.subtracts_pedestal();
  for (const Group& group : groups) {
    if (term_count_ == 0 && lowered) {
      find_pedestals(group);
    }
    for (const std::size_t place :
         std::span(batch.lines(group).place, term_count_ > 0 ? group.count : 0)) {
      in_tree_[place] = true;
      Ramp unused;
      find_terms(lines[range.begin + place], lowered ? batch.cutoffs[place] : HUGE_VAL,
                 batch.terms[place], lowered ? batch.pedestals[place] : unused);
    }
  }
  return groups;
}

void VoigtShape::finish(const Selection& lines, Range range) {
  Batch& batch = *task_.batch;
  const bool lowered = task_.windows.subtracts_pedestal();
  for (std::size_t place = 0; task_.problem.is_transposed() && place < range.size(); ++place) {
    if (in_tree_[place]) {
      write_gradient(lines[range.begin + place], lowered ? batch.cutoffs[place] : HUGE_VAL,
                     batch.terms[place], lowered ? batch.pedestals[place] : Ramp{});
    }
  }
}

// The lines that can be merged, and those that are all but Gaussians, which would keep them from
// it.
std::pair<Group, Group> VoigtShape::copy_lines(const Selection& lines, Range range) {
  Batch& batch = *task_.batch;
  const LineColumns columns = task_.problem.lines;
  const double direction = task_.grid.direction();
  const double farthest = task_.grid.farthest();
  const bool cutoffs_vary = task_.windows.cutoffs_vary();
  if (task_.windows.has_cutoffs() && !cutoffs_vary) {
    std::fill_n(batch.cutoffs.begin(), range.size(), columns.cutoff[0]);
  }
  const LineArrays to = batch.lines({0, range.size()});
  std::size_t front = 0;
  std::size_t back = range.size();
  columns.with_reader([&, own = lines, range, to](const auto read) {
    for (std::size_t place = 0; place < range.size(); ++place) {
      own.prefetch_after(range.begin + place, columns);
      const std::size_t index = own[range.begin + place];
      Line line = read(index);
      if (!is_in_range(line, farthest) || (line.strength == 0 && term_count_ < Terms::count))
          [[unlikely]] {
        add_alone(index, task_.windows.reached());
        continue;
      }
      if (cutoffs_vary) {
        batch.cutoffs[place] = task_.windows.cutoff(columns.cutoff[index], larger_width(line));
      }
      line.center *= direction;
      const bool merges = line.lorentz_hwhm >= least_merged_ratio * line.doppler_hwhm;
      put_line(line, place, to, merges ? front++ : --back);
    }
  });
  return {{0, front}, {back, range.size() - back}};
}

// The group less the lines for which leaves(line, place) is true.
Group VoigtShape::without(const Group& group, auto leaves) {
  const LineArrays own = task_.batch->lines(group);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < own.count; ++i) {
    if (!leaves(line_in(own, i), own.place[i])) {
      copy_line(own, i, own, kept++);
    }
  }
  return group.part(0, kept);
}

// Whether all of a line is below its threshold.
bool VoigtShape::is_negligible(const Line& line, std::size_t index) const {
  const LineColumns& columns = task_.problem.lines;
  const double threshold = std::min(columns.threshold[index], largest_threshold);
  // No peak is higher than the strength over twice the larger half-width.
  return term_count_ == 0 ? std::fabs(line.strength) <= 2 * larger_width(line) * threshold
                          : is_below(columns.whole(index), threshold);
}

// Whether the thresholds leave so few of some lines that dropping the rest beats merging them.
bool VoigtShape::thinning_pays(const Group& group, const Selection& lines, Range range) const {
  const LineArrays own = task_.batch->lines(group);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < own.count && kept * costs::thinning_that_pays < own.count; ++i) {
    kept += is_negligible(line_in(own, i), lines[range.begin + own.place[i]]) ? 0 : 1;
  }
  return kept * costs::thinning_that_pays < own.count;
}

// It adds those lines alone, and drops the ones that are below their thresholds. Where lines merge
// that would save no time, and so the thresholds go unused.
Group VoigtShape::without_short_windows(Group group, const Selection& lines, Range range) {
  Batch& batch = *task_.batch;
  const Windows& windows = task_.windows;
  const LineColumns& columns = task_.problem.lines;
  const bool has_thresholds = !columns.threshold.is_always(0);
  if (group.count == 0 || (!has_thresholds && !windows.cutoffs_vary())) {
    return group;
  }
  const auto index_at = [&](std::size_t place) { return lines[range.begin + place]; };
  const Bounds bounds = batch.measure(group);
  const double least_cutoff = windows.has_cutoffs() ? batch.cutoffs_of(group).low : HUGE_VAL;
  const bool is_dense = lines.count / costs::lines_per_point_when_dense >= windows.reached().size();
  const bool merges = is_dense || (wings_begin_by(least_cutoff, bounds, task_.margin) &&
                                   batch.lattice_for(group, bounds));
  if (has_thresholds && merges && !thinning_pays(group, lines, range)) {
    return group;
  }
  const std::size_t shortest = costs_for(term_count_).shortest_window();
  const bool checks_windows =
      !is_dense && !task_.grid.is_binned() &&
      (has_thresholds ||
       (!merges && task_.grid.within_all(bounds.center, least_cutoff).size() < shortest));
  if (!has_thresholds && !checks_windows) {
    return group;
  }
  return without(group, [&](const Line& line, std::size_t place) {
    if (has_thresholds && is_negligible(line, index_at(place))) {
      return true;
    }
    if (!checks_windows) {
      return false;
    }
    const WindowedLine own = windows.read(columns, index_at(place));
    const Range points = window(own);
    if (points.size() >= shortest) {
      return false;
    }
    term_count_ == 0 ? add_plain_at_points(own, points)
                     : add_alone(index_at(place), windows.reached());
    return true;
  });
}

// They are precise, so that they add nothing to the error.
void VoigtShape::find_pedestals(const Group& group) {
  // A line is nothing there, beside its value at any point of the grid.
  constexpr double farthest_x = largest_distance * 1e40;
  Batch& batch = *task_.batch;
  const LineArrays lines = batch.lines(group);
  const LineArrays scratch = batch.scratch(group);
  double* const x = scratch.center;
  double* const y = scratch.lorentz_hwhm;
  double* const scale = scratch.strength;
  for (std::size_t i = 0; i < lines.count; ++i) {
    const ScaledLine own = scaled(line_in(lines, i));
    x[i] = std::min(batch.cutoffs[lines.place[i]], farthest_x * own.unit) * own.per_unit;
    y[i] = own.y;
    scale[i] = own.scale;
  }
  backend().precise.varying_y(x, y, lines.count, x);
  for (std::size_t i = 0; i < lines.count; ++i) {
    batch.pedestals[lines.place[i]] = {scale[i] * x[i], 0};
  }
}

void VoigtShape::expand_wings(const LineArrays& lines, const Stretch& stretch,
                              WingPolynomials& polynomials) {
  if (task_.problem.is_transposed()) {
    task_.kernels.read_wings(lines, stretch, polynomials);
  } else {
    task_.kernels.expand_wings(lines, stretch, polynomials);
  }
}

} // namespace simdvoigt
