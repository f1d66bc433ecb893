/* A plan from C99: its sums against libcerf, and its derivatives against mpmath and against
 * differences of libcerf's sums. */
#include "expect.h"

#include <simdvoigt/simdvoigt.h>

#include <cerf.h>
#include <string.h>

enum { LINES = 3, LAYERS = 2, POINTS = 5, FIELDS = 5 };

static const double grid[POINTS] = {-0.3, -0.04, 0.02, 0.25, 3};

/* A host's own arrays, each with another layout. */
static const struct {
  float quantum_number;
  double center;
} records[LINES] = {{1, 0.2}, {2, -0.1}, {3, 0}};
static const float strength[LAYERS][LINES] = {{1, 2, 3}, {0.5F, 0.25F, 4}};
static const double doppler_hwhm[LAYERS] = {0.03, 0.05};
static const double lorentz_hwhm[LINES][LAYERS] = {{0.06, 0.05}, {0.04, 0.03}, {0.02, 0.01}};
static const double mixing = 0.004;

static void fill_columns(simdvoigt_column* columns) {
  columns[0] = simdvoigt_number(SIMDVOIGT_MIXING, mixing);
  columns[1] = simdvoigt_floats(SIMDVOIGT_STRENGTH, &strength[0][0], 1, LINES);
  columns[2] = simdvoigt_doubles(SIMDVOIGT_DOPPLER_HWHM, doppler_hwhm, 0, 1);
  columns[3] = simdvoigt_doubles(SIMDVOIGT_LORENTZ_HWHM, &lorentz_hwhm[LINES - 1][0], -LAYERS, 1);
  columns[4] = simdvoigt_doubles(SIMDVOIGT_CENTER, &records[0].center,
                                 sizeof records[0] / sizeof(double), 0);
}

/* That line of that layer at a point, after one of its fields has moved by `step`. */
static double profile(double point, int line, int layer, int field, double step) {
  double is[FIELDS + 1] = {0,
                           records[line].center,
                           strength[layer][line],
                           doppler_hwhm[layer],
                           lorentz_hwhm[LINES - 1 - line][layer],
                           mixing};
  is[field] += step;
  const double per_unit = sqrt(log(2)) / is[SIMDVOIGT_DOPPLER_HWHM];
  const double x = (point - is[SIMDVOIGT_CENTER]) * per_unit;
  const double y = is[SIMDVOIGT_LORENTZ_HWHM] * per_unit;
  return is[SIMDVOIGT_STRENGTH] * per_unit / sqrt(acos(-1)) *
         (re_w_of_z(x, y) + is[SIMDVOIGT_MIXING] * im_w_of_z(x, y));
}

/* The same at grid[i], or its mean from there to grid[i + 1] by Simpson's rule. */
static double sample(bool bins, int i, int line, int layer, int field, double step) {
  if (!bins) {
    return profile(grid[i], line, layer, field, step);
  }
  const int intervals = 1000;
  double sum = 0;
  for (int j = 0; j <= intervals; ++j) {
    const double point = grid[i] + (grid[i + 1] - grid[i]) * j / intervals;
    sum += (j % intervals == 0 ? 1 : 2 + j % 2 * 2) * profile(point, line, layer, field, step);
  }
  return sum / (3 * intervals);
}

static double slope(bool bins, int i, int line, int layer, int field) {
  const double step = 1e-6;
  return (sample(bins, i, line, layer, field, step) - sample(bins, i, line, layer, field, -step)) /
         (2 * step);
}

static int place(int order, int i, int count, int layer) {
  return order == SIMDVOIGT_LAYERS_OUTERMOST ? layer * count + i : i * LAYERS + layer;
}

static void all_three_sums(bool bins, int order) {
  const int n = bins ? POINTS - 1 : POINTS;
  simdvoigt_line_sum* plan = NULL;
  double copy[POINTS];
  memcpy(copy, grid, sizeof grid);
  EXPECT_OK((bins ? simdvoigt_line_sum_in_bins : simdvoigt_line_sum_at_points)(copy, (size_t)n,
                                                                               NULL, &plan));
  memset(copy, 0, sizeof copy); /* The plan has its own. */
  size_t size = 0;
  EXPECT_OK(simdvoigt_line_sum_size(plan, &size));
  EXPECT(size == (size_t)n);

  simdvoigt_column columns[FIELDS];
  fill_columns(columns);
  double spectra[LAYERS * POINTS];
  double weights[LAYERS * POINTS];
  for (int i = 0; i < LAYERS * POINTS; ++i) {
    spectra[i] = 1e-3;
    weights[i] = 1 + i;
  }
  EXPECT_OK(simdvoigt_line_sum_add(plan, columns, FIELDS, LINES, LAYERS, order, spectra));

  double gradients[FIELDS][LAYERS * LINES];
  simdvoigt_gradient wanted[FIELDS];
  memset(gradients, 0x40, sizeof gradients); /* They are written, and not added to. */
  for (int i = 0; i < FIELDS; ++i) {
    wanted[i] = (simdvoigt_gradient){FIELDS - i, gradients[FIELDS - 1 - i]};
  }
  EXPECT_OK(
      simdvoigt_line_sum_vjp(plan, columns, FIELDS, LINES, LAYERS, weights, order, wanted, FIELDS));

  for (int field = SIMDVOIGT_CENTER; field <= SIMDVOIGT_MIXING; ++field) {
    const simdvoigt_column step = simdvoigt_floats(field, &strength[0][0], 1, LINES);
    double changes[LAYERS * POINTS] = {0};
    EXPECT_OK(
        simdvoigt_line_sum_add_jvp(plan, columns, FIELDS, LINES, LAYERS, &step, 1, order, changes));
    for (int layer = 0; layer < LAYERS; ++layer) {
      double gradient[LINES] = {0};
      for (int i = 0; i < n; ++i) {
        double sum = 1e-3;
        double change = 0;
        for (int line = 0; line < LINES; ++line) {
          const double derivative = slope(bins, i, line, layer, field);
          sum += sample(bins, i, line, layer, field, 0);
          change += strength[layer][line] * derivative;
          gradient[line] += weights[place(order, i, n, layer)] * derivative;
        }
        EXPECT_NEAR(spectra[place(order, i, n, layer)], sum, 2e-6);
        EXPECT_NEAR(changes[place(order, i, n, layer)], change, 1e-4);
      }
      for (int line = 0; line < LINES; ++line) {
        EXPECT_NEAR(gradients[field - 1][place(order, line, LINES, layer)], gradient[line], 1e-4);
      }
    }
  }
  simdvoigt_line_sum_free(plan);
}

/* The sum at one point of `lines` lines in one layer. */
static double sum_at(double point, const simdvoigt_sum_options* options,
                     const simdvoigt_column* columns, size_t column_count, size_t lines) {
  simdvoigt_line_sum* plan = NULL;
  double sum = 0;
  EXPECT_OK(simdvoigt_line_sum_at_points(&point, 1, options, &plan));
  EXPECT_OK(simdvoigt_line_sum_add(plan, columns, column_count, lines, 1,
                                   SIMDVOIGT_LAYERS_OUTERMOST, &sum));
  simdvoigt_line_sum_free(plan);
  return sum;
}

static void own_windows(void) {
  const double center[] = {0, 1};
  const float cutoff[] = {4500, 25};
  const simdvoigt_sum_options options = {.cutoff = 1};
  simdvoigt_column columns[] = {simdvoigt_doubles(SIMDVOIGT_CENTER, center, 1, 0),
                                simdvoigt_number(SIMDVOIGT_STRENGTH, 1),
                                simdvoigt_number(SIMDVOIGT_DOPPLER_HWHM, 0.01),
                                simdvoigt_number(SIMDVOIGT_LORENTZ_HWHM, 0.05),
                                simdvoigt_floats(SIMDVOIGT_CUTOFF, cutoff, 1, 0)};
  EXPECT_NEAR(sum_at(100, &options, columns, 5, 2), 1.591549067e-6, 2e-6);
  EXPECT(sum_at(100, &options, columns, 4, 2) == 0);
  columns[4] = simdvoigt_number(SIMDVOIGT_CUTOFF, INFINITY);
  EXPECT_NEAR(sum_at(100, &options, columns, 5, 1), 1.591549067e-6, 2e-6);
  columns[4] = simdvoigt_number(SIMDVOIGT_CUTOFF, 0);
  EXPECT(sum_at(100, NULL, columns, 5, 2) == 0);
}

/* Each tag reaches its own field. The value is mpmath's. */
static void hartmann_tran_fields(void) {
  const simdvoigt_column columns[] = {simdvoigt_number(SIMDVOIGT_CENTER, 0),
                                      simdvoigt_number(SIMDVOIGT_STRENGTH, 1),
                                      simdvoigt_number(SIMDVOIGT_DOPPLER_HWHM, 0.006),
                                      simdvoigt_number(SIMDVOIGT_LORENTZ_HWHM, 0.004),
                                      simdvoigt_number(SIMDVOIGT_GAMMA2, 0.0005),
                                      simdvoigt_number(SIMDVOIGT_DELTA2, 0.0002),
                                      simdvoigt_number(SIMDVOIGT_NARROWING, 0.001),
                                      simdvoigt_number(SIMDVOIGT_NARROWING_SHIFT, 0.0003),
                                      simdvoigt_number(SIMDVOIGT_MIXING, 0.01),
                                      simdvoigt_number(SIMDVOIGT_THRESHOLD, 1e-9)};
  EXPECT_NEAR(sum_at(-0.01, NULL, columns, 10, 1), 16.76013870759377 - 0.2642625502603403, 2e-6);
}

/* The values are mpmath's. */
static void precise_gradient(void) {
  const double point = 0.01;
  const double weight = 1;
  const double expected[] = {2832.450528, 20.52910968, 1041.823941, -179.7319758};
  const double fields[] = {0, 1, 0.008, 0.003};
  double got[4] = {0};
  simdvoigt_column columns[4];
  simdvoigt_gradient wanted[4];
  for (int i = 0; i < 4; ++i) {
    columns[i] = simdvoigt_number(SIMDVOIGT_CENTER + i, fields[i]);
    wanted[i] = (simdvoigt_gradient){SIMDVOIGT_CENTER + i, &got[i]};
  }
  const simdvoigt_sum_options options = {.accuracy = SIMDVOIGT_PRECISE};
  simdvoigt_line_sum* plan = NULL;
  EXPECT_OK(simdvoigt_line_sum_at_points(&point, 1, &options, &plan));
  EXPECT_OK(simdvoigt_line_sum_vjp(plan, columns, 4, 1, 1, &weight, SIMDVOIGT_LAYERS_OUTERMOST,
                                   wanted, 4));
  for (int i = 0; i < 4; ++i) {
    EXPECT_NEAR(got[i], expected[i], 1e-9);
  }
  simdvoigt_line_sum_free(plan);
}

int main(void) {
  for (int bins = 0; bins < 2; ++bins) {
    all_three_sums(bins, SIMDVOIGT_LAYERS_OUTERMOST);
    all_three_sums(bins, SIMDVOIGT_LAYERS_INNERMOST);
  }
  own_windows();
  hartmann_tran_fields();
  precise_gradient();
  return failures != 0;
}
