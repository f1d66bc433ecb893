// The C interface: pointers become spans on the way in, and exceptions statuses on the way out.
#include <simdvoigt/faddeeva.hpp>
#include <simdvoigt/isa.hpp>
#include <simdvoigt/lines.hpp>
#include <simdvoigt/simdvoigt.h>
#include <simdvoigt/voigt.hpp>

#include <algorithm>
#include <cstdio>
#include <new>
#include <stdexcept>
#include <string>

namespace {

using namespace simdvoigt;

static_assert(Accuracy{SIMDVOIGT_STANDARD} == Accuracy::standard &&
              Accuracy{SIMDVOIGT_PRECISE} == Accuracy::precise);
static_assert(SumMethod{SIMDVOIGT_AUTOMATIC} == SumMethod::automatic &&
              SumMethod{SIMDVOIGT_DIRECT} == SumMethod::direct);
// Line lists are read in place.
static_assert(sizeof(simdvoigt_line) == sizeof(Line) &&
              offsetof(simdvoigt_line, strength) == offsetof(Line, strength) &&
              offsetof(simdvoigt_line, doppler_hwhm) == offsetof(Line, doppler_hwhm) &&
              offsetof(simdvoigt_line, lorentz_hwhm) == offsetof(Line, lorentz_hwhm));

// A plain array needs no destructor, and no memory at the moment when memory has run out.
thread_local char last_error[256];

// One call from C, under the name that starts its messages.
class Call {
public:
  explicit Call(const char* function) : function_(function) {}

  // Runs body(*this) and returns its status.
  template <class Body> int run(Body body) const noexcept {
    try {
      body(*this);
      return SIMDVOIGT_OK;
    } catch (const std::invalid_argument& error) {
      return fail(SIMDVOIGT_INVALID_ARGUMENT, error.what());
    } catch (const std::domain_error& error) {
      return fail(SIMDVOIGT_DOMAIN_ERROR, error.what());
    } catch (const std::bad_alloc&) {
      return fail(SIMDVOIGT_OUT_OF_MEMORY, "simdvoigt: out of memory");
    } catch (const std::exception& error) {
      return fail(SIMDVOIGT_INTERNAL_ERROR, error.what());
    }
  }

  template <class T> std::span<T> array(const char* name, T* data, std::size_t n) const {
    if (data == nullptr && n > 0) {
      refuse(name, "is null");
    }
    // A negative count that was converted to size_t ends here.
    if (n > PTRDIFF_MAX / sizeof(T)) {
      refuse(name, "cannot have " + std::to_string(n) + " elements");
    }
    return {data, n};
  }

  template <class T> T& object(const char* name, T* pointer) const {
    return array(name, pointer, 1).front();
  }

  [[noreturn]] void refuse(const char* name, const std::string& complaint) const {
    throw std::invalid_argument(std::string("simdvoigt::") + function_ + ": " + name + " " +
                                complaint);
  }

private:
  static int fail(int status, const char* message) {
    std::snprintf(last_error, sizeof last_error, "%s", message);
    return status;
  }

  const char* function_;
};

// Stores value(call) in *out.
template <class Value> int store(const char* function, double* out, Value value) {
  return Call(function).run([&](Call call) { call.object("out", out) = value(call); });
}

const Line* as_lines(const simdvoigt_line* lines) { return reinterpret_cast<const Line*>(lines); }

std::optional<double> unless_zero(double cutoff) {
  return cutoff == 0 ? std::nullopt : std::optional(cutoff);
}

SumOptions sum_options(Call call, const simdvoigt_sum_options& options) {
  if (std::any_of(std::begin(options.reserved), std::end(options.reserved),
                  [](std::int64_t word) { return word != 0; })) {
    call.refuse("options.reserved", "is not zero: the struct was not initialised, or it sets an "
                                    "option that this version lacks");
  }
  const int threads = options.threads == 0 ? 1 : options.threads;
  return {.cutoff = unless_zero(options.cutoff),
          .cutoff_halfwidths = unless_zero(options.cutoff_halfwidths),
          // Some Fortran compilers store true as -1.
          .subtract_pedestal = *reinterpret_cast<const char*>(&options.subtract_pedestal) != 0,
          .method = SumMethod{options.method},
          .accuracy = Accuracy{options.accuracy},
          .threads = threads == SIMDVOIGT_ALL_CORES ? 0 : threads};
}

} // namespace

const char* simdvoigt_last_error() { return last_error; }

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

int simdvoigt_faddeeva_batch(const double* x, size_t n, double y, double* re, double* im,
                             int accuracy) {
  return Call("faddeeva_batch").run([&](Call call) {
    faddeeva_batch(call.array("x", x, n), y, call.array("re", re, n), call.array("im", im, n),
                   Accuracy{accuracy});
  });
}

int simdvoigt_faddeeva_batch_complex(const double* z, size_t n, double* w, int accuracy) {
  using Complex = std::complex<double>;
  return Call("faddeeva_batch").run([&](Call call) {
    faddeeva_batch(call.array("z", reinterpret_cast<const Complex*>(z), n),
                   call.array("w", reinterpret_cast<Complex*>(w), n), Accuracy{accuracy});
  });
}

int simdvoigt_profile_batch(const double* grid, size_t n, const simdvoigt_line* line, double* out,
                            int accuracy) {
  return Call("profile_batch").run([&](Call call) {
    profile_batch(call.array("grid", grid, n), call.object("line", as_lines(line)),
                  call.array("out", out, n), Accuracy{accuracy});
  });
}

int simdvoigt_add_lines(const double* grid, size_t n, const simdvoigt_line* lines,
                        size_t line_count, double* spectrum, const simdvoigt_sum_options* options) {
  return Call("add_lines").run([&](Call call) {
    add_lines(call.array("grid", grid, n), call.array("lines", as_lines(lines), line_count),
              call.array("spectrum", spectrum, n),
              options == nullptr ? SumOptions{} : sum_options(call, *options));
  });
}

int simdvoigt_fwhm(const simdvoigt_line* line, double* out) {
  return store("fwhm", out, [&](Call call) { return fwhm(call.object("line", as_lines(line))); });
}

int simdvoigt_hwhm_from_sigma(double sigma, double* out) {
  return store("hwhm_from_sigma", out, [&](Call) { return hwhm_from_sigma(sigma); });
}

int simdvoigt_hwhm_from_fwhm(double full_width, double* out) {
  return store("hwhm_from_fwhm", out, [&](Call) { return hwhm_from_fwhm(full_width); });
}

int simdvoigt_hwhm_from_doppler_b(double center, double b_km_s, double* out) {
  return store("hwhm_from_doppler_b", out,
               [&](Call) { return hwhm_from_doppler_b(center, b_km_s); });
}

int simdvoigt_hwhm_from_temperature(double center, double kelvin, double mass_da, double* out) {
  return store("hwhm_from_temperature", out,
               [&](Call) { return hwhm_from_temperature(center, kelvin, mass_da); });
}
