// A list of lines that is read where it lies, as an array of structs or as four arrays.
#pragma once

#include <simdvoigt/lines.hpp>

#include <cstddef>

namespace simdvoigt {

// One field of the lines. The strides count doubles, and may be zero or negative.
struct Column {
  const double* data; // of the first line in the first layer
  std::ptrdiff_t line_stride;
  std::ptrdiff_t layer_stride = 0;

  double operator[](std::size_t line) const {
    return data[static_cast<std::ptrdiff_t>(line) * line_stride];
  }

  [[gnu::always_inline]] void prefetch(std::size_t line) const {
    __builtin_prefetch(data + static_cast<std::ptrdiff_t>(line) * line_stride);
  }

  [[nodiscard]] Column layer(std::size_t index) const {
    return {data + static_cast<std::ptrdiff_t>(index) * layer_stride, line_stride, layer_stride};
  }
};

struct LineColumns {
  Column center, strength, doppler_hwhm, lorentz_hwhm;
  std::size_t count; // of lines in each layer

  // A line of the first layer.
  Line operator[](std::size_t line) const {
    return {center[line], strength[line], doppler_hwhm[line], lorentz_hwhm[line]};
  }

  // GCC drops a call of a function that only prefetches, unless it is inlined first.
  [[gnu::always_inline]] void prefetch(std::size_t line) const {
    center.prefetch(line);
    strength.prefetch(line);
    doppler_hwhm.prefetch(line);
    lorentz_hwhm.prefetch(line);
  }

  // The same lines, starting from another layer.
  [[nodiscard]] LineColumns layer(std::size_t index) const {
    return {center.layer(index), strength.layer(index), doppler_hwhm.layer(index),
            lorentz_hwhm.layer(index), count};
  }
};

// Some of the first layer's lines, in some order.
struct Selection {
  LineColumns columns;
  const std::size_t* indices = nullptr; // null for all of them, as they come
  std::size_t count = columns.count;

  [[nodiscard]] std::size_t index(std::size_t i) const {
    return indices == nullptr ? i : indices[i];
  }
  Line operator[](std::size_t i) const { return columns[index(i)]; }

  // The lines of a list that had to be sorted lie all over the memory.
  [[gnu::always_inline]] void prefetch_after(std::size_t i) const {
    constexpr std::size_t ahead = 24;
    if (indices != nullptr && i + ahead < count) {
      columns.prefetch(indices[i + ahead]);
    }
  }
};

} // namespace simdvoigt
