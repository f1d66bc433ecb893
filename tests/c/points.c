/* The functions of one point give the bits of the batch functions, also from loops that were
 * vectorised for the instruction set HOST_ISA. */
#include "expect.h"

#include <simdvoigt/simdvoigt.h>

#include <fenv.h>

void loop_over_v(const double* x, const double* y, double* out, int n);
void loop_over_v_precise(const double* x, const double* y, double* out, int n);
void loop_over_v_float(const float* x, const float* y, float* out, int n);

enum { count = 4099, skipped = 77 };
static double x[count], y[count], got[count], want[count], other[count], third[count];
static float x_float[count], y_float[count], got_float[count], want_float[count];

static bool same(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

static void compare_loops(void) {
  int wrong = 0;
  for (int accuracy = SIMDVOIGT_STANDARD; accuracy <= SIMDVOIGT_PRECISE; ++accuracy) {
    (accuracy == SIMDVOIGT_STANDARD ? loop_over_v : loop_over_v_precise)(x, y, got, count);
    EXPECT_OK(simdvoigt_voigt_batch_varying_y(x, count, y, want, accuracy));
    for (int i = 0; i < count; ++i) {
      wrong += same(got[i], want[i]) ? 0 : 1;
    }
    EXPECT_OK(simdvoigt_voigt_gradient_batch_varying_y(x, count, y, want, other, third, accuracy));
    for (int i = 0; i < count; ++i) {
      wrong += same(got[i], want[i]) ? 0 : 1;
    }
    EXPECT_OK(simdvoigt_faddeeva_batch_varying_y(x, count, y, want, other, accuracy));
    for (int i = 0; i < count; ++i) {
      double w[2];
      (accuracy == SIMDVOIGT_STANDARD ? simdvoigt_w : simdvoigt_w_precise)(x[i], y[i], w);
      wrong += same(w[0], want[i]) && same(w[1], other[i]) ? 0 : 1;
    }
  }
  for (int i = 0; i < count; ++i) {
    x_float[i] = (float)x[i];
    y_float[i] = (float)y[i];
  }
  loop_over_v_float(x_float, y_float, got_float, count);
  EXPECT_OK(simdvoigt_voigt_batch_varying_y_float(x_float, count, y_float, want_float));
  for (int i = 0; i < count; ++i) {
    wrong += same(got_float[i], want_float[i]) ? 0 : 1;
  }
  EXPECT(wrong == 0);
}

int main(void) {
#ifdef HOST_ISA
  if (!__builtin_cpu_supports(HOST_ISA)) {
    return skipped;
  }
#endif
  /* Each vector holds several regions and bands. */
  for (int i = 0; i < count; ++i) {
    x[i] = (i % 2 == 0 ? 0.05 : -0.05) * pow(1.3, i % 47);
    y[i] = i % 101 == 0 ? 0 : 1e-9 * pow(1.5, i % 67);
  }
  feclearexcept(FE_ALL_EXCEPT);
  compare_loops();
  EXPECT(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);

  for (int i = 0; i + 2 < count; i += 37) {
    y[i] = -1;
    x[i + 1] = NAN;
    y[i + 2] = INFINITY;
  }
  compare_loops();
  EXPECT(isnan(got[37]) && isnan(got[38]) && got[39] == 0 && got[40] > 0);
  EXPECT_NEAR(simdvoigt_v(1, 0.5), 0.3549003328675779, 1e-6);
  EXPECT_NEAR(simdvoigt_v_precise(1, 0.5), 0.3549003328675779, 1e-13);
  EXPECT_NEAR(simdvoigt_v_float(1, 0.5F), 0.3549003328675779, 5e-6);
  return failures != 0;
}
