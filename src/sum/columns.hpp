// Lists of lines, read where they lie.
#pragma once

#include <simdvoigt/hartmann_tran.hpp>

#include <array>
#include <cstddef>

namespace simdvoigt {

// One field of the lines. The strides count elements, and may be zero or negative.
struct ColumnView {
  static constexpr double zero = 0;

  const void* data = &zero; // of the first line in the first layer
  std::ptrdiff_t line_stride = 0, layer_stride = 0;
  bool holds_floats = false;

  [[nodiscard]] std::ptrdiff_t offset(std::size_t line, std::size_t layer = 0) const {
    return static_cast<std::ptrdiff_t>(line) * line_stride +
           static_cast<std::ptrdiff_t>(layer) * layer_stride;
  }
  [[nodiscard]] const char* address(std::ptrdiff_t offset) const {
    return static_cast<const char*>(data) + offset * (holds_floats ? 4 : 8);
  }
  [[nodiscard]] double at(std::ptrdiff_t offset) const {
    if (holds_floats) [[unlikely]] {
      return static_cast<const float*>(data)[offset];
    }
    return static_cast<const double*>(data)[offset];
  }

  // Of a line in the first layer.
  double operator[](std::size_t line) const { return at(offset(line)); }

  [[nodiscard]] bool is_constant() const { return line_stride == 0 && layer_stride == 0; }
  [[nodiscard]] bool is_always(double value) const { return is_constant() && at(0) == value; }

  // GCC drops a call of a function that only prefetches, unless it is inlined first.
  [[gnu::always_inline]] void prefetch(std::size_t line) const {
    __builtin_prefetch(address(offset(line)));
  }

  [[nodiscard]] ColumnView layer(std::size_t index) const {
    return {address(offset(0, index)), line_stride, layer_stride, holds_floats};
  }
};

struct LineColumns {
  std::size_t count = 0; // of lines in each layer
  ColumnView center, strength, doppler_hwhm, lorentz_hwhm;
  ColumnView mixing, gamma2, delta2, narrowing, narrowing_shift;
  ColumnView cutoff, threshold;

  // A line of the first layer.
  Line operator[](std::size_t i) const {
    return {center[i], strength[i], doppler_hwhm[i], lorentz_hwhm[i]};
  }
  [[nodiscard]] HtLine whole(std::size_t i) const {
    return {center[i], strength[i],  doppler_hwhm[i],    lorentz_hwhm[i], gamma2[i],
            delta2[i], narrowing[i], narrowing_shift[i], mixing[i]};
  }

  [[gnu::always_inline]] void prefetch(std::size_t line) const {
    center.prefetch(line);
    strength.prefetch(line);
    doppler_hwhm.prefetch(line);
    lorentz_hwhm.prefetch(line);
  }

  // Calls use(read), where read(line, layer) gives a Line. Doubles get a reader without branches.
  void with_reader(auto use) const {
    const auto reader = [four = std::array{center, strength, doppler_hwhm, lorentz_hwhm}](auto at) {
      return [four, at](std::size_t line, std::size_t layer = 0) {
        const auto field = [&](int k) { return at(four[k], four[k].offset(line, layer)); };
        return Line{field(0), field(1), field(2), field(3)};
      };
    };
    if (center.holds_floats || strength.holds_floats || doppler_hwhm.holds_floats ||
        lorentz_hwhm.holds_floats) {
      use(reader([](const ColumnView& column, std::ptrdiff_t i) { return column.at(i); }));
    } else {
      use(reader([](const ColumnView& column, std::ptrdiff_t i) {
        return static_cast<const double*>(column.data)[i];
      }));
    }
  }

  // The same lines, starting from another layer.
  [[nodiscard]] LineColumns layer(std::size_t index) const {
    LineColumns own = *this;
    for (ColumnView* const column :
         {&own.center, &own.strength, &own.doppler_hwhm, &own.lorentz_hwhm, &own.mixing,
          &own.gamma2, &own.delta2, &own.narrowing, &own.narrowing_shift, &own.cutoff,
          &own.threshold}) {
      *column = column->layer(index);
    }
    return own;
  }
};

// Some of a layer's lines, in some order.
struct Selection {
  std::size_t count;
  const std::size_t* indices = nullptr; // null for the first `count`, as they come

  std::size_t operator[](std::size_t i) const { return indices == nullptr ? i : indices[i]; }

  // A long list is not in the cache, and the lines of one that had to be sorted lie all over it.
  [[gnu::always_inline]] void prefetch_after(std::size_t i, const LineColumns& columns) const {
    constexpr std::size_t ahead = 48;
    if (i + ahead < count) {
      columns.prefetch((*this)[i + ahead]);
    }
  }
};

} // namespace simdvoigt
