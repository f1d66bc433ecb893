// Short windows, with a layer in each lane. Neighbouring layers have much the same x and y, so the
// lanes of a vector seldom need different regions, and one search of the grid serves them all.
#pragma once

#include "kernels/lines/layer_block.hpp"
#include "kernels/lines/layer_core.hpp"
#include "kernels/lines/lines_in_lanes.hpp"
#include "kernels/lines/threshold.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET {

using VoigtAtVaryingY = void (*)(const double* x, const double* y, std::size_t count, double* out);

inline void scale_line_in_layers(LineInLayers& line, const WindowRule& rule) {
  using V = OneBatch;
  V low(HUGE_VAL);
  V high(-HUGE_VAL);
  for (std::size_t i = 0; i < block_layers; i += width<V>) {
    const V center = load<V>(line.center + i);
    const V strength = load<V>(line.strength + i);
    const V doppler = load<V>(line.doppler_hwhm + i);
    const V lorentz = load<V>(line.lorentz_hwhm + i);
    const V larger = max(doppler, lorentz);
    const V farthest = max(abs(center), V(rule.farthest_point));
    line.ordinary =
        all(both(both(max(farthest * V(1 / largest_distance), V(ordinary_widths.low)) <= larger,
                      larger <= V(ordinary_widths.high)),
                 abs(strength) <= V(largest_ordinary_strength)));
    if (!line.ordinary) {
      return;
    }
    const V unit = max(doppler * V(1 / sqrt_ln2), lorentz * V(1 / largest_y));
    const V per_unit = V(sqrt_ln2) / max(doppler, lorentz * V(sqrt_ln2 / largest_y));
    const V y = lorentz * per_unit;
    const V scale = strength * per_unit * V(std::numbers::inv_sqrtpi);
    const V cutoff = max(larger * V(rule.halfwidths), load<V>(line.own_cutoff + i));
    // The distance to a point at the very cutoff may have been rounded down.
    V reach = min(cutoff, V(largest_distance * largest_distance)) * V(1 + 0x1p-50);
    reach = select(V(0.0) < lorentz, reach, min(reach, doppler * V(gaussian_halfwidths)));
    const V threshold = min(load<V>(line.threshold + i), V(largest_threshold));
    if (const auto has_one = V(0.0) < threshold; any(has_one)) {
      const V x = x_at_threshold(y, abs(scale), select(has_one, threshold, V(1.0)));
      reach = select(has_one, min(reach, x * unit), reach);
    }
    low = min(low, select(reach < V(0.0), low, center - reach));
    high = max(high, select(reach < V(0.0), high, center + reach));
    store(line.per_unit + i, per_unit);
    store(line.y + i, y);
    store(line.scale + i, scale);
    store(line.cutoff + i, cutoff);
  }
  line.span = {Extremes(low).interval().low, Extremes(high).interval().high};
}

[[gnu::flatten]] inline void scale_layers(LineInLayers* lines, std::size_t count,
                                          const WindowRule& rule) {
  for (std::size_t k = 0; k < count; ++k) {
    scale_line_in_layers(lines[k], rule);
  }
}

// A table with a row for each point of some windows, and one for each pedestal, which one call of
// the kernel evaluates.
class LayerRows {
  using V = LanesUpTo<double, block_layers>;

public:
  static constexpr std::size_t capacity = 3 * longest_layer_window * block_layers;

  LayerRows(const double* grid, bool subtract_pedestal)
      : grid_(grid), subtract_pedestal_(subtract_pedestal) {}

  // Adds a window at once if it lies within the core, and returns whether it did.
  [[nodiscard]] bool add_in_core(const LayerWindow& window, const LayerOutput out) const {
    if constexpr (width<V> == block_layers) {
      const LineInLayers& line = *window.line;
      const auto distance = [&](std::size_t point) {
        return abs(V(grid_[point]) - load<V>(line.center));
      };
      const V per_unit = load<V>(line.per_unit);
      const V farthest = max(distance(window.begin), distance(window.end - 1));
      if (!out.is_precise && !subtract_pedestal_ &&
          LayerCore<V>::holds(farthest * per_unit, load<V>(line.y))) {
        const LayerCore<V> core(line.y);
        for (std::size_t point = window.begin; point < window.end; ++point) {
          const V value = core(distance(point) * per_unit) * load<V>(line.scale);
          double added[block_layers];
          store(added, or_zero(distance(point) <= load<V>(line.cutoff), value));
          add_row(added, out, out.data + point * out.point_stride);
        }
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool has_room_for(const LayerWindow& window) const {
    return size_ + (window.end - window.begin + 1) * block_layers <= capacity;
  }

  void append(const LayerWindow& window) {
    const LineInLayers& line = *window.line;
    const auto append_row = [&](auto distance) {
      for (std::size_t i = 0; i < block_layers; i += width<V>, size_ += width<V>) {
        store(values_ + size_, distance(i) * load<V>(line.per_unit + i));
        store(y_ + size_, load<V>(line.y + i));
      }
    };
    if (subtract_pedestal_) {
      append_row([&](std::size_t i) {
        // A line is nothing there, beside its value at any point of the grid.
        constexpr double farthest_x = largest_distance * 1e40;
        return min(load<V>(line.cutoff + i), V(farthest_x) / load<V>(line.per_unit + i));
      });
    }
    for (std::size_t point = window.begin; point < window.end; ++point) {
      append_row([&](std::size_t i) { return V(grid_[point]) - load<V>(line.center + i); });
    }
  }

  // Adds the windows that were appended, and empties the table.
  void flush(const LayerWindow* windows, std::size_t count, VoigtAtVaryingY voigt,
             const LayerOutput out) {
    voigt(values_, y_, size_, values_);
    size_ = 0;
    static constexpr double none[block_layers] = {};
    const double* row = values_;
    for (std::size_t k = 0; k < count; ++k) {
      const LineInLayers& line = *windows[k].line;
      const double* const pedestal = subtract_pedestal_ ? row : none;
      row += subtract_pedestal_ ? block_layers : 0;
      for (std::size_t point = windows[k].begin; point < windows[k].end; ++point) {
        double added[block_layers];
        for (std::size_t i = 0; i < block_layers; i += width<V>) {
          const V distance = abs(V(grid_[point]) - load<V>(line.center + i));
          const V value = (load<V>(row + i) - load<V>(pedestal + i)) * load<V>(line.scale + i);
          store(added + i, select(distance <= load<V>(line.cutoff + i), value, V(0.0)));
        }
        add_row(added, out, out.data + point * out.point_stride);
        row += block_layers;
      }
    }
  }

private:
  static void add_row(const double* added, const LayerOutput& out, double* to) {
    if (out.layer_stride == 1 && out.layers == block_layers) {
      for (std::size_t i = 0; i < block_layers; i += width<V>) {
        store(to + i, load<V>(to + i) + load<V>(added + i));
      }
      return;
    }
    for (std::size_t layer = 0; layer < out.layers; ++layer) {
      to[layer * out.layer_stride] += added[layer];
    }
  }

  const double* grid_;
  bool subtract_pedestal_;
  std::size_t size_ = 0;
  double values_[capacity]; // x, and then V
  double y_[capacity];
};

// No window is longer than longest_layer_window.
[[gnu::flatten]] inline void add_layer_windows(const LayerWindow* windows, std::size_t count,
                                               const double* grid, bool subtract_pedestal,
                                               VoigtAtVaryingY voigt, const LayerOutput& out) {
  LayerRows rows(grid, subtract_pedestal);
  LayerWindow waiting[LayerRows::capacity / block_layers];
  std::size_t size = 0;
  for (std::size_t k = 0; k < count; ++k) {
    if (!rows.add_in_core(windows[k], out)) {
      if (!rows.has_room_for(windows[k])) {
        rows.flush(waiting, std::exchange(size, 0), voigt, out);
      }
      rows.append(windows[k]);
      waiting[size++] = windows[k];
    }
  }
  rows.flush(waiting, size, voigt, out);
}

} // namespace simdvoigt::SIMDVOIGT_TARGET
