#include "src/api/checks.hpp"
#include "src/backends/backend.hpp"

#include <simdvoigt/voigt.hpp>

namespace simdvoigt {
namespace {

constexpr Check batch("voigt_batch");

void check_gradient(const Check& check, const char* name, std::span<const double> in,
                    std::span<double> out, std::span<double> d_dx, std::span<double> d_dy) {
  check.output(name, in, "out", out);
  check.output(name, in, "d_dx", d_dx);
  check.output(name, in, "d_dy", d_dy);
  check.apart("out", out, "d_dx", d_dx);
  check.apart("out", out, "d_dy", d_dy);
  check.apart("d_dx", d_dx, "d_dy", d_dy);
}

} // namespace

void voigt_batch(std::span<const double> x, double y, std::span<double> out, Accuracy accuracy) {
  batch.output("x", x, "out", out);
  batch.not_negative("y", y);
  kernels(accuracy).fixed_y(x.data(), x.size(), y, out.data());
}

void voigt_batch(std::span<const float> x, float y, std::span<float> out) {
  batch.output("x", x, "out", out);
  batch.not_negative("y", y);
  backend().single.fixed_y(x.data(), x.size(), y, out.data());
}

void voigt_batch(std::span<const double> x, std::span<const double> y, std::span<double> out,
                 Accuracy accuracy) {
  batch.output("x", x, "out", out);
  batch.output("y", y, "out", out);
  kernels(accuracy).varying_y(x.data(), y.data(), x.size(), out.data());
}

void voigt_batch(std::span<const float> x, std::span<const float> y, std::span<float> out) {
  batch.output("x", x, "out", out);
  batch.output("y", y, "out", out);
  backend().single.varying_y(x.data(), y.data(), x.size(), out.data());
}

double voigt(double x, double y, Accuracy accuracy) {
  static constexpr Check check("voigt");
  check.not_negative("y", y);
  return kernels(accuracy).point(x, y);
}

void voigt_gradient_batch(std::span<const double> x, double y, std::span<double> out,
                          std::span<double> d_dx, std::span<double> d_dy, Accuracy accuracy) {
  static constexpr Check check("voigt_gradient_batch");
  check_gradient(check, "x", x, out, d_dx, d_dy);
  check.not_negative("y", y);
  kernels(accuracy).gradient(x.data(), x.size(), y, out.data(), d_dx.data(), d_dy.data());
}

void voigt_gradient_batch_varying_y(std::span<const double> x, std::span<const double> y,
                                    std::span<double> out, std::span<double> d_dx,
                                    std::span<double> d_dy, Accuracy accuracy) {
  static constexpr Check check("voigt_gradient_batch_varying_y");
  check_gradient(check, "x", x, out, d_dx, d_dy);
  check_gradient(check, "y", y, out, d_dx, d_dy);
  kernels(accuracy).gradient_varying_y(x.data(), y.data(), x.size(), out.data(), d_dx.data(),
                                       d_dy.data());
}

} // namespace simdvoigt
