// A floating-point type with 64 bits of precision and a range far beyond a double's, for platforms
// whose long double is a double.
#pragma once

#include <bit>
#include <cmath>
#include <compare>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace simdvoigt::test {

class Extended {
public:
  constexpr Extended() = default;
  template <class Number>
  requires std::is_arithmetic_v<Number>
  constexpr Extended(Number number) : sign_(static_cast<double>(number)) {
    const auto bits = std::bit_cast<std::uint64_t>(sign_);
    const int field = static_cast<int>(bits >> 52) & 0x7ff;
    if (field != 0x7ff && bits << 1 != 0) {
      const std::uint64_t leading = field > 0 ? 1ULL << 52 : 0;
      *this = rounded(bits >> 63 != 0 ? -1 : 1, (bits << 12 >> 12) | leading,
                      (field > 0 ? field : 1) - 1075);
    }
  }

  explicit operator double() const {
    return regular() ? sign_ * std::ldexp(static_cast<double>(digits_), exponent_) : sign_;
  }

  friend constexpr Extended operator-(Extended a) { return a.with_sign(-a.sign_); }

  friend constexpr Extended operator+(Extended a, Extended b) {
    if (!a.regular() || !b.regular()) {
      return a.sign_ == 0 ? b : b.sign_ == 0 ? a : Extended{a.sign_ + b.sign_};
    }
    const bool in_order = std::is_gteq(a.by_size(b));
    const Extended large = in_order ? a : b;
    const Extended small = in_order ? b : a;
    const int gap = large.exponent_ - small.exponent_;
    const Product head = Product{large.digits_} << 63;
    const Product tail = gap < 128 ? Product{small.digits_} << 63 >> gap : 0;
    return rounded(large.sign_, a.sign_ == b.sign_ ? head + tail : head - tail,
                   large.exponent_ - 63);
  }

  friend constexpr Extended operator*(Extended a, Extended b) {
    if (!a.regular() || !b.regular()) {
      return a.sign_ * b.sign_;
    }
    return rounded(a.sign_ * b.sign_, Product{a.digits_} * b.digits_, a.exponent_ + b.exponent_);
  }

  friend constexpr Extended operator/(Extended a, Extended b) {
    if (!a.regular() || !b.regular()) {
      return a.sign_ / b.sign_;
    }
    const Product above = Product{a.digits_} << 64;
    const Product quotient = above / b.digits_;
    const bool half = 2 * (above - quotient * b.digits_) >= b.digits_;
    return rounded(a.sign_ * b.sign_, 2 * quotient + (half ? 1 : 0),
                   a.exponent_ - b.exponent_ - 65);
  }

  friend constexpr Extended operator-(Extended a, Extended b) { return a + -b; }
  constexpr Extended& operator+=(Extended b) { return *this = *this + b; }
  constexpr Extended& operator-=(Extended b) { return *this = *this - b; }
  constexpr Extended& operator*=(Extended b) { return *this = *this * b; }

  friend constexpr std::partial_ordering operator<=>(Extended a, Extended b) {
    if (a.sign_ != b.sign_ || !a.regular()) {
      return a.sign_ <=> b.sign_;
    }
    return a.sign_ > 0 ? a.by_size(b) : b.by_size(a);
  }
  friend constexpr bool operator==(Extended a, Extended b) { return std::is_eq(a <=> b); }

  friend bool isnan(Extended a) { return std::isnan(a.sign_); }
  friend Extended fabs(Extended a) { return a.with_sign(std::fabs(a.sign_)); }
  friend Extended ldexp(Extended a, int power) {
    a.exponent_ += power;
    return a;
  }

  friend Extended sqrt(Extended a) {
    if (a.sign_ != 1) {
      return std::sqrt(a.sign_);
    }
    const int half = a.exponent_ / 2;
    const Extended guess =
        ldexp(Extended{std::sqrt(static_cast<double>(ldexp(a, -2 * half)))}, half);
    return ldexp(guess + a / guess, -1);
  }

  friend Extended exp(Extended a) {
    const auto rough = static_cast<double>(a);
    if (!(std::fabs(rough) < 1e6)) {
      return std::exp(rough);
    }
    const double doublings = std::round(rough / 0x1.62e42feep-1);
    const Extended rest = (a - doublings * 0x1.62e42feep-1) -
                          doublings * (Extended{0x1.a39ef35793c76p-33} + 0x1.cc01f97b57a08p-87);
    Extended sum = 1;
    for (int n = 17; n > 0; --n) {
      sum = 1 + sum * rest / n;
    }
    return ldexp(sum, static_cast<int>(doublings));
  }

  friend Extended sinh(Extended a) {
    return fabs(a) < 1 ? a * series(a * a, 1) : (exp(a) - exp(-a)) / 2;
  }

  // These two are for angles below 1e6.
  friend Extended sin(Extended a) {
    const Extended angle = principal(a);
    return angle * series(-angle * angle, 1);
  }
  friend Extended cos(Extended a) {
    const Extended angle = principal(a);
    return series(-angle * angle, 0);
  }

private:
  using Product = __uint128_t;

  static constexpr Extended rounded(double sign, Product size, int exponent) {
    Extended result;
    if (size == 0) {
      return result;
    }
    const auto high = static_cast<std::uint64_t>(size >> 64);
    const int zeros = high != 0 ? std::countl_zero(high)
                                : 64 + std::countl_zero(static_cast<std::uint64_t>(size));
    const Product nearest = ((size << zeros >> 63) + 1) >> 1;
    const auto carry = static_cast<int>(nearest >> 64);
    result.sign_ = sign;
    result.digits_ = static_cast<std::uint64_t>(nearest >> carry);
    result.exponent_ = exponent - zeros + 64 + carry;
    return result;
  }

  // Σ squareⁿ/(2n + odd)!
  static Extended series(Extended square, int odd) {
    Extended sum = 1;
    for (int n = 32 + odd; n > 1; n -= 2) {
      sum = 1 + sum * square / (n * (n - 1));
    }
    return sum;
  }

  static Extended principal(Extended angle) {
    const double turns = std::round(static_cast<double>(angle) / 0x1.921fb544p+2);
    return (angle - turns * 0x1.921fb544p+2) -
           turns * (Extended{0x1.0b4611a626331p-32} + 0x1.1701b839a2520p-86);
  }

  [[nodiscard]] constexpr bool regular() const { return digits_ != 0; }
  [[nodiscard]] constexpr Extended with_sign(double sign) const {
    Extended result = *this;
    result.sign_ = sign;
    return result;
  }
  [[nodiscard]] constexpr std::strong_ordering by_size(Extended b) const {
    return exponent_ != b.exponent_ ? exponent_ <=> b.exponent_ : digits_ <=> b.digits_;
  }

  // The value is sign_·digits_·2^exponent_. Zeros, infinities and NaN are held in sign_ alone.
  double sign_ = 0;
  std::uint64_t digits_ = 0;
  int exponent_ = 0;
};

} // namespace simdvoigt::test
