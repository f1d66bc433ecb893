#include "src/api/column_checks.hpp"

#include "src/api/line_checks.hpp"
#include "src/api/sum_checks.hpp"
#include "src/api/table.hpp"
#include "src/parallel/threads.hpp"
#include "src/sum/costs.hpp"

namespace simdvoigt {
namespace {

// True of every valid line, save one with a width of -0. It takes no branch.
bool is_plainly_valid(const Line& line) {
  const auto bits = [](double field) { return std::bit_cast<std::uint64_t>(field); };
  // The exponent of an infinity or a NaN carries into the sign.
  constexpr std::uint64_t one_in_exponent = std::uint64_t{1} << 52;
  const auto carry = [&](double field) { return bits(std::fabs(field)) + one_in_exponent; };
  const std::uint64_t widths = bits(line.doppler_hwhm) | bits(line.lorentz_hwhm);
  const std::uint64_t faults = carry(line.center) | carry(line.strength) |
                               carry(line.doppler_hwhm) | carry(line.lorentz_hwhm) | widths |
                               (widths - 1);
  return faults >> 63 == 0;
}

// Whether any of the last five fields is other than ±0. It raises no flag for a NaN.
bool is_beyond_voigt(const HtLine& line) {
  const auto bits = [](double field) { return std::bit_cast<std::uint64_t>(field); };
  const std::uint64_t any = bits(line.gamma2) | bits(line.delta2) | bits(line.narrowing) |
                            bits(line.narrowing_shift) | bits(line.mixing);
  return any << 1 != 0;
}

// One of a table's lines.
struct Place {
  std::size_t layer, index;
};

double value_at(const ColumnView& column, Place place) {
  return column.at(column.offset(place.index, place.layer));
}

class ColumnChecks {
public:
  ColumnChecks(const Check& check, const SumCall& call, const Grid* grid, const SumOptions& options,
               const Problem& problem)
      : check_(check), call_(call), problem_(problem), lines_(problem.lines),
        layers_(call.lines.layers), farthest_(grid == nullptr ? 0 : grid->farthest()),
        in_bins_(grid != nullptr && grid->is_binned()),
        differentiated_(problem.direction != Direction::value),
        is_precise_(options.accuracy == Accuracy::precise),
        has_shapes_(!lines_.mixing.is_always(0) || !lines_.gamma2.is_always(0) ||
                    !lines_.delta2.is_always(0) || !lines_.narrowing.is_always(0) ||
                    !lines_.narrowing_shift.is_always(0)) {}

  // The least layer·count + index of some lines that is at fault, or SIZE_MAX. It adds their kinds.
  std::size_t first_fault(Range range, unsigned& kinds) const {
    std::size_t first = SIZE_MAX;
    const auto find = [&](const ColumnView& lead, bool varies_by_layer, auto is_sound) {
      first = std::min(first, first_unsound(range, lead, varies_by_layer ? layers_ : 1, is_sound));
    };
    if (has_shapes_) {
      find(lines_.strength, true, [&](Place place) { return is_sound(whole_at(place), kinds); });
    } else {
      kinds |= LineKinds::bit(LineKind::voigt);
      lines_.with_reader([&](const auto read) {
        find(lines_.strength, true, [=, this, any_valid = !differentiated_](Place place) {
          const Line line = read(place.index, place.layer);
          return (is_plainly_valid(line) || is_valid(line)) &&
                 (any_valid || is_in_range(line, farthest_));
        });
      });
    }
    const auto find_in = [&](const ColumnView column, auto is_sound) {
      if (!column.is_constant() || !is_sound(column.at(0))) {
        find(column, column.layer_stride != 0,
             [=](Place place) { return is_sound(value_at(column, place)); });
      }
    };
    for (const ColumnView& limit : {lines_.cutoff, lines_.threshold}) {
      find_in(limit, [](double value) { return std::isgreaterequal(value, 0.0); });
    }
    for (const ColumnView& step :
         std::span(problem_.steps).first(differentiated_ ? VoigtFields::count : 0)) {
      find_in(step, [](double value) { return std::isfinite(value); });
    }
    return first;
  }

  [[noreturn]] void refuse_line(Place place) const {
    const auto name_in = [&](const std::string& table) {
      return element(call_.by_layer ? element(table, place.layer) : table, place.index);
    };
    const std::string name = name_in("lines");
    const HtLine line = whole_at(place);
    if (!is_valid_ht(line)) {
      refuse(check_, name, line);
    }
    check_limit(check_, name + ".cutoff", value_at(lines_.cutoff, place));
    check_limit(check_, name + ".threshold", value_at(lines_.threshold, place));
    for (int k = 0; k < VoigtFields::count; ++k) {
      check_.finite((name_in("steps") + "." + differentiable_names[k]).c_str(),
                    value_at(problem_.steps[k], place));
    }
    for (const auto& [field, value] : {std::pair{".gamma2", line.gamma2},
                                       {".delta2", line.delta2},
                                       {".narrowing", line.narrowing},
                                       {".narrowing_shift", line.narrowing_shift}}) {
      if (differentiated_ && value != 0) {
        check_.invalid(name + field, value,
                       "is not zero: lines with speed dependence or narrowing have no derivatives");
      }
    }
    if (is_precise_ && !differentiated_) {
      check_.invalid("accuracy", static_cast<int>(Accuracy::precise),
                     "is precise, which only Voigt lines offer, and " + name + " is not one");
    }
    if (!differentiated_ && is_ordinary_ht(line) && is_too_sharp_for_bins(line)) {
      check_.out_of_domain(
          name + ".lorentz_hwhm", line.lorentz_hwhm,
          "is too small for bins: the line's narrowing leaves it a peak below 1e-9 "
          "of its other widths");
    }
    check_.out_of_domain(name + ".center", line.center,
                         std::string("is that of a line too extreme for ") +
                             (differentiated_ ? "derivatives" : "its shape in bins") +
                             ": choose units in which its widths are within 1e±90, its strength "
                             "below 1e120, and the grid within 1e100 widths of zero");
  }

private:
  [[nodiscard]] HtLine whole_at(Place place) const {
    return {value_at(lines_.center, place),       value_at(lines_.strength, place),
            value_at(lines_.doppler_hwhm, place), value_at(lines_.lorentz_hwhm, place),
            value_at(lines_.gamma2, place),       value_at(lines_.delta2, place),
            value_at(lines_.narrowing, place),    value_at(lines_.narrowing_shift, place),
            value_at(lines_.mixing, place)};
  }

  bool is_sound(const HtLine& line, unsigned& kinds) const {
    if (!is_beyond_voigt(line) && is_plainly_valid(voigt_part(line)) && !differentiated_) {
      kinds |= LineKinds::bit(LineKind::voigt);
      return true;
    }
    if (!is_valid_ht(line)) {
      return false;
    }
    const LineKind kind = kind_of(line, farthest_);
    kinds |= LineKinds::bit(kind);
    if (differentiated_) {
      return kind == LineKind::mixing ||
             (kind == LineKind::voigt && is_in_range(voigt_part(line), farthest_));
    }
    if (kind == LineKind::voigt || is_precise_) {
      return kind == LineKind::voigt;
    }
    return !in_bins_ || kind == LineKind::mixing ||
           (is_ordinary_ht(line) && is_in_range(voigt_part(line), farthest_) &&
            !is_too_sharp_for_bins(line));
  }

  // The inner loop runs along whichever lies closer together in the memory of the leading column.
  [[nodiscard]] std::size_t first_unsound(Range range, const ColumnView& lead, std::size_t layers,
                                          auto is_sound) const {
    std::size_t first = SIZE_MAX;
    const auto look = [&](Place place) {
      if (!is_sound(place)) [[unlikely]] {
        first = std::min(first, place.layer * lines_.count + place.index);
      }
    };
    if (layers > 1 && lead.layer_stride != 0 &&
        std::abs(lead.layer_stride) < std::abs(lead.line_stride)) {
      for (std::size_t i = range.begin; i < range.end; ++i) {
        for (std::size_t layer = 0; layer < layers; ++layer) {
          look({layer, i});
        }
      }
    } else {
      for (std::size_t layer = 0; layer < layers; ++layer) {
        for (std::size_t i = range.begin; i < range.end; ++i) {
          look({layer, i});
        }
      }
    }
    return first;
  }

  const Check& check_;
  const SumCall& call_;
  const Problem& problem_;
  const LineColumns lines_;
  std::size_t layers_;
  double farthest_;
  bool in_bins_, differentiated_, is_precise_, has_shapes_;
};

void check_weights(const Check& check, const SumCall& call) {
  // This loop has no branch. Only an exponent of all ones carries into the top bit.
  std::uint64_t carries = 0;
  for (const double weight : call.weights) {
    carries |= std::bit_cast<std::uint64_t>(std::fabs(weight)) + (std::uint64_t{1} << 52);
  }
  if (carries >> 63 == 0) {
    return;
  }
  const auto found =
      std::ranges::find_if_not(call.weights, [](double weight) { return std::isfinite(weight); });
  const auto at = static_cast<std::size_t>(found - call.weights.begin());
  const std::size_t layers = call.lines.layers;
  const std::size_t points = call.weights.size() / layers;
  const Place place = call.order == LayerOrder::outermost ? Place{at / points, at % points}
                                                          : Place{at % layers, at / layers};
  check.finite(
      element(call.by_layer ? element("weights", place.layer) : "weights", place.index).c_str(),
      *found);
}

} // namespace

void check_values(const Check& check, const SumCall& call, const Grid* grid,
                  const SumOptions& options, Problem& problem, Progress progress) {
  // A task takes this many lines, counting each layer's.
  constexpr std::size_t task_size = std::size_t{1} << 17;
  const std::size_t layers = call.lines.layers;
  const std::size_t count = layers == 0 ? 0 : problem.lines.count;
  const std::size_t step = task_size / std::max<std::size_t>(layers, 1) + 1;
  const std::size_t tasks = (count + step - 1) / step;
  const ColumnChecks checks(check, call, grid, options, problem);
  std::atomic<std::size_t> first = SIZE_MAX;
  std::atomic<unsigned> kinds = 0;
  run_tasks(tasks, thread_count(options.threads, costs::check * double(count) * double(layers)),
            progress, [&](std::size_t task, std::size_t) {
              unsigned own_kinds = 0;
              const std::size_t own =
                  checks.first_fault({task * step, std::min((task + 1) * step, count)}, own_kinds);
              for (std::size_t seen = first;
                   own < seen && !first.compare_exchange_weak(seen, own);) {
              }
              kinds |= own_kinds;
              progress.one_of(tasks).advance(1);
            });
  if (count > 0 && first != SIZE_MAX && progress.running()) {
    checks.refuse_line({first / count, first % count});
  }
  check_weights(check, call);

  if (problem.direction == Direction::value) {
    problem.kinds = LineKinds(kinds);
  } else {
    problem.dispersive = LineKinds(kinds).has(LineKind::mixing) ||
                         !problem.steps.back().is_always(0) || problem.gradients.back() != nullptr;
    problem.lines.threshold = {};
  }
}

} // namespace simdvoigt
