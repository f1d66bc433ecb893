// Seeded numbers that are the same with every standard library, as <random>'s are not.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

namespace simdvoigt::test {

class Random {
public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // From 0 up to, but not including, 1. The generator is SplitMix64.
  double unit() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return static_cast<double>((bits ^ (bits >> 31)) >> 11) * 0x1p-53;
  }

  double uniform(double low, double high) { return low + (high - low) * unit(); }
  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(unit() * static_cast<double>(count));
  }
  bool one_in(std::size_t count) { return below(count) == 0; }
  double sign() { return one_in(2) ? -1 : 1; }

  // A positive number of type T whose exponent is any, the subnormal ones included.
  template <class T = double> double any_magnitude() {
    using Limits = std::numeric_limits<T>;
    constexpr int lowest = Limits::min_exponent - Limits::digits;
    const int exponent = lowest + static_cast<int>(below(Limits::max_exponent - lowest));
    return std::fmin(std::ldexp(uniform(1, 2), exponent), Limits::max());
  }

  const auto& among(const auto& choices) { return choices[below(choices.size())]; }

  void shuffle(auto& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

private:
  std::uint64_t state_;
};

} // namespace simdvoigt::test
