// The C forms of the functions in voigt.hpp, faddeeva.hpp and isa.hpp.
#include "src/c/call.hpp"

#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/isa.hpp>
#include <simdvoigt/voigt.hpp>

using namespace simdvoigt;

static_assert(Accuracy{SIMDVOIGT_STANDARD} == Accuracy::standard &&
              Accuracy{SIMDVOIGT_PRECISE} == Accuracy::precise);

const char* simdvoigt_active_isa() { return active_isa().data(); }

int simdvoigt_voigt_batch(const double* x, size_t n, double y, double* out, int accuracy) {
  return Call("voigt_batch").run([&](Call call) {
    voigt_batch(call.array("x", x, n), y, call.array("out", out, n), Accuracy{accuracy});
  });
}

int simdvoigt_voigt_batch_float(const float* x, size_t n, float y, float* out) {
  return Call("voigt_batch").run([&](Call call) {
    voigt_batch(call.array("x", x, n), y, call.array("out", out, n));
  });
}

int simdvoigt_voigt_batch_varying_y(const double* x, size_t n, const double* y, double* out,
                                    int accuracy) {
  return Call("voigt_batch").run([&](Call call) {
    voigt_batch(call.array("x", x, n), call.array("y", y, n), call.array("out", out, n),
                Accuracy{accuracy});
  });
}

int simdvoigt_voigt_batch_varying_y_float(const float* x, size_t n, const float* y, float* out) {
  return Call("voigt_batch").run([&](Call call) {
    voigt_batch(call.array("x", x, n), call.array("y", y, n), call.array("out", out, n));
  });
}

int simdvoigt_voigt(double x, double y, double* out, int accuracy) {
  return store("voigt", out, [&](Call) { return voigt(x, y, Accuracy{accuracy}); });
}

int simdvoigt_voigt_gradient_batch(const double* x, size_t n, double y, double* out, double* d_dx,
                                   double* d_dy, int accuracy) {
  return Call("voigt_gradient_batch").run([&](Call call) {
    voigt_gradient_batch(call.array("x", x, n), y, call.array("out", out, n),
                         call.array("d_dx", d_dx, n), call.array("d_dy", d_dy, n),
                         Accuracy{accuracy});
  });
}

int simdvoigt_voigt_gradient_batch_varying_y(const double* x, size_t n, const double* y,
                                             double* out, double* d_dx, double* d_dy,
                                             int accuracy) {
  return Call("voigt_gradient_batch_varying_y").run([&](Call call) {
    voigt_gradient_batch_varying_y(call.array("x", x, n), call.array("y", y, n),
                                   call.array("out", out, n), call.array("d_dx", d_dx, n),
                                   call.array("d_dy", d_dy, n), Accuracy{accuracy});
  });
}

int simdvoigt_faddeeva_batch(const double* x, size_t n, double y, double* re, double* im,
                             int accuracy) {
  return Call("faddeeva_batch").run([&](Call call) {
    faddeeva_batch(call.array("x", x, n), y, call.array("re", re, n), call.array("im", im, n),
                   Accuracy{accuracy});
  });
}

int simdvoigt_faddeeva_batch_varying_y(const double* x, size_t n, const double* y, double* re,
                                       double* im, int accuracy) {
  return Call("faddeeva_batch").run([&](Call call) {
    faddeeva_batch(call.array("x", x, n), call.array("y", y, n), call.array("re", re, n),
                   call.array("im", im, n), Accuracy{accuracy});
  });
}

int simdvoigt_faddeeva_batch_complex(const double* z, size_t n, double* w, int accuracy) {
  using Complex = std::complex<double>;
  return Call("faddeeva_batch").run([&](Call call) {
    faddeeva_batch(call.array("z", reinterpret_cast<const Complex*>(z), n),
                   call.array("w", reinterpret_cast<Complex*>(w), n), Accuracy{accuracy});
  });
}
