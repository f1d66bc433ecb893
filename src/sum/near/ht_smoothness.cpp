#include "src/sum/near/ht_smoothness.hpp"

namespace simdvoigt {
namespace {

// The numbers in this file are envelopes of the errors against the true profile.
// tests/shapes/internal/ht_limits_test.cpp confirms them, with lines at the edge of each.

// How far from the centre the molecules' shifts carry the profile's features.
double shift_of(const ScaledHtLine& line) {
  return line.unit * (4 * std::fabs(line.delta2) + std::fabs(line.narrowing_shift));
}

// The half-width of a piece in the Gaussian's tail, over d. At the speed z the tail lies at
// z·d ± z²·delta2, so that one side is steeper than a Gaussian, and ends where it turns back.
double piece_in_tail(const ScaledHtLine& line) {
  constexpr double gaussian = 0.09; // limits::piece_in_tail over the z at which it underflows
  if (line.delta2 == 0) {
    return gaussian;
  }
  const double z = std::sqrt(ht_borders::gaussian_end(line.gamma0 / line.doppler));
  const double squeeze = 1 - 2 * z * std::fabs(line.delta2) / line.doppler;
  return std::min(gaussian, limits::piece_in_tail / z * squeeze);
}

// The half-width of a piece of a bin. The slowest molecules' Lorentzian always smooths the line.
// The Doppler width does too, as narrowing leaves it, unless the speeds' spread gives the profile
// an edge or a shifted narrowing gives it a resonance. Without a wing to hide it, the Gaussian's
// flank is steep.
double piece_of(const ScaledHtLine& line) {
  const double least = std::max(line.gamma0 - 1.5 * line.gamma2, 0.0);
  const double d = line.doppler;
  const double n = line.narrowing + std::fabs(line.narrowing_shift);
  const bool is_gaussian = d > 0 && line.gamma2 + std::fabs(line.delta2) <= d / 16 &&
                           std::fabs(line.narrowing_shift) <= std::max(line.gamma0, d / 16);
  double piece = 0;
  if (is_gaussian) {
    const double narrowed = d / (d + 2 * n) * d;
    piece = (least >= limits::piece_tail_y * d ? 0.5 : piece_in_tail(line)) * narrowed;
  }
  return line.unit * std::max(limits::panel_per_lorentz * least, piece);
}

// The distance beyond which the line is a plain wing, for any narrowing.
double core_of(const ScaledHtLine& line) {
  const double n = line.narrowing + std::fabs(line.narrowing_shift);
  return n <= most_narrowing_in_series * line.gamma0 ? spread_of(line) : line.far_wing;
}

// The offset nearest to the branch point. Without Γ₀ the profile ends there, like a square root.
double edge_of(const ScaledHtLine& line) {
  const double c2 = line.gamma2 * line.gamma2 + line.delta2 * line.delta2;
  const double turn = c2 > 0 ? line.doppler * line.doppler * line.delta2 / (4 * c2) : 0;
  return line.unit * (line.narrowing_shift - 1.5 * line.delta2 - turn);
}

class AdaptiveIntegral {
public:
  AdaptiveIntegral(ScaledHtLine line, Progress& progress)
      : line_(line), edge_(edge_of(line)), progress_(progress) {}

  // Of the profile less its pedestal, between two offsets. The first pieces are half the largest
  // width across the core, and grow with the distance beyond it. One ends at the edge, which the
  // nodes could otherwise miss.
  double operator()(double from, double to) {
    double total = 0;
    while (from < to && progress_.running()) {
      const double beyond = std::fabs(from) - 64 * line_.unit;
      const double end =
          std::min({from + std::max(line_.unit, beyond) / 2, from < edge_ ? edge_ : to, to});
      total += refined(from, end, rule(from, end), 0);
      from = end;
    }
    return total;
  }

  // Of the profile itself, and of the magnitude that its error is relative to.
  struct Sums {
    double value, magnitude;
  };
  Sums rule(double from, double to) {
    double at[gauss_count];
    double values[gauss_count];
    double dispersion[gauss_count];
    for (int k = 0; k < gauss_count; ++k) {
      at[k] = from + (to - from) / 2 * (1 + gauss_nodes[k]);
    }
    backend().hartmann_tran->evaluate(line_, at, gauss_count, false, values, dispersion);
    const double mixing = line_.re_weight != 0 ? line_.im_weight / line_.re_weight : 0;
    Sums mean{};
    for (int k = 0; k < gauss_count; ++k) {
      const double mixed = mixing * dispersion[k];
      mean.value += gauss_weights[k] * (values[k] - line_.pedestal - line_.pedestal_slope * at[k]);
      mean.magnitude += gauss_weights[k] * (std::fabs(values[k] - mixed) + std::fabs(mixed));
    }
    progress_.spend(std::size_t{16} * gauss_count);
    return mean;
  }

private:
  // The kernels' own jumps are below the tolerance, so only a true feature is followed down. The
  // count of splits bounds the time of a profile that is all rounding.
  double refined(double from, double to, const Sums& whole, int depth) {
    constexpr double tolerance = 2e-7;
    constexpr int deepest = 48;
    const double middle = from + (to - from) / 2;
    const Sums left = rule(from, middle);
    const Sums right = rule(middle, to);
    const double mean = (left.value + right.value) / 2;
    splits_ = depth == 0 ? 0 : splits_ + 1;
    if (std::fabs(mean - whole.value) <=
            tolerance * (left.magnitude + right.magnitude) / 2 + 1e-300 ||
        depth == deepest || splits_ > 4096) {
      return mean * (to - from);
    }
    return refined(from, middle, left, depth + 1) + refined(middle, to, right, depth + 1);
  }

  ScaledHtLine line_;
  double edge_;
  Progress& progress_;
  int splits_ = 0;
};

} // namespace

bool suits_series(const HtLine& line, double farthest) {
  constexpr double most_ratio = 100;
  const double most_narrowing = most_narrowing_in_series * line.lorentz_hwhm;
  const double sharpest = std::max(line.doppler_hwhm, least_width(line));
  return line.lorentz_hwhm > 0 && line.narrowing <= most_narrowing &&
         std::fabs(line.narrowing_shift) <= most_narrowing && std::fabs(line.mixing) <= 1 &&
         std::max(line.lorentz_hwhm, std::fabs(line.delta2)) <= most_ratio * sharpest &&
         std::max(std::fabs(line.center), farthest) <= largest_distance * std::min(sharpest, 1.0);
}

Line envelope_of(const HtLine& line, double radius) {
  // A series about another centre converges more slowly, the more so where poles are shifted.
  const double distance = 1.4 * radius;
  // multipole_radius grows as y vanishes, which this line's need not.
  const double doppler_hwhm = distance * (sqrt_ln2 / std::sqrt(limits::radius_per_doppler2));
  return {line.center, line.strength, doppler_hwhm,
          std::max(least_width(line), doppler_hwhm / 100)};
}

Smoothness smoothness_of(const ScaledHtLine& line, double origin) {
  const double least = line.unit * std::max(line.gamma0 - 1.5 * line.gamma2, 0.0);
  const double shift = shift_of(line);
  const bool hides_core =
      least >= line.unit * line.doppler && least >= shift && line.narrowing <= line.gamma0;
  return {.origin = origin,
          .centers = {line.center - shift, line.center + shift},
          .core = hides_core ? 0 : core_of(line),
          .panel_half_width = limits::panel_per_lorentz * least,
          .piece_half_width = piece_of(line)};
}

Smoothness common_smoothness(const Smoothness& a, const Smoothness& b) {
  return {
      .origin = a.origin,
      .centers = {std::min(a.centers.low, b.centers.low), std::max(a.centers.high, b.centers.high)},
      .core = std::max(a.core, b.core),
      .panel_half_width = std::min(a.panel_half_width, b.panel_half_width),
      .piece_half_width = std::min(a.piece_half_width, b.piece_half_width)};
}

bool has_known_pieces(const ScaledHtLine& line) {
  constexpr double most_pieces = 1024;
  return core_of(line) + shift_of(line) <= most_pieces * piece_of(line);
}

void integrate_adaptively(Task& task, const ScaledHtLine& line, double center, double cutoff,
                          Range bins) {
  AdaptiveIntegral integral(line, task.progress);
  for (std::size_t bin = bins.begin; bin < bins.end && task.progress.running(); ++bin) {
    const double low = task.grid.position(bin) - center;
    const double high = task.grid.position(bin + 1) - center;
    // Far from the centre, both edges of a narrow bin may round to one offset.
    const double mean =
        low == high ? integral.rule(low, high).value
                    : integral(std::max(low, -cutoff), std::min(high, cutoff)) / (high - low);
    task.writer.add_to_points(bin, &mean, 1);
  }
}

} // namespace simdvoigt
