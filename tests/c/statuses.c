/* Misuse from C gives a status and a message, and writes nothing. */
#include "refusals.h"

#include <simdvoigt/simdvoigt.h>

#include <pthread.h>
#include <string.h>

static const double x[] = {1, 2, 3};
static const simdvoigt_line line = {0, 1, 1, 1};

static void null_pointers(void) {
  float single = 0;
  INVALID(simdvoigt_voigt_batch(NULL, 3, 1, a, 0), "simdvoigt::voigt_batch: x is null");
  INVALID(simdvoigt_voigt_batch(x, 3, 1, NULL, 0), "out is null");
  INVALID(simdvoigt_voigt_batch_float(NULL, 1, 1, &single), "x is null");
  INVALID(simdvoigt_voigt_batch_float(&single, 1, 1, NULL), "out is null");
  INVALID(simdvoigt_voigt_batch_varying_y(NULL, 3, x, a, 0), "x is null");
  INVALID(simdvoigt_voigt_batch_varying_y(x, 3, NULL, a, 0), "y is null");
  INVALID(simdvoigt_voigt_batch_varying_y(x, 3, x, NULL, 0), "out is null");
  INVALID(simdvoigt_voigt(1, 1, NULL, 0), "voigt: out is null");
  INVALID(simdvoigt_voigt_gradient_batch(NULL, 3, 1, a, b, c, 0), "x is null");
  INVALID(simdvoigt_voigt_gradient_batch(x, 3, 1, NULL, b, c, 0), "out is null");
  INVALID(simdvoigt_voigt_gradient_batch(x, 3, 1, a, NULL, c, 0), "d_dx is null");
  INVALID(simdvoigt_voigt_gradient_batch(x, 3, 1, a, b, NULL, 0), "d_dy is null");
  INVALID(simdvoigt_faddeeva_batch(NULL, 3, 1, a, b, 0), "x is null");
  INVALID(simdvoigt_faddeeva_batch(x, 3, 1, NULL, b, 0), "re is null");
  INVALID(simdvoigt_faddeeva_batch(x, 3, 1, a, NULL, 0), "im is null");
  INVALID(simdvoigt_faddeeva_batch_complex(NULL, 1, a, 0), "z is null");
  INVALID(simdvoigt_faddeeva_batch_complex(x, 1, NULL, 0), "w is null");
  INVALID(simdvoigt_profile_batch(NULL, 3, &line, a, 0), "grid is null");
  INVALID(simdvoigt_profile_batch(x, 3, NULL, a, 0), "line is null");
  INVALID(simdvoigt_profile_batch(x, 3, &line, NULL, 0), "out is null");
  INVALID(simdvoigt_profile_gradient_batch(x, 3, &line, a, b, c, NULL, 0), "d_lorentz is null");
  INVALID(simdvoigt_add_lines(NULL, 3, &line, 1, a, NULL), "grid is null");
  INVALID(simdvoigt_add_lines(x, 3, NULL, 1, a, NULL), "lines is null");
  INVALID(simdvoigt_add_lines(x, 3, &line, 1, NULL, NULL), "spectrum is null");
  INVALID(simdvoigt_fwhm(NULL, a), "line is null");
  INVALID(simdvoigt_fwhm(&line, NULL), "fwhm: out is null");
  INVALID(simdvoigt_hwhm_from_sigma(1, NULL), "sigma: out is null");
  INVALID(simdvoigt_hwhm_from_fwhm(1, NULL), "from_fwhm: out is null");
  INVALID(simdvoigt_hwhm_from_doppler_b(1, 1, NULL), "doppler_b: out is null");
  INVALID(simdvoigt_hwhm_from_temperature(1, 1, 1, NULL), "temperature: out is null");
}

static void empty_arrays_may_be_null(void) {
  EXPECT_OK(simdvoigt_voigt_batch(NULL, 0, 1, NULL, 0));
  EXPECT_OK(simdvoigt_voigt_batch_float(NULL, 0, 1, NULL));
  EXPECT_OK(simdvoigt_voigt_batch_varying_y(NULL, 0, NULL, NULL, 0));
  EXPECT_OK(simdvoigt_voigt_gradient_batch(NULL, 0, 1, NULL, NULL, NULL, 0));
  EXPECT_OK(simdvoigt_faddeeva_batch(NULL, 0, 1, NULL, NULL, 0));
  EXPECT_OK(simdvoigt_faddeeva_batch_complex(NULL, 0, NULL, 0));
  EXPECT_OK(simdvoigt_profile_batch(NULL, 0, &line, NULL, 0));
  EXPECT_OK(simdvoigt_add_lines(NULL, 0, &line, 1, NULL, NULL));
  EXPECT_OK(simdvoigt_add_lines(x, 3, NULL, 0, a, NULL));
}

static void lengths_and_overlaps(void) {
  INVALID(simdvoigt_voigt_batch(a, (size_t)-1, 1, a, 0), "cannot have");
  /* These counts make sizes in bytes that wrap round to 0. */
  INVALID(simdvoigt_voigt_batch(x, SIZE_MAX / 8 + 1, 1, a, 0), "cannot have");
  INVALID(simdvoigt_faddeeva_batch_complex(x, SIZE_MAX / 16 + 1, a, 0), "cannot have");
  INVALID(simdvoigt_add_lines(x, 3, &line, SIZE_MAX / 32 + 1, a, NULL), "lines cannot have");
  INVALID(simdvoigt_voigt_batch(a, 2, 1, a + 1, 0), "out overlaps x");
  INVALID(simdvoigt_faddeeva_batch(x, 3, 1, a, a, 0), "im overlaps re");
}

static void accuracies(void) {
  INVALID(simdvoigt_voigt_batch(x, 3, 1, a, 2), "accuracy = 2");
  INVALID(simdvoigt_voigt_batch_varying_y(x, 3, x, a, -1), "accuracy = -1");
  INVALID(simdvoigt_voigt(1, 1, a, 256), "accuracy = 256");
  INVALID(simdvoigt_voigt_gradient_batch(x, 3, 1, a, b, c, 3), "accuracy = 3");
  INVALID(simdvoigt_faddeeva_batch(x, 3, 1, a, b, 4), "accuracy = 4");
  INVALID(simdvoigt_faddeeva_batch_complex(x, 1, a, 5), "accuracy = 5");
  INVALID(simdvoigt_profile_batch(x, 3, &line, a, 6), "accuracy = 6");
}

#define SUM_WITH(field) simdvoigt_add_lines(x, 3, &line, 1, a, &(simdvoigt_sum_options){field})

static void sums(void) {
  const double unsorted[] = {1, 3, 2};
  const simdvoigt_line lines[] = {{0, 1, 1, 1}, {0, 1, 1, -2}};
  INVALID(SUM_WITH(.accuracy = 7), "accuracy = 7");
  INVALID(SUM_WITH(.method = 2), "method = 2");
  INVALID(SUM_WITH(.reserved[0] = 1), "options.reserved");
  OUT_OF_DOMAIN(SUM_WITH(.threads = -2), "threads = -2");
  INVALID(SUM_WITH(.reserved[7] = 1), "options.reserved");
  OUT_OF_DOMAIN(SUM_WITH(.cutoff = -1), "cutoff = -1");
  OUT_OF_DOMAIN(SUM_WITH(.cutoff_halfwidths = NAN), "cutoff_halfwidths = nan");
  OUT_OF_DOMAIN(SUM_WITH(.threshold = -1), "threshold = -1");
  INVALID(simdvoigt_add_lines_by_layer(x, 1, lines, 1, 2, 0, a, NULL), "layers = 2");
  INVALID(simdvoigt_add_lines_by_layer(x, 3, lines, 1, (size_t)-1, 0, a, NULL), "layers cannot");
  INVALID(simdvoigt_add_lines_by_layer(x, 3, lines, 1, 1, 2, a, NULL), "order = 2");
  INVALID(simdvoigt_add_lines_by_layer(x, 3, lines, 1, 1, 0, NULL, NULL), "spectra is null");
  OUT_OF_DOMAIN(simdvoigt_add_lines_by_layer(x, 1, lines, 2, 2, 0, a, NULL), "lines[1][0].lorentz");
  INVALID(simdvoigt_add_lines_binned(unsorted, 2, &line, 1, a, NULL), "edges[2] = 2");
  INVALID(simdvoigt_add_lines_binned(NULL, 2, &line, 1, a, NULL), "edges is null");
  EXPECT_OK(simdvoigt_add_lines_binned(NULL, 0, &line, 1, NULL, NULL));
  INVALID(simdvoigt_add_lines(unsorted, 3, &line, 1, a, NULL), "not monotonic");
  OUT_OF_DOMAIN(simdvoigt_add_lines(x, 3, lines, 2, a, NULL), "lines[1].lorentz_hwhm = -2");
}

static void numbers(void) {
  const simdvoigt_line no_width = {0, 1, 0, 0};
  OUT_OF_DOMAIN(simdvoigt_voigt_batch(x, 3, -0.5, a, 0), "y = -0.5 is negative");
  OUT_OF_DOMAIN(simdvoigt_voigt(1, -2, a, 0), "y = -2");
  OUT_OF_DOMAIN(simdvoigt_fwhm(&no_width, a), "a line needs a width");
  OUT_OF_DOMAIN(simdvoigt_hwhm_from_temperature(1, 1, 0, a), "mass_da = 0");
}

static void* fail_in_another_thread(void* unused) {
  EXPECT(strcmp(simdvoigt_last_error(), "") == 0);
  OUT_OF_DOMAIN(simdvoigt_voigt(1, -8, a, 0), "y = -8");
  return unused;
}

static void the_message_outlives_successes_and_other_threads(void) {
  pthread_t other;
  double value = 0;
  const int status = simdvoigt_voigt(1, -7, a, 0);
  EXPECT_OK(simdvoigt_voigt(1, 1, &value, 0));
  EXPECT(pthread_create(&other, NULL, fail_in_another_thread, NULL) == 0 &&
         pthread_join(other, NULL) == 0);
  OUT_OF_DOMAIN(status, "y = -7");
}

int main(void) {
  null_pointers();
  empty_arrays_may_be_null();
  lengths_and_overlaps();
  accuracies();
  sums();
  numbers();
  the_message_outlives_successes_and_other_threads();
  return failures != 0;
}
