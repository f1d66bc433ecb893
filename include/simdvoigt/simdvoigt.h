/* The C interface (C99). Each function calls the C++ function that its name starts with, and has
 * the bits and the promises stated in voigt.hpp, faddeeva.hpp and lines.hpp.
 *
 * A status is SIMDVOIGT_OK, which is 0, or tells of a failure, and then nothing has been written.
 * Every array has n elements, and may be null only if n is 0. Every function is reentrant. */
#ifndef SIMDVOIGT_SIMDVOIGT_H
#define SIMDVOIGT_SIMDVOIGT_H

#include <simdvoigt/export.h>

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

/* Statuses, accuracies and methods travel as int, since an enum's size depends on the compiler. */

/** Statuses. Take any other value that is not 0 as a failure too. */
enum {
  SIMDVOIGT_OK = 0,
  /** A null pointer, an impossible length, an overlap, a bad grid or an unknown constant. */
  SIMDVOIGT_INVALID_ARGUMENT = 1,
  /** A number out of range, such as a negative y or a line with no width. */
  SIMDVOIGT_DOMAIN_ERROR = 2,
  SIMDVOIGT_OUT_OF_MEMORY = 3,
  /** A fault of the library's own. */
  SIMDVOIGT_INTERNAL_ERROR = 4
};

/** Accuracies: a relative error of at most 1e-6, or 1e-13. */
enum { SIMDVOIGT_STANDARD = 0, SIMDVOIGT_PRECISE = 1 };

/** Methods of summing: interpolate far wings where that is cheaper, or evaluate every point. */
enum { SIMDVOIGT_AUTOMATIC = 0, SIMDVOIGT_DIRECT = 1 };

/** Orders of arrays over layers: [layer][i], or [i][layer] as in Fortran's a(layer, i). */
enum { SIMDVOIGT_LAYERS_OUTERMOST = 0, SIMDVOIGT_LAYERS_INNERMOST = 1 };

/** A thread count: one for each core. */
enum { SIMDVOIGT_ALL_CORES = -1 };

/** Every field is finite. The widths are not negative and not both zero. */
typedef struct simdvoigt_line {
  double center;
  double strength;     /**< The area under the profile. */
  double doppler_hwhm; /**< Half-width at half maximum of the Gaussian. */
  double lorentz_hwhm; /**< Half-width at half maximum of the Lorentzian. */
} simdvoigt_line;

/** A line with speed dependence, Dicke narrowing and mixing, as hartmann_tran.hpp defines it. */
typedef struct simdvoigt_ht_line {
  double center, strength, doppler_hwhm, lorentz_hwhm; /**< As in simdvoigt_line. */
  double gamma2, delta2;             /**< The speed dependence of the width and of the shift. */
  double narrowing, narrowing_shift; /**< The real and imaginary parts of ν_opt. */
  double mixing;                     /**< Rosenkranz's Y, at the gas's pressure. */
} simdvoigt_ht_line;

/** Zero is every field's default: start from {0}, or name only the fields that you want. */
typedef struct simdvoigt_sum_options {
  /** A line counts where |point - center| ≤ cutoff. With both cutoffs 0 it counts everywhere. */
  double cutoff;
  /** The same, in units of the larger of the line's two half-widths. The wider cutoff holds. */
  double cutoff_halfwidths;
  /** Lowers each line by its value at its cutoff, so that it ends at zero. */
  bool subtract_pedestal;
  int method;
  int accuracy;
  /** At most this many threads, or SIMDVOIGT_ALL_CORES. Both 0 and 1 mean the caller's alone. */
  int threads;
  SIMDVOIGT_NAMELESS union {
    /** New options take their place here, so the struct's size never changes. The words that no
     * option shares must be zero. */
    int64_t reserved[8];
    struct {
      int64_t unused_before;
      /** The sum may leave out a line wherever the magnitude of its contribution is below this. */
      double threshold;
      int64_t unused_after[6];
    };
  };
} simdvoigt_sum_options;

/** The message of this thread's latest failure, or "". Its next failure replaces the text. */
SIMDVOIGT_EXPORT const char* simdvoigt_last_error(void);

/** "avx512", "avx2", "sse2", "neon" or "scalar". The text lives as long as the program. */
SIMDVOIGT_EXPORT const char* simdvoigt_active_isa(void);

/* One point a call, with no status and no state, and with the bits of the batch functions. */

/** V(x, y), or NaN for y < 0. GCC can vectorise a loop that calls these three. */
SIMDVOIGT_VECTORISABLE SIMDVOIGT_EXPORT double simdvoigt_v(double x, double y);
SIMDVOIGT_VECTORISABLE SIMDVOIGT_EXPORT double simdvoigt_v_precise(double x, double y);
SIMDVOIGT_VECTORISABLE SIMDVOIGT_EXPORT float simdvoigt_v_float(float x, float y);

/** w[0] + i·w[1] = w(x + iy), for y of either sign. `w` is not null. */
SIMDVOIGT_EXPORT void simdvoigt_w(double x, double y, double* w);
SIMDVOIGT_EXPORT void simdvoigt_w_precise(double x, double y, double* w);

/* The rest return a status. */

/** out[i] = V(x[i], y) = Re w(x[i] + iy), for y ≥ 0. `out` may be `x`. */
SIMDVOIGT_EXPORT int simdvoigt_voigt_batch(const double* x, size_t n, double y, double* out,
                                           int accuracy);

/** The same in float arithmetic, within 5e-6 where V ≥ 1e-35. */
SIMDVOIGT_EXPORT int simdvoigt_voigt_batch_float(const float* x, size_t n, float y, float* out);

/** out[i] = V(x[i], y[i]). A negative y[i] gives NaN there. */
SIMDVOIGT_EXPORT int simdvoigt_voigt_batch_varying_y(const double* x, size_t n, const double* y,
                                                     double* out, int accuracy);

/** The same in float arithmetic. */
SIMDVOIGT_EXPORT int simdvoigt_voigt_batch_varying_y_float(const float* x, size_t n, const float* y,
                                                           float* out);

/** *out = V(x, y). */
SIMDVOIGT_EXPORT int simdvoigt_voigt(double x, double y, double* out, int accuracy);

/** V(x[i], y) and its two derivatives. The outputs must be distinct. */
SIMDVOIGT_EXPORT int simdvoigt_voigt_gradient_batch(const double* x, size_t n, double y,
                                                    double* out, double* d_dx, double* d_dy,
                                                    int accuracy);

/** The same at (x[i], y[i]). A negative y[i] gives NaN there. */
SIMDVOIGT_EXPORT int simdvoigt_voigt_gradient_batch_varying_y(const double* x, size_t n,
                                                              const double* y, double* out,
                                                              double* d_dx, double* d_dy,
                                                              int accuracy);

/** re[i] + i·im[i] = w(x[i] + iy), for y of either sign. The outputs must be distinct. */
SIMDVOIGT_EXPORT int simdvoigt_faddeeva_batch(const double* x, size_t n, double y, double* re,
                                              double* im, int accuracy);

/** The same at (x[i], y[i]). */
SIMDVOIGT_EXPORT int simdvoigt_faddeeva_batch_varying_y(const double* x, size_t n, const double* y,
                                                        double* re, double* im, int accuracy);

/** w[i] = w(z[i]) for n complex numbers: 2n doubles, laid out as an array of double _Complex. */
SIMDVOIGT_EXPORT int simdvoigt_faddeeva_batch_complex(const double* z, size_t n, double* w,
                                                      int accuracy);

/** out[i] = the line's profile at grid[i]. */
SIMDVOIGT_EXPORT int simdvoigt_profile_batch(const double* grid, size_t n,
                                             const simdvoigt_line* line, double* out, int accuracy);

/** The same, and its derivatives in the centre and the half-widths. The outputs must be distinct.
 */
SIMDVOIGT_EXPORT int simdvoigt_profile_gradient_batch(const double* grid, size_t n,
                                                      const simdvoigt_line* line, double* out,
                                                      double* d_center, double* d_doppler,
                                                      double* d_lorentz, int accuracy);

/** spectrum[i] += the sum of the lines' profiles at grid[i]. The grid is finite and rises or falls.
 *  Null options are the defaults. */
SIMDVOIGT_EXPORT int simdvoigt_add_lines(const double* grid, size_t n, const simdvoigt_line* lines,
                                         size_t line_count, double* spectrum,
                                         const simdvoigt_sum_options* options);

/** The same in each of `layers` layers, with that layer's own lines. `lines` has line_count
 *  elements in all, a multiple of `layers`, and `spectra` has n·layers. `order` holds for both. */
SIMDVOIGT_EXPORT int simdvoigt_add_lines_by_layer(const double* grid, size_t n,
                                                  const simdvoigt_line* lines, size_t line_count,
                                                  size_t layers, int order, double* spectra,
                                                  const simdvoigt_sum_options* options);

/** spectrum[i] += the mean of that sum between edges[i] and edges[i + 1], for each of n bins. The
 *  n + 1 edges strictly rise or fall. */
SIMDVOIGT_EXPORT int simdvoigt_add_lines_binned(const double* edges, size_t n,
                                                const simdvoigt_line* lines, size_t line_count,
                                                double* spectrum,
                                                const simdvoigt_sum_options* options);

/** *out = the profile's full width at half maximum. */
SIMDVOIGT_EXPORT int simdvoigt_fwhm(const simdvoigt_line* line, double* out);

/** *out = the half-width of a Gaussian with this standard deviation. */
SIMDVOIGT_EXPORT int simdvoigt_hwhm_from_sigma(double sigma, double* out);

/** *out = half of a full width at half maximum. */
SIMDVOIGT_EXPORT int simdvoigt_hwhm_from_fwhm(double full_width, double* out);

/** *out = the Doppler half-width, in the unit of `center`, for b = √2·σ in km/s. */
SIMDVOIGT_EXPORT int simdvoigt_hwhm_from_doppler_b(double center, double b_km_s, double* out);

/** *out = the Doppler half-width, in the unit of `center`, for a mass in daltons (g/mol). */
SIMDVOIGT_EXPORT int simdvoigt_hwhm_from_temperature(double center, double kelvin, double mass_da,
                                                     double* out);

/** out[i] = the line's Hartmann–Tran profile at grid[i]. */
SIMDVOIGT_EXPORT int simdvoigt_ht_profile_batch(const double* grid, size_t n,
                                                const simdvoigt_ht_line* line, double* out);

/** simdvoigt_add_lines for Hartmann–Tran lines. Only a list of Voigt lines can be precise. */
SIMDVOIGT_EXPORT int simdvoigt_add_ht_lines(const double* grid, size_t n,
                                            const simdvoigt_ht_line* lines, size_t line_count,
                                            double* spectrum, const simdvoigt_sum_options* options);

/** *out = β, the factor for `narrowing` at this ratio of the perturber's mass to the absorber's. */
SIMDVOIGT_EXPORT int simdvoigt_narrowing_correction(double doppler_hwhm, double narrowing,
                                                    double mass_ratio, double* out);

/* A plan for sums on one grid, and for their derivatives: LineSum of line_sum.hpp. */

/** A plan serves one caller at a time. It refuses a second, and any caller once it is freed. */
typedef struct simdvoigt_line_sum simdvoigt_line_sum;

/** Fields. The first four are required, and the first five have derivatives. The last two take the
 *  place of the plan's options: here an infinite cutoff is none, and 0 is a window of no width. */
enum {
  SIMDVOIGT_CENTER = 1,
  SIMDVOIGT_STRENGTH = 2,
  SIMDVOIGT_DOPPLER_HWHM = 3,
  SIMDVOIGT_LORENTZ_HWHM = 4,
  SIMDVOIGT_MIXING = 5,
  SIMDVOIGT_GAMMA2 = 6,
  SIMDVOIGT_DELTA2 = 7,
  SIMDVOIGT_NARROWING = 8,
  SIMDVOIGT_NARROWING_SHIFT = 9,
  SIMDVOIGT_CUTOFF = 10,
  SIMDVOIGT_THRESHOLD = 11
};

/** Types of columns. */
enum { SIMDVOIGT_NUMBER = 1, SIMDVOIGT_DOUBLES = 2, SIMDVOIGT_FLOATS = 3 };

/** One field of all the lines in all the layers. Make it with one of the next three functions. */
typedef struct simdvoigt_column {
  int field;
  int type;
  const void* data;
  ptrdiff_t line_stride, layer_stride;
  double number;
} simdvoigt_column;

/** One number for every line in every layer. */
static inline simdvoigt_column simdvoigt_number(int field, double number) {
  /* NOLINTNEXTLINE(modernize-use-nullptr): this is C. */
  const simdvoigt_column column = {field, SIMDVOIGT_NUMBER, NULL, 0, 0, number};
  return column;
}

/** Line i of layer k is data[i·line_stride + k·layer_stride]. A stride may be zero or negative. */
static inline simdvoigt_column simdvoigt_doubles(int field, const double* data,
                                                 ptrdiff_t line_stride, ptrdiff_t layer_stride) {
  const simdvoigt_column column = {field, SIMDVOIGT_DOUBLES, data, line_stride, layer_stride, 0};
  return column;
}

static inline simdvoigt_column simdvoigt_floats(int field, const float* data, ptrdiff_t line_stride,
                                                ptrdiff_t layer_stride) {
  const simdvoigt_column column = {field, SIMDVOIGT_FLOATS, data, line_stride, layer_stride, 0};
  return column;
}

/** Where the gradient in one field goes: a number for each line in each layer. */
typedef struct simdvoigt_gradient {
  int field;
  double* data;
} simdvoigt_gradient;

/** *plan = a new plan, with its own copy of the grid. Null options are the defaults. */
SIMDVOIGT_EXPORT int simdvoigt_line_sum_at_points(const double* grid, size_t n,
                                                  const simdvoigt_sum_options* options,
                                                  simdvoigt_line_sum** plan);

/** The same for the means in n bins, between n + 1 edges. */
SIMDVOIGT_EXPORT int simdvoigt_line_sum_in_bins(const double* edges, size_t n,
                                                const simdvoigt_sum_options* options,
                                                simdvoigt_line_sum** plan);

/** Does nothing if the plan is null or already freed. */
SIMDVOIGT_EXPORT void simdvoigt_line_sum_free(simdvoigt_line_sum* plan);

/** *out = the plan's n. */
SIMDVOIGT_EXPORT int simdvoigt_line_sum_size(const simdvoigt_line_sum* plan, size_t* out);

/** spectra += the sum of the lines. There are `lines` of them in each layer, and the columns give
 *  their fields in any order. `spectra` has n·layers elements, which lie in `order`. */
SIMDVOIGT_EXPORT int simdvoigt_line_sum_add(simdvoigt_line_sum* plan,
                                            const simdvoigt_column* columns, size_t column_count,
                                            size_t lines, size_t layers, int order,
                                            double* spectra);

/** spectra += the change of that sum, to first order. A field without a step does not move. */
SIMDVOIGT_EXPORT int simdvoigt_line_sum_add_jvp(simdvoigt_line_sum* plan,
                                                const simdvoigt_column* columns,
                                                size_t column_count, size_t lines, size_t layers,
                                                const simdvoigt_column* steps, size_t step_count,
                                                int order, double* spectra);

/** Writes the gradients of Σ weights·spectra. They and the weights lie in `order`. */
SIMDVOIGT_EXPORT int simdvoigt_line_sum_vjp(simdvoigt_line_sum* plan,
                                            const simdvoigt_column* columns, size_t column_count,
                                            size_t lines, size_t layers, const double* weights,
                                            int order, const simdvoigt_gradient* gradients,
                                            size_t gradient_count);

#ifdef __cplusplus
}
#endif

#endif
