// One Voigt line on its own, and the way from its fields to its terms and back.
#include "src/sum/near/extreme_lines.hpp"
#include "src/sum/near/voigt_shape.hpp"

namespace simdvoigt {
namespace {

// True only if a line's window misses an interval. It costs far less than finding that window.
bool surely_misses(const WindowedLine& line, double center, Interval span) {
  const double distance = std::max(span.low - center, center - span.high);
  const double strength = std::fabs(line.strength);
  // There the Gaussian has ended, and the Lorentzian is below a third of the threshold. The last
  // condition is that under which x_at_threshold looks for an end at all.
  return distance > line.cutoff ||
         (line.threshold > 0 && distance > gaussian_halfwidths * line.doppler_hwhm &&
          distance < 1e50 && distance * distance * line.threshold > strength * line.lorentz_hwhm &&
          strength * 1e-90 <= line.threshold * larger_width(line));
}

void add_with_mixing(const ScaledLine& line, const Terms& terms, const double* offsets,
                     std::size_t count, double* values) {
  double re[Samples::capacity];
  double im[Samples::capacity];
  std::size_t filled = 0;
  do { // There is at least one.
    re[filled] = (offsets[filled] - line.center) * line.per_unit;
  } while (++filled < count);
  backend().standard.faddeeva(re, count, line.y, re, im);
  const double absorption = terms.re[0] * line.scale;
  const double dispersion = -terms.im[0] * line.scale;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] += absorption * re[i] + dispersion * im[i];
  }
}

} // namespace

void use_terms(const Task& task, const Line& line, int term_count, Terms& terms,
               const double* offsets, std::size_t count, double* values) {
  const ScaledLine own = scaled_to_unit_area(line);
  const DerivativeKernels& kernels =
      task.kernels.derivatives[task.windows.options().accuracy == Accuracy::precise ? 1 : 0];
  if (term_count == 1) {
    add_with_mixing(own, terms, offsets, count, values);
  } else if (!task.problem.is_transposed()) {
    kernels.add_terms(own, rescaled(terms, line, own), task.problem.dispersive, offsets, count,
                      values);
  } else {
    const Terms sums =
        rescaled(kernels.weigh(own, task.problem.dispersive, offsets, count, values), line, own);
    for (int k = 0; k < Terms::count; ++k) {
      terms.re[k] += sums.re[k];
      terms.im[k] += sums.im[k];
    }
  }
}

Range VoigtShape::window(const WindowedLine& line) const {
  if (term_count_ != 1) {
    return task_.windows.around(line.center, task_.windows.reach(line));
  }
  return task_.windows.around(line.center, line.cutoff);
}

Shape::Estimate VoigtShape::estimate(std::size_t index) const {
  const WindowedLine line = task_.windows.read(task_.problem.lines, index);
  if (!is_in_range(line, task_.grid.farthest())) {
    return {};
  }
  const std::size_t points = window(line).size();
  const double cost = costs_for(term_count_).at_point * static_cast<double>(points);
  if (!has_no_far_field(line)) {
    return {points, cost, true};
  }
  // The tree gains on a Gaussian only in a crowd, which hides its tail.
  const double lines = static_cast<double>(task_.problem.lines.count);
  return {points, costs::gaussian_over_voigt * cost,
          term_count_ == 0 &&
              lines * line.doppler_hwhm >= extent(task_.grid.span(task_.windows.reached()))};
}

[[gnu::noinline]] void VoigtShape::add_alone(std::size_t index, Range part) {
  const Grid& grid = task_.grid;
  const WindowedLine line = task_.windows.read(task_.problem.lines, index);
  if (line.strength == 0 && term_count_ < Terms::count) {
    return;
  }
  if (!is_ordinary(line) || (grid.is_binned() && !grid.is_squarable())) [[unlikely]] {
    add_extreme(task_, line, part);
    return;
  }
  const Line mirrored{grid.direction() * line.center, line.strength, line.doppler_hwhm,
                      line.lorentz_hwhm};
  if (term_count_ == 0 && surely_misses(line, mirrored.center, grid.span(part))) {
    return;
  }
  part = window(line).within(part);
  if (term_count_ == 0 && !grid.is_binned()) {
    add_plain_at_points(line, part);
    return;
  }
  const bool is_dropped =
      term_count_ == 1 && is_below(task_.problem.lines.whole(index), line.threshold);
  Terms terms{};
  Ramp pedestal;
  if (!part.empty() && !is_dropped) {
    if (term_count_ == 0) {
      pedestal.height = task_.windows.with_pedestal(line).pedestal;
    } else {
      find_terms(index, line.cutoff, terms, pedestal);
    }
    add_sampled(mirrored, line.cutoff, terms, pedestal, part, false);
  }
  if (task_.problem.is_transposed()) {
    write_gradient(index, line.cutoff, terms, pedestal);
  }
}

// Finding a short window takes as long as filling it, unless several are found side by side.
[[gnu::flatten]] void VoigtShape::add_each_alone(const Selection& lines, Range range, Range part,
                                                 const Progress& progress) {
  if (term_count_ > 0 || task_.grid.is_binned()) {
    Shape::add_each_alone(lines, range, part, progress);
    return;
  }
  constexpr std::size_t most = 32;
  struct {
    ScaledLine profile;
    Range points;
  } found[most];
  const Interval span = task_.grid.span(part);
  for (std::size_t i = range.begin; i < range.end && progress.running();) {
    std::size_t count = 0;
    bool is_extreme = false;
    for (; i < range.end && count < most && !is_extreme; ++i) {
      const WindowedLine line = task_.windows.read(task_.problem.lines, lines[i]);
      is_extreme = !is_ordinary(line);
      if (!is_extreme && line.strength != 0 &&
          !surely_misses(line, task_.grid.direction() * line.center, span)) {
        found[count].points = window(line).within(part);
        found[count++].profile = task_.windows.with_pedestal(line);
      }
    }
    for (std::size_t k = 0; k < count && progress.running(); ++k) {
      add_profile(found[k].profile, found[k].points);
    }
    if (is_extreme) {
      add_alone(lines[i - 1], part);
    }
  }
}

void VoigtShape::add_plain_at_points(const WindowedLine& line, Range part) {
  if (!part.empty()) {
    add_profile(task_.windows.with_pedestal(line), part);
  }
}

// A direct sum owns its part of the spectrum, and so adds in place.
void VoigtShape::add_profile(const ScaledLine& profile, Range part) {
  const Kernels& chosen = kernels(task_.windows.options().accuracy);
  const bool in_place = task_.batch == nullptr;
  const std::size_t step = in_place ? Progress::evaluations_per_look : Writer::most_points;
  double values[Writer::most_points];
  for (std::size_t i = part.begin; i < part.end; i += step) {
    const std::size_t count = std::min(step, part.end - i);
    chosen.profile(task_.grid.data() + i, count, profile, in_place,
                   in_place ? task_.problem.spectrum + i : values);
    if (!in_place) {
      task_.writer.add_to_points(i, values, count);
    }
    if (!task_.progress.spend(count)) {
      return;
    }
  }
}

void VoigtShape::add_member(const LineArrays& lines, std::size_t i, Range part) {
  Batch& batch = *task_.batch;
  const std::size_t place = lines.place[i];
  Terms no_terms{};
  Ramp no_pedestal;
  add_sampled(
      line_in(lines, i), batch.cutoffs[place], term_count_ > 0 ? batch.terms[place] : no_terms,
      task_.windows.subtracts_pedestal() ? batch.pedestals[place] : no_pedestal, part, true);
}

// The line is mirrored as the grid is.
void VoigtShape::add_sampled(const Line& line, double cutoff, Terms& terms, Ramp& pedestal,
                             Range part, bool allows_panels) {
  Smoothness smoothness = near_field_smoothness(
      bounds_of_one(line.center, line.doppler_hwhm, line.lorentz_hwhm), task_.margin);
  smoothness.cutoff = cutoff;
  smoothness.allows_panels = allows_panels;
  const Line centered{0, line.strength, line.doppler_hwhm, line.lorentz_hwhm};
  ScaledLine profile = scaled(centered);
  profile.pedestal = pedestal.height;
  task_.samples.visit(part, smoothness, [&](const double* at, std::size_t count, double* values) {
    if (term_count_ == 0) {
      kernels(task_.windows.options().accuracy).profile(at, count, profile, false, values);
    } else {
      task_.lower(pedestal, at, count, values);
      use_terms(task_, centered, term_count_, terms, at, count, values);
    }
  });
}

VoigtFields VoigtShape::fields_of(std::size_t index) const {
  const LineColumns& lines = task_.problem.lines;
  const Line line = lines[index];
  return VoigtFields{line.center, line.strength, line.doppler_hwhm, line.lorentz_hwhm,
                     lines.mixing[index]}
      .mirrored(task_.grid.direction());
}

// A transposed sum starts both from zero.
void VoigtShape::find_terms(std::size_t index, double cutoff, Terms& terms, Ramp& pedestal) const {
  const Problem& problem = task_.problem;
  const bool lowered = task_.windows.subtracts_pedestal();
  if (problem.is_transposed()) {
    terms = {};
    pedestal = {};
    return;
  }
  const VoigtFields line = fields_of(index);
  if (problem.direction == Direction::value) {
    terms = terms_of_value(line);
    pedestal = lowered ? VoigtPedestal(line, cutoff).value() : Ramp{};
    return;
  }
  const auto& steps = problem.steps;
  const VoigtFields step = VoigtFields{steps[0][index], steps[1][index], steps[2][index],
                                       steps[3][index], steps[4][index]}
                               .mirrored(task_.grid.direction());
  terms = terms_of_step(line, step);
  if (lowered) {
    const auto [height, slope] = VoigtPedestal(line, cutoff).gradients();
    pedestal = {height.dot(step), slope.dot(step)};
  }
}

void VoigtShape::write_gradient(std::size_t index, double cutoff, const Terms& sums,
                                Ramp pedestal) const {
  const VoigtFields line = fields_of(index);
  VoigtFields gradient = gradient_of_terms(line, sums);
  if (task_.windows.subtracts_pedestal()) {
    const auto [height, slope] = VoigtPedestal(line, cutoff).gradients();
    gradient = gradient.less(pedestal.height, height).less(pedestal.slope, slope);
  }
  const auto fields = std::bit_cast<std::array<double, VoigtFields::count>>(
      gradient.mirrored(task_.grid.direction()));
  for (int k = 0; k < VoigtFields::count; ++k) {
    if (double* const wanted = task_.problem.gradients[k]; wanted != nullptr) {
      wanted[index * task_.problem.gradient_stride] = fields[k];
    }
  }
}

} // namespace simdvoigt
