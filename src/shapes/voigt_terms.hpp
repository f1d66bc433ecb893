// The chain rule between a Voigt line's fields and the Terms of kernels/lines/groups.hpp.
//
// The line is Re a·F(ν - center + i·lorentz_hwhm), where a = strength·(1 - i·mixing). F obeys the
// heat equation in the Gaussian's variance σ² = doppler_hwhm²/(2 ln 2), so ∂F/∂σ = σ·F″.
#pragma once

#include "src/backends/sum_kernels.hpp"
#include "src/shapes/hartmann_tran.hpp"

namespace simdvoigt {

// The fields that a sum has derivatives in: a line's own, a step in them, or a gradient.
struct VoigtFields {
  static constexpr int count = 5;
  double center, strength, doppler_hwhm, lorentz_hwhm, mixing;

  [[nodiscard]] Line line() const { return {center, strength, doppler_hwhm, lorentz_hwhm}; }

  // As they are among a grid's positions, which are the host's times `direction`, and back.
  [[nodiscard]] VoigtFields mirrored(double direction) const {
    return {direction * center, strength, doppler_hwhm, lorentz_hwhm, direction * mixing};
  }

  [[nodiscard]] double dot(const VoigtFields& other) const {
    return center * other.center + strength * other.strength + doppler_hwhm * other.doppler_hwhm +
           lorentz_hwhm * other.lorentz_hwhm + mixing * other.mixing;
  }
  [[nodiscard]] VoigtFields less(double factor, const VoigtFields& other) const {
    return {center - factor * other.center, strength - factor * other.strength,
            doppler_hwhm - factor * other.doppler_hwhm, lorentz_hwhm - factor * other.lorentz_hwhm,
            mixing - factor * other.mixing};
  }
};

inline Terms terms_of_value(const VoigtFields& line) {
  return {{line.strength}, {-line.strength * line.mixing}};
}

// 1/L, and σ·(∂σ/∂doppler_hwhm)/L, where L is the sum of the half-widths.
struct WidthFactors {
  explicit WidthFactors(const VoigtFields& line)
      : per_length(1 / (line.doppler_hwhm + line.lorentz_hwhm)),
        spread(line.doppler_hwhm * per_length * (0.5 / std::numbers::ln2)) {}
  double per_length, spread;
};

inline Terms terms_of_step(const VoigtFields& line, const VoigtFields& step) {
  const auto [per_length, spread] = WidthFactors(line);
  const double re = line.strength;
  const double im = -line.strength * line.mixing;
  const double along = -step.center * per_length;
  const double up = step.lorentz_hwhm * per_length;
  const double wider = step.doppler_hwhm * per_length * spread;
  return {{step.strength, re * along - im * up, re * wider},
          {-step.strength * line.mixing - re * step.mixing, re * up + im * along, im * wider}};
}

// Its transpose.
inline VoigtFields gradient_of_terms(const VoigtFields& line, const Terms& sums) {
  const auto [per_length, spread] = WidthFactors(line);
  const auto profile = [&](int k) { return sums.re[k] + line.mixing * sums.im[k]; };
  const double factor = line.strength * per_length;
  return {-factor * profile(1), profile(0), factor * spread * profile(2),
          -factor * (sums.im[1] - line.mixing * sums.re[1]), line.strength * sums.im[0]};
}

// The kernels differentiate in x, which multiplies term k by (L/unit)ᵏ in either direction.
inline Terms rescaled(Terms terms, const Line& line, const ScaledLine& own) {
  const double ratio = (line.doppler_hwhm + line.lorentz_hwhm) * own.per_unit;
  for (double* const part : {terms.re, terms.im}) {
    part[1] *= ratio;
    part[2] *= ratio * ratio;
  }
  return terms;
}

inline ScaledLine scaled_to_unit_area(const Line& line) {
  return scaled({line.center, 1, line.doppler_hwhm, line.lorentz_hwhm});
}

// A line's pedestal is the straight line through its two ends, as a function of ν - center.
class VoigtPedestal {
public:
  // The line is in range. Within 1e-8 of its width it is straight to rounding, so any narrower
  // window has that one's pedestal, whose slope can still be divided out.
  VoigtPedestal(const VoigtFields& line, double cutoff)
      : line_(line), cutoff_(std::max(cutoff, 1e-8 * larger_width(line.line()))) {}

  [[nodiscard]] Ramp value() const {
    if (is_nothing()) {
      return {};
    }
    const ScaledLine own = scaled(line_.line());
    double w[2];
    backend().precise.faddeeva_point(cutoff_ * own.per_unit, own.y, w);
    return {own.scale * w[0], own.scale * w[1] * line_.mixing * (1 / cutoff_)};
  }

  struct Gradients {
    VoigtFields height, slope;
  };

  // The cutoff does not move with the widths.
  [[nodiscard]] Gradients gradients() const {
    if (is_nothing()) {
      return {};
    }
    double offsets[1 + padding];
    std::fill_n(offsets, 1 + padding, cutoff_);
    static constexpr double weights[1 + padding] = {1};
    const Line centered{0, 1, line_.doppler_hwhm, line_.lorentz_hwhm};
    const ScaledLine own = scaled(centered);
    const Terms end = rescaled(backend().sums->derivatives[1].weigh(own, true, offsets, 1, weights),
                               centered, own);
    // The real part of F and of F″ is even in ν - center, and so is the imaginary part of F′.
    const double odd = 1 / cutoff_;
    Gradients result{
        gradient_of_terms(line_, {{end.re[0], 0, end.re[2]}, {0, end.im[1], 0}}),
        gradient_of_terms(line_, {{0, end.re[1] * odd, 0}, {end.im[0] * odd, 0, end.im[2] * odd}})};
    result.height.center = -line_.strength * result.slope.strength;
    result.slope.center = 0;
    return result;
  }

private:
  // That far out a line is nothing, beside its value at any point of the grid.
  [[nodiscard]] bool is_nothing() const {
    return cutoff_ > 100 * largest_distance * larger_width(line_.line());
  }

  VoigtFields line_;
  double cutoff_;
};

} // namespace simdvoigt
