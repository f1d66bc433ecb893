#include "src/api/table.hpp"

#include "src/api/sum_checks.hpp"

namespace simdvoigt {

class ColumnReader {
public:
  ColumnReader(const Check& check, const SumCall& call)
      : check_(check), call_(call), lines_(call.lines.lines), layers_(call.lines.layers) {
    // A negative count that was converted to size_t is too large.
    constexpr std::size_t most = PTRDIFF_MAX / sizeof(double);
    if (lines_ > most || layers_ > most / std::max<std::size_t>(lines_, 1)) {
      check.invalid("there cannot be " + std::to_string(lines_) + " lines in " +
                    std::to_string(layers_) + " layers");
    }
  }

  // Without a default, the column is required.
  [[nodiscard]] ColumnView read(const char* table, const char* field, const Column& column,
                                const double* fallback = &ColumnView::zero) const {
    if (column.type_ == Column::Type::absent) {
      if (fallback == nullptr && lines_ * layers_ > 0) {
        check_.invalid(name(table, field) + " is missing");
      }
      return {fallback == nullptr ? &ColumnView::zero : fallback};
    }
    if (column.type_ == Column::Type::number) {
      return {&column.number_};
    }
    const ColumnView view = with_strides(table, field, column);
    if (lines_ * layers_ == 0) {
      return {};
    }
    if (view.data == nullptr) {
      check_.invalid(name(table, field) + " is null");
    }
    const std::ptrdiff_t along = view.offset(lines_ - 1);
    const std::ptrdiff_t across = view.offset(0, layers_ - 1);
    const std::ptrdiff_t first =
        std::min<std::ptrdiff_t>(along, 0) + std::min<std::ptrdiff_t>(across, 0);
    check_clear_of_outputs(table,
                           std::span(view.address(first),
                                     view.address(first + std::abs(along) + std::abs(across) + 1)));
    return view;
  }

  void check_unused(const char* table, std::span<const Column> reserved) const {
    for (const Column& column : reserved) {
      if (column.type_ != Column::Type::absent) {
        check_.invalid(name(table, "reserved") + " holds a column that this version lacks");
      }
    }
  }

  [[nodiscard]] std::array<std::span<double>, VoigtFields::count> gradients() const {
    const LineGradients& all = call_.gradients;
    return {all.center, all.strength, all.doppler_hwhm, all.lorentz_hwhm, all.mixing};
  }

  void check_gradients() const {
    const auto all = gradients();
    for (int k = 0; k < VoigtFields::count; ++k) {
      if (!all[k].empty() && all[k].size() != lines_ * layers_) {
        refuse_size("gradients", differentiable_names[k], all[k].size(), "lines times layers",
                    lines_ * layers_);
      }
      for (int other = 0; other < k; ++other) {
        check_.apart(differentiable_names[other], all[other], differentiable_names[k], all[k]);
      }
    }
    check_clear_of_outputs("weights", call_.weights);
    for (const std::span<double> reserved : call_.gradients.reserved) {
      if (!reserved.empty()) {
        check_.invalid("gradients.reserved asks for a field that this version lacks");
      }
    }
  }

private:
  static std::string name(const char* table, const char* field) {
    return std::string(table) + "." + field;
  }

  [[noreturn]] void refuse_size(const char* table, const char* field, std::size_t size,
                                const char* measure, std::size_t wanted) const {
    check_.invalid("the size of " + name(table, field), static_cast<double>(size),
                   std::string("is not the number of ") + measure + ", " + std::to_string(wanted));
  }

  [[nodiscard]] ColumnView with_strides(const char* table, const char* field,
                                        const Column& column) const {
    const auto view = [&](std::ptrdiff_t line_stride, std::ptrdiff_t layer_stride) {
      return ColumnView{column.data_, lines_ > 1 ? line_stride : 0, layers_ > 1 ? layer_stride : 0,
                        column.type_ == Column::Type::floats};
    };
    const auto sized = [&](const char* measure, std::size_t size, std::size_t line_stride,
                           std::size_t layer_stride) {
      if (column.size_ != size) {
        refuse_size(table, field, column.size_, measure, size);
      }
      return view(static_cast<std::ptrdiff_t>(line_stride),
                  static_cast<std::ptrdiff_t>(layer_stride));
    };
    switch (column.layout_) {
    case Column::Layout::lines:
      return sized("lines", lines_, 1, 0);
    case Column::Layout::layers:
      return sized("layers", layers_, 0, 1);
    case Column::Layout::outermost:
      return sized("lines times layers", lines_ * layers_, 1, lines_);
    case Column::Layout::innermost:
      return sized("lines times layers", lines_ * layers_, layers_, 1);
    default:
      return view(column.line_stride_, column.layer_stride_);
    }
  }

  template <class T> void check_clear_of_outputs(const char* input, std::span<T> memory) const {
    if (call_.kind != SumKind::vjp) {
      check_.apart(input, memory, spectra_name(call_), call_.spectra);
      return;
    }
    for (const std::span<double> gradient : gradients()) {
      check_.apart(input, memory, "gradients", gradient);
    }
  }

  const Check& check_;
  const SumCall& call_;
  std::size_t lines_, layers_;
};

Problem read_problem(const Check& check, const SumCall& call, const SumOptions& options) {
  static constexpr double no_cutoff = HUGE_VAL;
  const ColumnReader reader(check, call);
  const LineTable& table = call.lines;
  // With half-widths alone, those are the wider window.
  const double* const cutoff = options.cutoff              ? &*options.cutoff
                               : options.cutoff_halfwidths ? &ColumnView::zero
                                                           : &no_cutoff;
  Problem problem{.windows = nullptr,
                  .direction = call.kind == SumKind::add   ? Direction::value
                               : call.kind == SumKind::jvp ? Direction::forward
                                                           : Direction::transposed,
                  .lines = {table.lines, reader.read("lines", "center", table.center, nullptr),
                            reader.read("lines", "strength", table.strength, nullptr),
                            reader.read("lines", "doppler_hwhm", table.doppler_hwhm, nullptr),
                            reader.read("lines", "lorentz_hwhm", table.lorentz_hwhm, nullptr),
                            reader.read("lines", "mixing", table.mixing),
                            reader.read("lines", "gamma2", table.gamma2),
                            reader.read("lines", "delta2", table.delta2),
                            reader.read("lines", "narrowing", table.narrowing),
                            reader.read("lines", "narrowing_shift", table.narrowing_shift),
                            reader.read("lines", "cutoff", table.cutoff, cutoff),
                            reader.read("lines", "threshold", table.threshold, &options.threshold)},
                  .kinds = {}};
  reader.check_unused("lines", table.reserved);
  if (call.kind == SumKind::vjp) {
    reader.check_gradients();
    problem.weights = call.weights.data();
    std::ranges::transform(
        reader.gradients(), problem.gradients.begin(),
        [](std::span<double> own) { return own.empty() ? nullptr : own.data(); });
    return problem;
  }
  problem.spectrum = call.spectra.data();
  if (call.kind == SumKind::jvp) {
    const LineSteps& steps = call.steps;
    const Column* const columns[] = {&steps.center, &steps.strength, &steps.doppler_hwhm,
                                     &steps.lorentz_hwhm, &steps.mixing};
    for (int k = 0; k < VoigtFields::count; ++k) {
      problem.steps[k] = reader.read("steps", differentiable_names[k], *columns[k]);
    }
    reader.check_unused("steps", steps.reserved);
  }
  return problem;
}

} // namespace simdvoigt
