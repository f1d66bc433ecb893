// What each back end offers to the rest of the library. The arguments have been checked.
#pragma once

#include "kernels/passes/scaled_line.hpp"

#include <simdvoigt/voigt.hpp>

#include <cstddef>

namespace simdvoigt {

// The functions that come in both accuracies.
struct Kernels {
  double (*point)(double x, double y);
  void (*fixed_y)(const double* x, std::size_t count, double y, double* out);
  void (*varying_y)(const double* x, const double* y, std::size_t count, double* out);
  void (*gradient)(const double* x, std::size_t count, double y, double* out, double* d_dx,
                   double* d_dy);
  void (*faddeeva)(const double* x, std::size_t count, double y, double* re, double* im);
  void (*faddeeva_of_pairs)(const double* z, std::size_t count, double* w);
  void (*profile)(const double* grid, std::size_t count, const ScaledLine& line, bool adds,
                  double* out);
};

struct HtKernels;
struct SumKernels;

struct Backend {
  Kernels standard, precise;
  void (*single)(const float* x, std::size_t count, float y, float* out);
  const SumKernels* sums;
  const HtKernels* hartmann_tran;
};

// The back end in use.
const Backend& backend();

// Its functions for one accuracy. Throws std::invalid_argument for a value outside the enum.
const Kernels& kernels(Accuracy accuracy);

} // namespace simdvoigt
