#include "src/sum/near/ht_smoothness.hpp"

namespace simdvoigt {
namespace {

// How far from the centre the molecules' shifts carry the profile's features.
double shift_of(const ScaledHtLine& line) {
  return line.unit * (4 * std::fabs(line.delta2) + std::fabs(line.narrowing_shift));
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
  const double narrowed = is_gaussian ? d / (d + 2 * n) * d : 0;
  return line.unit * std::max(0.78 * least, (least >= 0.01 * d ? 0.5 : 0.09) * narrowed);
}

// The distance beyond which the line is a plain wing, for any narrowing.
double core_of(const ScaledHtLine& line) {
  const double n = line.narrowing + std::fabs(line.narrowing_shift);
  return n <= most_narrowing_in_series * line.gamma0 ? spread_of(line) : line.far_wing;
}

class AdaptiveIntegral {
public:
  AdaptiveIntegral(ScaledHtLine line, Progress& progress) : line_(line), progress_(progress) {}

  // Of the profile less its pedestal, between two offsets. The first pieces are half the largest
  // width across the core, and grow with the distance beyond it.
  double operator()(double from, double to) {
    double total = 0;
    while (from < to && progress_.running()) {
      const double beyond = std::fabs(from) - 64 * line_.unit;
      const double end = std::min(from + std::max(line_.unit, beyond) / 2, to);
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
  Progress& progress_;
  int splits_ = 0;
};

} // namespace

Smoothness smoothness_of(const ScaledHtLine& line, double origin) {
  const double least = line.unit * std::max(line.gamma0 - 1.5 * line.gamma2, 0.0);
  const double shift = shift_of(line);
  const bool hides_core =
      least >= line.unit * line.doppler && least >= shift && line.narrowing <= line.gamma0;
  return {.origin = origin,
          .centers = {line.center - shift, line.center + shift},
          .core = hides_core ? 0 : core_of(line),
          .panel_half_width = 0.78 * least,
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
