// The C forms of the functions in lines.hpp.
#include "src/c/call.hpp"
#include "src/c/sum_options.hpp"

#include <simdvoigt/lines.hpp>

#include <algorithm>

namespace {

using namespace simdvoigt;

static_assert(SumMethod{SIMDVOIGT_AUTOMATIC} == SumMethod::automatic &&
              SumMethod{SIMDVOIGT_DIRECT} == SumMethod::direct);
static_assert(LayerOrder{SIMDVOIGT_LAYERS_OUTERMOST} == LayerOrder::outermost &&
              LayerOrder{SIMDVOIGT_LAYERS_INNERMOST} == LayerOrder::innermost);
// Line lists are read in place.
static_assert(sizeof(simdvoigt_line) == sizeof(Line) &&
              offsetof(simdvoigt_line, strength) == offsetof(Line, strength) &&
              offsetof(simdvoigt_line, doppler_hwhm) == offsetof(Line, doppler_hwhm) &&
              offsetof(simdvoigt_line, lorentz_hwhm) == offsetof(Line, lorentz_hwhm));

const Line* as_lines(const simdvoigt_line* lines) { return reinterpret_cast<const Line*>(lines); }

} // namespace

int simdvoigt_profile_batch(const double* grid, size_t n, const simdvoigt_line* line, double* out,
                            int accuracy) {
  return Call("profile_batch").run([&](Call call) {
    profile_batch(call.array("grid", grid, n), call.object("line", as_lines(line)),
                  call.array("out", out, n), Accuracy{accuracy});
  });
}

int simdvoigt_profile_gradient_batch(const double* grid, size_t n, const simdvoigt_line* line,
                                     double* out, double* d_center, double* d_doppler,
                                     double* d_lorentz, int accuracy) {
  return Call("profile_gradient_batch").run([&](Call call) {
    profile_gradient_batch(call.array("grid", grid, n), call.object("line", as_lines(line)),
                           call.array("out", out, n), call.array("d_center", d_center, n),
                           call.array("d_doppler", d_doppler, n),
                           call.array("d_lorentz", d_lorentz, n), Accuracy{accuracy});
  });
}

int simdvoigt_add_lines(const double* grid, size_t n, const simdvoigt_line* lines,
                        size_t line_count, double* spectrum, const simdvoigt_sum_options* options) {
  return Call("add_lines").run([&](Call call) {
    add_lines(call.array("grid", grid, n), call.array("lines", as_lines(lines), line_count),
              call.array("spectrum", spectrum, n), sum_options(call, options));
  });
}

int simdvoigt_add_lines_by_layer(const double* grid, size_t n, const simdvoigt_line* lines,
                                 size_t line_count, size_t layers, int order, double* spectra,
                                 const simdvoigt_sum_options* options) {
  return Call("add_lines_by_layer").run([&](Call call) {
    const std::span points = call.array("grid", grid, n);
    // A negative count that was converted to size_t ends here.
    if (layers > PTRDIFF_MAX / sizeof(double) / std::max<size_t>(n, 1)) {
      call.refuse("layers", "cannot be " + std::to_string(layers));
    }
    add_lines_by_layer(points, call.array("lines", as_lines(lines), line_count), layers,
                       LayerOrder{order}, call.array("spectra", spectra, n * layers),
                       sum_options(call, options));
  });
}

int simdvoigt_add_lines_binned(const double* edges, size_t n, const simdvoigt_line* lines,
                               size_t line_count, double* spectrum,
                               const simdvoigt_sum_options* options) {
  return Call("add_lines_binned").run([&](Call call) {
    const std::span bins = call.array("spectrum", spectrum, n);
    add_lines_binned(call.array("edges", edges, n == 0 && edges == nullptr ? 0 : n + 1),
                     call.array("lines", as_lines(lines), line_count), bins,
                     sum_options(call, options));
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
