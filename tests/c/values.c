/* Every function, called from C99, against values from mpmath and from libcerf. */
#include "expect.h"

#include <simdvoigt/simdvoigt.h>

#include <cerf.h>
#include <complex.h>

static void voigt_values(int accuracy, double bound) {
  const double x[] = {1, 1e4, 1e7};
  const double y[] = {0.5, -1, 1};
  double v[3] = {0};
  double d_dx[3] = {0};
  double d_dy[3] = {0};
  EXPECT_OK(simdvoigt_voigt_batch(x, 3, 0.5, v, accuracy));
  EXPECT_NEAR(v[0], 0.3549003328675779, bound);
  EXPECT_OK(simdvoigt_voigt(10.5, 1e-60, v, accuracy));
  EXPECT_NEAR(v[0], 1.31532589485747e-48, bound);
  EXPECT_OK(simdvoigt_voigt_batch_varying_y(x, 3, y, v, accuracy));
  EXPECT_NEAR(v[0], 0.3549003328675779, bound);
  EXPECT(isnan(v[1]));
  EXPECT_NEAR(v[2], re_w_of_z(1e7, 1), bound);
  EXPECT_OK(simdvoigt_voigt_gradient_batch(x, 3, 1, v, d_dx, d_dy, accuracy));
  EXPECT_NEAR(v[0], re_w_of_z(1, 1), bound);
  EXPECT_NEAR(d_dx[2], -1.128379167095524e-21, 10 * bound);
  EXPECT_NEAR(d_dy[2], 5.641895835477478e-15, 10 * bound);
}

static void float_values(void) {
  float v[] = {1, -1, 4};
  EXPECT_OK(simdvoigt_voigt_batch_float(v, 3, 0.5F, v));
  EXPECT_NEAR(v[1], 0.3549003328675779, 5e-6);
  EXPECT_NEAR(v[2], re_w_of_z(4, 0.5), 5e-6);
}

static void faddeeva_values(int accuracy, double bound) {
  const double x = 1;
  double re = 0;
  double im = 0;
  EXPECT_OK(simdvoigt_faddeeva_batch(&x, 1, -1, &re, &im, accuracy));
  EXPECT_NEAR(re, -1.137037878351197, bound);
  EXPECT_NEAR(im, 2.026813791854195, bound);

  const double complex z[] = {1 + 0.5 * I, -3 + 2 * I, 20 + 0.125 * I};
  double complex w[3] = {0};
  EXPECT_OK(simdvoigt_faddeeva_batch_complex((const double*)z, 3, (double*)w, accuracy));
  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(creal(w[i]), creal(w_of_z(z[i])), bound);
    EXPECT_NEAR(cimag(w[i]), cimag(w_of_z(z[i])), bound);
  }
}

/* The conversion from libcerf's voigt(x, sigma, gamma) that docs/porting.md gives. */
static void profile_values(int accuracy, double bound) {
  const double grid[] = {1, -3, 40};
  double out[3] = {0};
  simdvoigt_line line = {.center = 0, .strength = 1, .lorentz_hwhm = 0.5};
  EXPECT_OK(simdvoigt_hwhm_from_sigma(2, &line.doppler_hwhm));
  EXPECT_OK(simdvoigt_profile_batch(grid, 3, &line, out, accuracy));
  EXPECT_NEAR(out[0], 0.1491062285208676, bound);
  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(out[i], voigt(grid[i], 2, 0.5), bound);
  }

  /* From mpmath, with ten digits. */
  const double point = 0.01;
  const simdvoigt_line narrow = {0, 1, 0.008, 0.003};
  const double want[] = {20.52910968, 2832.450528, 1041.823941, -179.7319758};
  double got[4] = {0};
  EXPECT_OK(simdvoigt_profile_gradient_batch(&point, 1, &narrow, got, got + 1, got + 2, got + 3,
                                             accuracy));
  for (int k = 0; k < 4; ++k) {
    EXPECT_NEAR(got[k], want[k], accuracy == SIMDVOIGT_PRECISE ? 1e-9 : 1e-4);
  }
}

static double sum_at(double point, const simdvoigt_sum_options* options) {
  const simdvoigt_line halves[] = {{1000, 0.5, 0.005, 0.05}, {1000, 0.5, 0.005, 0.05}};
  double sum = 0;
  EXPECT_OK(simdvoigt_add_lines(&point, 1, halves, 2, &sum, options));
  return sum;
}

static void sum_values(void) {
  const simdvoigt_sum_options zeroed = {0};
  const simdvoigt_sum_options narrow = {.cutoff_halfwidths = 50};
  const simdvoigt_sum_options lowered = {.cutoff = 25, .subtract_pedestal = true};
  EXPECT_NEAR(sum_at(1005, NULL), 6.365574939740264e-4, 2e-6);
  EXPECT_NEAR(sum_at(1005, &zeroed), 6.365574939740264e-4, 2e-6);
  EXPECT(sum_at(1002.49, &narrow) > 0);
  EXPECT(sum_at(1002.51, &narrow) == 0);
  EXPECT_NEAR(sum_at(1010, &lowered), 1.33686359175014e-4, 2e-6);
}

static void width_values(void) {
  const double c = 299792458;
  simdvoigt_line line = {0, 1, sqrt(2 * log(2)), 3};
  double width = 0;
  EXPECT_OK(simdvoigt_fwhm(&line, &width));
  EXPECT_NEAR(width, 6.861640388105687, 1e-12);
  EXPECT_OK(simdvoigt_hwhm_from_fwhm(3, &width));
  EXPECT(width == 1.5);
  EXPECT_OK(simdvoigt_hwhm_from_doppler_b(1215.67, 20, &width));
  EXPECT_NEAR(width, 1215.67 * 20e3 / c * sqrt(log(2)), 1e-14);
  EXPECT_OK(simdvoigt_hwhm_from_temperature(2000, 296, 28, &width));
  /* Through the molar gas constant, which agrees with k over the dalton to about 1e-9. */
  EXPECT_NEAR(width, 2000 / c * sqrt(2 * log(2) * 8.314462618 * 296 / 28e-3), 1e-9);
}

int main(void) {
  const double bounds[] = {[SIMDVOIGT_STANDARD] = 1e-6, [SIMDVOIGT_PRECISE] = 1e-13};
  for (int accuracy = 0; accuracy < 2; ++accuracy) {
    voigt_values(accuracy, bounds[accuracy]);
    faddeeva_values(accuracy, bounds[accuracy]);
    profile_values(accuracy, bounds[accuracy]);
  }
  float_values();
  sum_values();
  width_values();
  return failures != 0;
}
