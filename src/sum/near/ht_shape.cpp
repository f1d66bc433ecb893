#include "src/sum/near/ht_shape.hpp"

#include "src/sum/near/extreme_lines.hpp"
#include "src/sum/near/ht_smoothness.hpp"

#include <utility>

namespace simdvoigt {
namespace {

static_assert(series_terms == ht_series_terms);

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

} // namespace

HtShape::Entry HtShape::read(std::size_t index) const {
  const Windows& windows = task_.windows;
  const WindowedLine voigt = windows.read(task_.problem.lines, index);
  Entry entry{task_.problem.lines.whole(index), voigt.cutoff, {}, false};
  HtLine& line = entry.line;
  if (is_ordinary_ht(line)) {
    entry.window =
        is_below(line, voigt.threshold) ? Range{} : windows.around(line.center, voigt.cutoff);
    entry.suits_tree = suits_series(line, task_.grid.farthest());
  }
  for (double* const field : {&line.center, &line.delta2, &line.narrowing_shift, &line.mixing}) {
    *field *= task_.grid.direction();
  }
  return entry;
}

ScaledHtLine HtShape::with_pedestal(const Entry& entry) const {
  ScaledHtLine result = scaled_ht(entry.line);
  if (task_.windows.subtracts_pedestal() && entry.cutoff < HUGE_VAL) {
    set_pedestal(result, entry.cutoff);
  }
  return result;
}

Shape::Estimate HtShape::estimate(std::size_t index) const {
  const Entry entry = read(index);
  const std::size_t points = entry.window.size();
  return {points, costs::hartmann_tran.at_point * static_cast<double>(points), entry.suits_tree};
}

void HtShape::add_alone(std::size_t index, Range part) {
  const Entry entry = read(index);
  if (!is_ordinary_ht(entry.line)) [[unlikely]] {
    add_extreme(task_, task_.problem.lines.whole(index), entry.cutoff, part);
    return;
  }
  part = entry.window.within(part);
  if (part.empty()) {
    return;
  }
  if (task_.batch != nullptr || task_.grid.is_binned()) {
    add_sampled(with_pedestal(entry), entry.cutoff, part, false);
    return;
  }
  // A direct sum owns its part of the spectrum, and so adds in place, at the host's own points.
  const ScaledHtLine line =
      with_pedestal({task_.problem.lines.whole(index), entry.cutoff, {}, false});
  for (std::size_t i = part.begin; i < part.end && task_.progress.running();
       i += Progress::evaluations_per_look) {
    const std::size_t count = std::min(Progress::evaluations_per_look, part.end - i);
    kernels_.evaluate(line, task_.grid.data() + i, count, true, task_.problem.spectrum + i,
                      nullptr);
    task_.progress.spend(count);
  }
}

void HtShape::add_sampled(ScaledHtLine line, double cutoff, Range part, bool allows_panels) {
  const double center = std::exchange(line.center, 0);
  if (task_.grid.is_binned() && !has_known_pieces(line)) {
    integrate_adaptively(task_, line, center, cutoff, part);
    return;
  }
  Smoothness smoothness = smoothness_of(line, center);
  smoothness.cutoff = cutoff;
  smoothness.allows_panels = allows_panels;
  task_.samples.visit(part, smoothness, [&](const double* at, std::size_t count, double* values) {
    std::fill_n(values, count, 0.0);
    kernels_.evaluate(line, at, count, true, values, nullptr);
  });
}

Shape::Groups HtShape::load(const Selection& lines, Range range) {
  Batch& batch = *task_.batch;
  batch.term_count = 0;
  const bool binned = task_.grid.is_binned();
  const LineArrays to = batch.lines({0, range.size()});
  // Here a place counts only the lines that the tree takes, so that their series lie together.
  std::size_t place = 0;
  for (std::size_t i = range.begin; i < range.end; ++i) {
    const Entry entry = read(lines[i]);
    const std::size_t shortest = binned ? 1 : costs::hartmann_tran.shortest_window();
    ScaledHtLine& line = batch.ht_lines[place];
    const bool may_enter = entry.suits_tree && entry.window.size() >= shortest;
    if (may_enter) {
      line = with_pedestal(entry);
    }
    if (!may_enter || (binned && !has_known_pieces(line))) {
      add_alone(lines[i], task_.windows.reached());
      continue;
    }
    if (task_.windows.has_cutoffs()) {
      batch.cutoffs[place] = entry.cutoff;
    }
    if (task_.windows.subtracts_pedestal()) {
      batch.pedestals[place] = {std::exchange(line.pedestal, 0),
                                std::exchange(line.pedestal_slope, 0)};
    }
    batch.ht_series[place].radius = series_radius(line);
    put_line(envelope_of(entry.line, batch.ht_series[place].radius), place, to, place);
    ++place;
  }
  kernels_.expand_lines(batch.ht_lines.data(), place, batch.ht_series.data());
  return {Group{0, place}};
}

void HtShape::add_cell(Cell& cell) {
  Batch& batch = *task_.batch;
  const LineArrays envelopes = batch.lines(cell.group);
  const std::span places(envelopes.place, envelopes.count);
  const double origin = middle(cell.bounds.center);
  const auto member = [&](std::size_t place) {
    ScaledHtLine line = batch.ht_lines[place];
    line.center -= origin;
    return line;
  };
  Smoothness all = smoothness_of(member(places[0]), origin);
  for (const std::size_t place : places) {
    if (cell.multipole != nullptr) {
      task_.kernels.add_multipole_to_parent(
          multipole_of(batch.ht_series[place], batch.ht_lines[place].center), *cell.multipole);
    }
    all = common_smoothness(all, smoothness_of(member(place), origin));
  }
  task_.samples.visit(cell.near, all, [&](const double* at, std::size_t count, double* values) {
    task_.lower(cell.pedestal, at, count, values);
    for (const std::size_t place : places) {
      const ScaledHtLine line = member(place);
      const HtSeries& series = batch.ht_series[place];
      const std::size_t from = std::lower_bound(at, at + count, line.center - series.radius) - at;
      const std::size_t to =
          std::upper_bound(at + from, at + count, line.center + series.radius) - at;
      kernels_.add_series(line, series, at, from, values);
      if (to > from) {
        add_within_radius(line, at + from, to - from, values + from);
      }
      kernels_.add_series(line, series, at + to, count - to, values + to);
    }
    task_.progress.spend(places.size() * count);
  });
}

void HtShape::add_member(const LineArrays& lines, std::size_t i, Range part) {
  const Batch& batch = *task_.batch;
  ScaledHtLine line = batch.ht_lines[lines.place[i]];
  if (task_.windows.subtracts_pedestal()) {
    line.pedestal = batch.pedestals[lines.place[i]].height;
    line.pedestal_slope = batch.pedestals[lines.place[i]].slope;
  }
  add_sampled(line, batch.cutoffs[lines.place[i]], part, true);
}

// With ξ = ξ₀ + t/per_unit, the line is Σ bₘ·(1 - r·t)⁻ᵐ⁻¹, where r = -1/(ξ₀·per_unit) and bₘ is
// its series' term at ξ₀. The coefficient of tⁿ is rⁿ·Σ C(m + n, n)·bₘ, which n + 1 running sums
// give.
void HtShape::expand_wings(const LineArrays& lines, const Stretch& stretch,
                           WingPolynomials& polynomials) {
  for (std::size_t i = 0; i < lines.count; ++i) {
    const HtSeries& series = task_.batch->ht_series[lines.place[i]];
    const double inverse = 1 / (stretch.middle - lines.center[i]);
    const double ratio = series.radius * inverse;
    // The terms fall at least as fast as these powers at the stretch's nearer end, and without
    // mixing the second is the first that is not zero.
    const double last = 1e-8 * ratio * ratio;
    double terms[series_terms];
    int count = 0;
    double power = ratio;
    for (double nearest = std::fabs(ratio); count < series_terms && nearest >= last;
         power *= ratio, nearest *= 4.0 / 3 * std::fabs(ratio), ++count) {
      terms[count] = series.terms[count] * power;
    }
    power = 1;
    for (int n = 0; n < stretch.terms; ++n, power *= -inverse / stretch.per_unit) {
      double sum = 0;
      for (int m = count - 1; m >= 0; --m) {
        terms[m] = sum += terms[m];
      }
      polynomials.at[n][i] = sum * power;
    }
  }
}

} // namespace simdvoigt
