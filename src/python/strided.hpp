// From the strided operands of a NumPy inner loop to the spans that the library takes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>

namespace simdvoigt::python {

// Operands that need a copy go through the stack this many elements at a time.
inline constexpr std::size_t block_size = 512;

// An input with a value for each point, or with a single one for them all.
template <class T> struct Parameter {
  std::span<const T> values;

  [[nodiscard]] bool is_scalar() const { return values.size() == 1; }
  T operator[](std::size_t i) const { return values[is_scalar() ? 0 : i]; }

  // Whether `size` values from i on all have the bits of the one before them.
  [[nodiscard]] bool repeats(std::size_t i, std::size_t size) const {
    return is_scalar() || std::memcmp(&values[i - 1], &values[i], size * sizeof(T)) == 0;
  }
};

// The end of the run of points, from `begin`, over which no parameter changes. NumPy's buffers
// turn a broadcast parameter into long runs, so those are crossed in leaps.
template <class... T>
std::size_t end_of_run(std::size_t begin, std::size_t count, Parameter<T>... parameters) {
  if ((parameters.is_scalar() && ...)) {
    return count;
  }
  std::size_t end = begin + 1;
  const auto advance = [&](std::size_t size) {
    const bool same = count - end >= size && (parameters.repeats(end, size) && ...);
    end += same ? size : 0;
    return same;
  };
  if (advance(1)) {
    constexpr std::size_t leap = 64;
    while (advance(leap)) {
    }
    while (advance(1)) {
    }
  }
  return end;
}

// An array of Stored, seen as contiguous blocks of T.
template <class Stored, class T> class Operand {
public:
  void attach(char* data, std::ptrdiff_t stride) {
    data_ = data;
    stride_ = stride;
    direct_ = std::is_same_v<Stored, T> && stride == sizeof(T);
  }

  [[nodiscard]] bool is_direct() const { return direct_; }
  [[nodiscard]] bool is_scalar() const { return stride_ == 0; }

  // Whether each element is the previous one of `out`, as in ufunc.reduce and ufunc.accumulate.
  [[nodiscard]] bool follows(const Operand& out) const {
    return stride_ == out.stride_ && address() + stride_ == out.address();
  }

  // NumPy lets an input run ahead of an output in the same memory, which the library refuses.
  void keep_clear_of(const Operand& out, std::size_t count) {
    const std::uintptr_t ahead = address() - out.address();
    direct_ = direct_ && (ahead == 0 || ahead >= count * sizeof(T));
  }

  std::span<T> block(std::size_t start, std::size_t size) {
    return {reinterpret_cast<T*>(direct_ ? at(start) : buffer_), size};
  }

  std::span<const T> read(std::size_t start, std::size_t size) {
    const std::span<T> values = block(start, size);
    if (!direct_) {
      for (std::size_t i = 0; i < size; ++i) {
        values[i] = static_cast<T>(*reinterpret_cast<const Stored*>(at(start + i)));
      }
    }
    return values;
  }

  void write(std::size_t start, std::size_t size) {
    const std::span<const T> values = block(start, size);
    if (!direct_) {
      for (std::size_t i = 0; i < size; ++i) {
        *reinterpret_cast<Stored*>(at(start + i)) = static_cast<Stored>(values[i]);
      }
    }
  }

private:
  [[nodiscard]] std::uintptr_t address() const { return reinterpret_cast<std::uintptr_t>(data_); }
  [[nodiscard]] char* at(std::size_t i) const {
    return data_ + static_cast<std::ptrdiff_t>(i) * stride_;
  }

  // Bytes, since an array of std::complex would be zeroed on every call.
  alignas(64) char buffer_[block_size * sizeof(T)];
  char* data_;
  std::ptrdiff_t stride_;
  bool direct_;
};

// Calls function(x, parameters, outputs) on consecutive blocks; on one, where nothing needs a copy.
// The operands are x, then the parameters, then the outputs. An output may be an input itself.
template <class Stored, class T, std::size_t parameter_count, std::size_t output_count>
void for_each_block(char** data, std::size_t count, const std::ptrdiff_t* strides, auto function) {
  constexpr std::size_t input_count = 1 + parameter_count;
  Operand<Stored, T> operands[input_count + output_count];
  for (std::size_t k = 0; k < std::size(operands); ++k) {
    operands[k].attach(data[k], strides[k]);
  }
  const auto inputs = std::span(operands).first(input_count);
  const auto outputs = std::span(operands).last(output_count);

  std::size_t step = count;
  for (auto& input : inputs) {
    for (const auto& output : outputs) {
      input.keep_clear_of(output, count);
      step = input.follows(output) ? 1 : step;
    }
  }
  for (std::size_t k = 0; k < std::size(operands); ++k) {
    const bool is_parameter = k != 0 && k < input_count;
    if (!operands[k].is_direct() && !(is_parameter && operands[k].is_scalar())) {
      step = std::min(step, block_size);
    }
  }

  for (std::size_t start = 0; start < count; start += step) {
    const std::size_t size = std::min(step, count - start);
    std::array<Parameter<T>, parameter_count> parameters;
    for (std::size_t k = 1; k < input_count; ++k) {
      parameters[k - 1] = {inputs[k].read(start, inputs[k].is_scalar() ? 1 : size)};
    }
    std::array<std::span<T>, output_count> results;
    for (std::size_t k = 0; k < output_count; ++k) {
      results[k] = outputs[k].block(start, size);
    }
    function(inputs[0].read(start, size), parameters, results);
    for (auto& output : outputs) {
      output.write(start, size);
    }
  }
}

} // namespace simdvoigt::python
