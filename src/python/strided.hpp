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

  [[nodiscard]] Parameter part(std::size_t i, std::size_t size) const {
    return {is_scalar() ? values : values.subspan(i, size)};
  }

  // `size` values from i on. A scalar is repeated in `copies`.
  const T* spread(std::size_t i, std::size_t size, T* copies) const {
    if (!is_scalar()) {
      return &values[i];
    }
    std::fill_n(copies, size, values[0]);
    return copies;
  }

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
  void attach(char* data, std::ptrdiff_t stride, std::size_t count) {
    data_ = data;
    stride_ = stride;
    direct_ = std::is_same_v<Stored, T> && (stride == sizeof(T) || count == 1);
    const auto first = reinterpret_cast<std::uintptr_t>(data);
    const auto last = reinterpret_cast<std::uintptr_t>(at(count - 1));
    low_ = std::min(first, last);
    high_ = std::max(first, last) + sizeof(Stored);
  }

  [[nodiscard]] bool is_direct() const { return direct_; }
  [[nodiscard]] bool is_scalar() const { return stride_ == 0; }
  void use_buffer() { direct_ = false; }

  // Whether the two span some of the same addresses, be it only by interleaving.
  [[nodiscard]] bool meets(const Operand& other) const {
    return low_ < other.high_ && other.low_ < high_;
  }

  [[nodiscard]] bool coincides(const Operand& other) const {
    return data_ == other.data_ && stride_ == other.stride_;
  }

  // Whether each element is the previous one of `out`, as in ufunc.reduce and ufunc.accumulate.
  [[nodiscard]] bool follows(const Operand& out) const {
    return stride_ == out.stride_ && low_ + stride_ == out.low_;
  }

  std::span<T> block(std::size_t start, std::size_t size) {
    return {reinterpret_cast<T*>(direct_ ? at(start) : buffer_), size};
  }

  std::span<const T> read(std::size_t start, std::size_t size) {
    const std::span<T> values = block(start, size);
    if (!direct_) {
      with_stride([&, from = at(start)](auto stride) {
        for (std::ptrdiff_t i = 0; i < std::ssize(values); ++i) {
          values[i] = static_cast<T>(*reinterpret_cast<const Stored*>(from + i * stride));
        }
      });
    }
    return values;
  }

  // Writes the elements from `begin` to `end` of the block at `start`.
  void write(std::size_t start, std::ptrdiff_t begin, std::ptrdiff_t end) {
    if (!direct_) {
      with_stride([&, to = at(start), values = reinterpret_cast<const T*>(buffer_)](auto stride) {
        for (std::ptrdiff_t i = begin; i < end; ++i) {
          *reinterpret_cast<Stored*>(to + i * stride) = static_cast<Stored>(values[i]);
        }
      });
    }
  }

private:
  [[nodiscard]] char* at(std::size_t i) const {
    return data_ + static_cast<std::ptrdiff_t>(i) * stride_;
  }

  // A constant stride lets the compiler convert between float and double in lanes.
  void with_stride(auto copy) const {
    if (stride_ == sizeof(Stored)) {
      copy(std::integral_constant<std::ptrdiff_t, sizeof(Stored)>());
    } else {
      copy(stride_);
    }
  }

  // Bytes, since an array of std::complex would be zeroed on every call.
  alignas(64) char buffer_[block_size * sizeof(T)];
  char* data_;
  std::ptrdiff_t stride_;
  std::uintptr_t low_, high_;
  bool direct_;
};

// The library takes an output that is an input itself, and no other overlap. NumPy allows more: an
// input that runs ahead of an output, one that follows it, and outputs that share memory in any
// way.
struct Overlaps {
  bool feedback = false;
  bool shared_outputs = false;
};

// Sends whatever the library would refuse through the buffers.
template <class Inputs, class Outputs> Overlaps separate(Inputs inputs, Outputs outputs) {
  Overlaps found;
  for (auto& output : outputs) {
    for (auto& input : inputs) {
      if (input.meets(output)) {
        found.feedback |= input.follows(output);
        if (!input.coincides(output)) {
          input.use_buffer();
        }
      }
    }
    for (const auto& other : outputs) {
      if (&other != &output && other.meets(output)) {
        found.shared_outputs = true;
        output.use_buffer();
      }
    }
  }
  return found;
}

// Calls function(x, parameters, outputs) on consecutive blocks; on one, where nothing needs a copy.
// The operands are x, then the parameters, then the outputs. Memory ends as a loop over single
// points would leave it, which is the rule of NumPy's own ufuncs.
template <class Stored, class T, std::size_t parameter_count, std::size_t output_count>
void for_each_block(char** data, std::size_t count, const std::ptrdiff_t* strides, auto function) {
  if (count == 0) {
    return;
  }
  constexpr std::size_t input_count = 1 + parameter_count;
  Operand<Stored, T> operands[input_count + output_count];
  for (std::size_t k = 0; k < std::size(operands); ++k) {
    operands[k].attach(data[k], strides[k], count);
  }
  const auto inputs = std::span(operands).template first<input_count>();
  const auto outputs = std::span(operands).template last<output_count>();
  const Overlaps overlaps = separate(inputs, outputs);

  std::size_t step = overlaps.feedback ? 1 : count;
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
    const std::ptrdiff_t end = std::ssize(results[0]);
    if (overlaps.shared_outputs) {
      for (std::ptrdiff_t i = 0; i < end; ++i) {
        std::ranges::for_each(outputs, [=](auto& output) { output.write(start, i, i + 1); });
      }
    } else {
      std::ranges::for_each(outputs, [=](auto& output) { output.write(start, 0, end); });
    }
  }
}

} // namespace simdvoigt::python
