// A plan for sums of lines on one grid, and for their derivatives. It reads a host's own columns.
#pragma once

#include <simdvoigt/export.h>
#include <simdvoigt/lines.hpp>

#ifdef SIMDVOIGT_CXX20

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

namespace simdvoigt {

/// A vector, an array or a span of doubles or of floats.
template <class Values>
concept RealArray = std::is_convertible_v<const Values&, std::span<const double>> ||
    std::is_convertible_v<const Values&, std::span<const float>>;

/// One field of all the lines in all the layers. It refers to the host's numbers without copying
/// them, so those must outlive the calls that are given it.
class Column {
public:
  enum class Type : std::int32_t { absent, number, doubles, floats };
  enum class Layout : std::int32_t { strided, lines, layers, outermost, innermost };

  /// The field's default.
  Column() = default;

  /// One number for every line in every layer.
  Column(double number) : type_(Type::number), number_(number) {}

  /// A number for each line, which holds in every layer.
  template <RealArray Values> Column(const Values& values) : Column(values, Layout::lines) {}

  /// A number for each layer, which holds for every line.
  template <RealArray Values> static Column each_layer(const Values& values) {
    return {values, Layout::layers};
  }

  /// A number for each line in each layer.
  template <RealArray Values>
  static Column by_layer(const Values& values, LayerOrder order = LayerOrder::outermost) {
    return {values, order == LayerOrder::outermost ? Layout::outermost : Layout::innermost};
  }

  /// Line i of layer k is data[i·line_stride + k·layer_stride]. A stride may be zero or negative.
  /// This is the one form whose size cannot be checked.
  template <class Real>
  requires std::is_same_v<Real, double> || std::is_same_v<Real, float>
  static Column strided(const Real* data, std::ptrdiff_t line_stride,
                        std::ptrdiff_t layer_stride = 0) {
    Column column;
    column.type_ = std::is_same_v<Real, double> ? Type::doubles : Type::floats;
    column.data_ = data;
    column.line_stride_ = line_stride;
    column.layer_stride_ = layer_stride;
    return column;
  }

private:
  friend class ColumnReader;

  template <class Values> Column(const Values& values, Layout layout) {
    constexpr bool doubles = std::is_convertible_v<const Values&, std::span<const double>>;
    const std::span<const std::conditional_t<doubles, double, float>> all = values;
    *this = strided(all.data(), 0);
    layout_ = layout;
    size_ = all.size();
  }

  Type type_ = Type::absent;
  Layout layout_ = Layout::strided;
  double number_ = 0;
  const void* data_ = nullptr;
  std::size_t size_ = 0;
  std::ptrdiff_t line_stride_ = 0, layer_stride_ = 0;
};

/// Lines by their fields, which have the meanings and the rules of Line's and HtLine's.
struct LineTable {
  std::size_t lines = 0; ///< In each layer.
  std::size_t layers = 1;
  Column center{}, strength{}, doppler_hwhm{}, lorentz_hwhm{};         ///< Required.
  Column mixing{}, gamma2{}, delta2{}, narrowing{}, narrowing_shift{}; ///< Zero by default.
  /// Each takes the place of the plan's option. An infinite cutoff is none. If the plan has
  /// cutoff_halfwidths, the wider window holds.
  Column cutoff{}, threshold{};
  Column reserved[5]{}; ///< Further columns take their place here. These must stay absent.
};

/// A step in each field of a table's lines. An absent field does not move.
struct LineSteps {
  Column center{}, strength{}, doppler_hwhm{}, lorentz_hwhm{}, mixing{};
  Column reserved[5]{};
};

/// Where the gradient in each field goes: a number for each line in each layer, or an empty span
/// for a field that is not wanted.
struct LineGradients {
  std::span<double> center{}, strength{}, doppler_hwhm{}, lorentz_hwhm{}, mixing{};
  std::span<double> reserved[5]{};
};

class SumPlan;

/// A plan copies and checks its grid once, and keeps its memory between calls. A call costs in
/// proportion to its lines and to the part of the grid that they reach, and its bits do not depend
/// on the calls before it. A plan serves one caller at a time, and refuses a second.
///
/// `spectra` and `weights` have size() numbers for each layer, and lie in `order`, as the gradients
/// do. The errors are those of add_lines, and nothing has been written when one is thrown.
class LineSum {
public:
  /// The sums of add_lines, add_ht_lines and add_lines_by_layer.
  SIMDVOIGT_EXPORT static LineSum at_points(std::span<const double> grid,
                                            const SumOptions& options = {});
  /// The means of add_lines_binned.
  SIMDVOIGT_EXPORT static LineSum in_bins(std::span<const double> edges,
                                          const SumOptions& options = {});

  /// The number of points or bins.
  [[nodiscard]] SIMDVOIGT_EXPORT std::size_t size() const;

  /// spectra += the sum of the lines.
  SIMDVOIGT_EXPORT void add(const LineTable& lines, std::span<double> spectra,
                            LayerOrder order = LayerOrder::outermost);

  // Derivatives leave the ends of the windows where they are, differentiate a pedestal with its
  // line, and use no threshold. Lines with speed dependence or narrowing throw
  // std::invalid_argument. docs/accuracy.md has the error bound.

  /// spectra += the change of that sum, to first order, for these steps in the lines' fields.
  SIMDVOIGT_EXPORT void add_jvp(const LineTable& lines, const LineSteps& steps,
                                std::span<double> spectra,
                                LayerOrder order = LayerOrder::outermost);

  /// Writes the gradient of Σ weights·spectra in each field that is wanted.
  SIMDVOIGT_EXPORT void vjp(const LineTable& lines, std::span<const double> weights,
                            const LineGradients& gradients,
                            LayerOrder order = LayerOrder::outermost);

private:
  struct Delete {
    void operator()(SumPlan* plan) const { destroy(plan); }
  };
  SIMDVOIGT_EXPORT static void destroy(SumPlan* plan) noexcept;
  explicit LineSum(SumPlan* plan) : plan_(plan) {}

  std::unique_ptr<SumPlan, Delete> plan_;
};

} // namespace simdvoigt

#endif
