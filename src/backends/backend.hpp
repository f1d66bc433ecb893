// What each back end offers to the rest of the library. The arguments have been checked.
#pragma once

#include "kernels/passes/scaled_line.hpp"

#include <simdvoigt/voigt.hpp>

#include <atomic>
#include <cstddef>

namespace simdvoigt {

// The functions that give V alone. With a y for each point, a negative one gives NaN.
template <class T> struct VoigtKernels {
  T (*point)(T x, T y);
  void (*fixed_y)(const T* x, std::size_t count, T y, T* out);
  void (*varying_y)(const T* x, const T* y, std::size_t count, T* out);
};

// The functions that come in both accuracies.
struct Kernels : VoigtKernels<double> {
  void (*gradient)(const double* x, std::size_t count, double y, double* out, double* d_dx,
                   double* d_dy);
  void (*gradient_varying_y)(const double* x, const double* y, std::size_t count, double* out,
                             double* d_dx, double* d_dy);
  void (*faddeeva_point)(double x, double y, double* w);
  void (*faddeeva)(const double* x, std::size_t count, double y, double* re, double* im);
  void (*faddeeva_varying_y)(const double* x, const double* y, std::size_t count, double* re,
                             double* im);
  void (*faddeeva_of_pairs)(const double* z, std::size_t count, double* w);
  void (*profile)(const double* grid, std::size_t count, const ScaledLine& line, bool adds,
                  double* out);
};

struct HtKernels;
struct SumKernels;

struct Backend {
  Kernels standard, precise;
  VoigtKernels<float> single;
  // Takes any numbers, and may raise flags. A point that is not plain, or whose line is not valid
  // and ordinary, gets a scale of 0. Returns whether there is no such point.
  bool (*scale_points)(const double* offsets, const double* sigmas, const double* gammas,
                       std::size_t count, ScaledPoints out);
  const SumKernels* sums;
  const HtKernels* hartmann_tran;
};

// Null until the library's first use. Declared hidden, it is read without ELF's table of addresses.
#ifdef __ELF__
[[gnu::visibility("hidden")]]
#endif
extern std::atomic<const Backend*>
    chosen_backend;
[[gnu::cold]] const Backend& choose_backend() noexcept;
[[noreturn, gnu::cold]] void refuse(Accuracy accuracy);

// The back end in use. The tables are constants, so the load orders nothing.
inline const Backend& backend() {
  const Backend* const chosen = chosen_backend.load(std::memory_order_relaxed);
  return chosen != nullptr ? *chosen : choose_backend();
}

// Its functions for one accuracy. Throws std::invalid_argument for a value outside the enum.
inline const Kernels& kernels(Accuracy accuracy) {
  if (accuracy != Accuracy::standard && accuracy != Accuracy::precise) {
    refuse(accuracy);
  }
  return accuracy == Accuracy::standard ? backend().standard : backend().precise;
}

} // namespace simdvoigt
