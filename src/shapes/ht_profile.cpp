#include "src/shapes/ht_profile.hpp"

#include "kernels/lanes/scaling.hpp"

namespace simdvoigt {
namespace {

// The points of a block, which is long enough to hide a kernel's set-up.
constexpr std::size_t ht_block = 192;

// Whether every |offset| is below the limit. As a test of bits it vectorises, and raises no flag.
bool all_within(const double* offsets, std::size_t count, double limit) {
  std::uint64_t signs = ~std::uint64_t{0};
  for (std::size_t i = 0; i < count; ++i) {
    signs &=
        std::bit_cast<std::uint64_t>(std::fabs(offsets[i])) - std::bit_cast<std::uint64_t>(limit);
  }
  return signs >> 63 != 0;
}

// An ordinary line of the Voigt shape, from w.
void from_faddeeva(const HtLine& line, const double* grid, std::size_t count, double* out,
                   double* im) {
  const Kernels& standard = backend().standard;
  const ScaledLine voigt = scaled(voigt_part(line));
  const double mixing = line.mixing;
  // From here x might overflow.
  const double farthest = voigt.unit * 1e150;
  for (std::size_t start = 0; start < count; start += ht_block) {
    const std::size_t size = std::min(ht_block, count - start);
    double x[ht_block];
    double absorption[ht_block];
    double dispersion[ht_block];
    for (std::size_t i = 0; i < size; ++i) {
      x[i] = grid[start + i] - voigt.center;
    }
    const auto evaluate = [&](std::size_t first, std::size_t end) {
      for (std::size_t i = first; i < end; ++i) {
        x[i] *= voigt.per_unit;
      }
      standard.faddeeva(x + first, end - first, voigt.y, absorption + first, dispersion + first);
      for (std::size_t i = first; i < end; ++i) {
        absorption[i] *= voigt.scale;
        dispersion[i] *= voigt.scale;
      }
    };
    if (all_within(x, size, farthest)) {
      evaluate(0, size);
    } else {
      for (std::size_t i = 0; i < size; ++i) {
        if (all_within(x + i, 1, farthest)) {
          evaluate(i, i + 1);
        } else {
          standard.profile(grid + start + i, 1, voigt, false, absorption + i);
          dispersion[i] = line.strength * std::numbers::inv_pi / x[i];
        }
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      out[start + i] = absorption[i] + mixing * dispersion[i];
    }
    if (im != nullptr) {
      std::copy_n(dispersion, size, im + start);
    }
  }
}

// A line that is not ordinary, with the exponents kept apart from the digits.
void from_normalised(const HtLine& line, const double* grid, std::size_t count, double* out,
                     double* im) {
  const int exponent = std::ilogb(largest_width(line));
  const auto in_units = [&](double value) { return times_power_of_two(value, -exponent); };
  const ScaledHtLine unit_line = scaled_ht(
      HtLine{0, 1, in_units(line.doppler_hwhm), in_units(line.lorentz_hwhm), in_units(line.gamma2),
             in_units(line.delta2), in_units(line.narrowing), in_units(line.narrowing_shift)});
  const auto x_at = [&](double point) {
    if (exponent > 0 || !std::isfinite(point)) {
      return in_units(point) - (std::isfinite(point) ? in_units(line.center) : 0);
    }
    return in_units(distance_between(point, line.center)) * (point < line.center ? -1 : 1);
  };
  int strength_exponent = 0;
  const double strength = std::frexp(line.strength, &strength_exponent);
  const int mixing_exponent = std::fabs(line.mixing) > 1 ? std::ilogb(line.mixing) / 2 : 0;
  const double mixing = std::ldexp(line.mixing, -mixing_exponent);
  const bool is_voigt = has_voigt_shape(line) && line.mixing == 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double point = grid[i];
    const double x = x_at(point);
    double i_re = 0;
    double i_im = 0;
    backend().hartmann_tran->evaluate(unit_line, &x, 1, false, &i_re, &i_im);
    const double digits = strength * (std::ldexp(i_re, -mixing_exponent) + mixing * i_im);
    if (is_voigt) {
      voigt_profile(voigt_part(line), &point, 1, out + i, backend().standard);
    } else {
      out[i] = times_power_of_two(digits, strength_exponent + mixing_exponent - exponent);
    }
    if (im != nullptr) {
      im[i] = times_power_of_two(strength * i_im, strength_exponent - exponent);
    }
  }
}

} // namespace

void ht_profile(const HtLine& line, const double* grid, std::size_t count, double* out,
                double* im) {
  if (has_voigt_shape(line) && line.mixing == 0 && im == nullptr) {
    voigt_profile(voigt_part(line), grid, count, out, backend().standard);
  } else if (!is_ordinary_ht(line)) {
    from_normalised(line, grid, count, out, im);
  } else if (has_voigt_shape(line)) {
    from_faddeeva(line, grid, count, out, im);
  } else {
    backend().hartmann_tran->evaluate(scaled_ht(line), grid, count, false, out, im);
  }
}

void add_within_radius(const ScaledHtLine& line, const double* grid, std::size_t count,
                       double* out) {
  const HtKernels& kernels = *backend().hartmann_tran;
  if (is_broad(line)) {
    kernels.add_broad(line, grid, count, out);
  } else {
    kernels.evaluate(with_wide_core(line), grid, count, true, out, nullptr);
  }
}

void set_pedestal(ScaledHtLine& line, double cutoff) {
  ScaledHtLine centered = line;
  centered.center = 0;
  double ends[] = {-cutoff, cutoff};
  backend().hartmann_tran->evaluate(centered, ends, 2, false, ends, nullptr);
  line.pedestal = (ends[0] + ends[1]) / 2;
  // Over a window this much narrower than the line, the slope is rounding and might overflow.
  line.pedestal_slope = cutoff > line.unit * 1e-20 ? (ends[1] - ends[0]) / 2 / cutoff : 0;
}

} // namespace simdvoigt
