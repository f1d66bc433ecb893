// The mask pass of the Hartmann–Tran profile. A run of vectors in the far wing, the outer wing or
// the core gets a loop of its own, and any other vector is blended. A point meets the same
// operations on every path.
#pragma once

#include "kernels/lines/hartmann_tran/far_field.hpp"
#include "kernels/lines/hartmann_tran/near_field.hpp"

namespace simdvoigt::SIMDVOIGT_TARGET::ht {

// Where a line's values go.
template <class V> class Output {
public:
  Output(const ScaledHtLine& line, std::size_t count, bool adds, double* out, double* im)
      : pedestal_(line.pedestal), slope_(line.pedestal_slope), count_(count), out_(out), im_(im),
        adds_(adds), is_positive_(line.im_weight == 0 && line.re_weight > 0) {}

  // Writes the vector that starts at point i. dispersion() gives strength·Im I.
  void put(std::size_t i, const V& offset, V profile, auto dispersion) const {
    if (adds_) {
      profile =
          load_up_to<V>(out_ + i, count_ - i) + (profile - fma(offset, V(slope_), V(pedestal_)));
    } else {
      if (is_positive_) {
        // Where its terms underflow, Re I might come out below zero.
        profile = select(profile < V(0.0), V(0.0), profile);
      }
      if (im_ != nullptr) [[unlikely]] {
        store_up_to(im_ + i, dispersion(), count_ - i);
      }
    }
    store_up_to(out_ + i, profile, count_ - i);
  }

private:
  double pedestal_, slope_;
  std::size_t count_;
  double *out_, *im_;
  bool adds_, is_positive_;
};

class Pass {
  using V = Lanes<double>;
  using Choice = decltype(V(0.0) < V(0.0));

public:
  // The arguments are those of HtKernels::evaluate.
  Pass(const ScaledHtLine& line, const double* grid, std::size_t count, bool adds, double* out,
       double* im)
      : line_(line), grid_(grid), count_(count), output_(line, count, adds, out, im), near_(line_) {
  }

  [[gnu::flatten]] void run() {
    for (std::size_t i = 0; i < count_;) {
      const V offset = offset_at(i);
      if (!any(is_near(offset))) {
        i = far_wing_run(i);
      } else if (is_plain_core(offset)) {
        i = core_run(i);
      } else if (is_outer_wing(offset)) {
        i = outer_wing_run(i);
      } else {
        blended(i);
        i += width<V>;
      }
    }
  }

private:
  // Runs from point i while every point is in the far wing, and returns where it ends.
  [[gnu::noinline, gnu::flatten]] std::size_t far_wing_run(std::size_t i) {
    far_.need(line_);
    // No store can change a copy, so these stay in registers.
    const FarWing series = far_;
    const Output<V> output = output_;
    const double* const grid = grid_;
    const std::size_t count = count_;
    const V center(line_.center);
    const V border(line_.far_wing);
    for (; i < count; i += width<V>) {
      const V offset = load_up_to<V>(grid + i, count - i) - center;
      if (any(abs(offset) < border)) {
        break;
      }
      output.put(i, offset, series.profile(offset), [&] { return far_.dispersion(offset); });
    }
    return i;
  }

  [[nodiscard]] Choice is_near(const V& offset) const { return abs(offset) < V(line_.far_wing); }

  [[nodiscard]] V offset_at(std::size_t i) const {
    return load_up_to<V>(grid_ + i, count_ - i) - V(line_.center);
  }

  [[nodiscard]] Complex<V> u_at(const V& offset) const {
    return near_.u_at(offset * V(line_.per_unit));
  }

  [[nodiscard]] bool is_plain_core(const V& offset) const {
    return all(is_near(offset)) && all(norm(u_at(offset)) < V(line_.gaussian_start));
  }

  [[nodiscard]] bool is_outer_wing(const V& offset) const {
    return all(is_near(offset)) &&
           all(V(max(line_.borders[0], line_.gaussian_end)) <= norm(u_at(offset)));
  }

  [[nodiscard]] V profile_of(const Complex<V>& value) const {
    return fma(value.im, V(line_.im_weight), value.re * V(line_.re_weight));
  }

  // Writes a vector, given πI.
  void put_value(std::size_t i, const Complex<V>& value) const {
    output_.put(i, offset_at(i), profile_of(value), [&] { return value.im * V(line_.re_weight); });
  }

  [[gnu::noinline, gnu::flatten]] std::size_t core_run(std::size_t start) const {
    CoreRun<V> core;
    std::size_t i = start;
    do {
      core.push(u_at(offset_at(i)).im);
      i += width<V>;
    } while (i < count_ && core.size() < CoreRun<V>::most_vectors && is_plain_core(offset_at(i)));
    core.evaluate(line_);
    for (std::size_t k = 0; k < core.size(); ++k) {
      put_value(start + k * width<V>, divided(core_ratio(line_, core[k])));
    }
    return i;
  }

  [[gnu::noinline, gnu::flatten]] std::size_t outer_wing_run(std::size_t i) {
    do {
      put_value(i, near_.outer_wing(offset_at(i) * V(line_.per_unit)));
      i += width<V>;
    } while (i < count_ && is_outer_wing(offset_at(i)));
    return i;
  }

  [[gnu::noinline, gnu::flatten]] void blended(std::size_t i) {
    const V offset = offset_at(i);
    // Each kernel takes the other's lanes at the border between them.
    const Choice inside = is_near(offset);
    const V border(line_.far_wing);
    const Complex<V> value = near_(select(inside, offset, border) * V(line_.per_unit));
    V profile = profile_of(value);
    V dispersion = value.im * V(line_.re_weight);
    if (!all(inside)) {
      far_.need(line_);
      profile = select(inside, profile, far_.profile(select(inside, border, offset)));
      dispersion = select(inside, dispersion, far_.dispersion(select(inside, border, offset)));
    }
    output_.put(i, offset, profile, [&] { return dispersion; });
  }

  const ScaledHtLine& line_;
  const double* grid_;
  std::size_t count_;
  Output<V> output_;
  NearField<V> near_;
  FarWing far_;
};

} // namespace simdvoigt::SIMDVOIGT_TARGET::ht
