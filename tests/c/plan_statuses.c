/* Misuse of a plan from C gives a status and a message, and writes nothing. */
#include "refusals.h"

static const double grid[] = {1, 2, 3};
static const size_t minus_one = (size_t)-1;
static simdvoigt_line_sum* plan;
static simdvoigt_column columns[5];

static int add(size_t column_count, size_t lines, size_t layers) {
  return simdvoigt_line_sum_add(plan, columns, column_count, lines, layers, 0, a);
}

/* The sum of three lines with a fifth column. */
static int add_with(simdvoigt_column column) {
  columns[4] = column;
  return add(5, 3, 1);
}

static int jvp(const simdvoigt_column* steps, size_t count) {
  return simdvoigt_line_sum_add_jvp(plan, columns, 4, 3, 1, steps, count, 0, a);
}

/* Two gradients, of which the first is in order. */
static int vjp(const double* weights, int field, double* data) {
  const simdvoigt_gradient gradients[] = {{SIMDVOIGT_CENTER, a}, {field, data}};
  return simdvoigt_line_sum_vjp(plan, columns, 4, 3, 1, weights, 0, gradients, 2);
}

static void making(void) {
  const double zigzag[] = {1, 3, 2};
  const simdvoigt_sum_options options = {.cutoff = -1};
  INVALID(simdvoigt_line_sum_at_points(NULL, 3, NULL, &plan),
          "simdvoigt::line_sum_at_points: grid is null");
  INVALID(simdvoigt_line_sum_at_points(grid, 3, NULL, NULL), "plan is null");
  INVALID(simdvoigt_line_sum_at_points(grid, minus_one, NULL, &plan), "grid cannot have");
  INVALID(simdvoigt_line_sum_at_points(zigzag, 3, NULL, &plan), "grid");
  INVALID(simdvoigt_line_sum_in_bins(NULL, 2, NULL, &plan), "line_sum_in_bins: edges is null");
  INVALID(simdvoigt_line_sum_in_bins(grid, minus_one, NULL, &plan), "edges cannot have");
  INVALID(simdvoigt_line_sum_in_bins(zigzag, 2, NULL, &plan), "edges");
  OUT_OF_DOMAIN(simdvoigt_line_sum_at_points(grid, 3, &options, &plan), "cutoff = -1");
  EXPECT(plan == NULL);
  INVALID(add(4, 3, 1), "simdvoigt::line_sum_add: plan is null");
}

static void counts_and_pointers(void) {
  INVALID(add(minus_one, 3, 1), "columns cannot have");
  INVALID(add(4, minus_one, 1), "lines cannot be");
  INVALID(add(4, 3, minus_one), "layers cannot be");
  INVALID(add(4, minus_one / 32, 5), "layers cannot be 5");
  INVALID(add(3, 3, 1), "lorentz_hwhm");
  INVALID(simdvoigt_line_sum_add(plan, NULL, 4, 3, 1, 0, a), "columns is null");
  INVALID(simdvoigt_line_sum_add(plan, columns, 4, 3, 1, 0, NULL), "spectra is null");
  INVALID(simdvoigt_line_sum_add(plan, columns, 4, 3, 1, 7, a), "order = 7");
  INVALID(simdvoigt_line_sum_size(plan, NULL), "out is null");
}

static void bad_columns(void) {
  const float cutoffs[] = {1, 1, -1};
  simdvoigt_column unset = {0};
  INVALID(add_with(unset), "columns[4] has the unknown field 0");
  unset.field = SIMDVOIGT_MIXING;
  INVALID(add_with(unset), "columns[4] (mixing) has the unknown type 0");
  INVALID(add_with(simdvoigt_number(SIMDVOIGT_THRESHOLD + 1, 0)), "unknown field 12");
  INVALID(add_with(simdvoigt_number(-1, 0)), "unknown field -1");
  INVALID(add_with(columns[1]), "columns[4] (strength) repeats a field");
  INVALID(add_with(simdvoigt_floats(SIMDVOIGT_CUTOFF, NULL, 1, 0)), "columns[4] (cutoff) is null");
  INVALID(add_with(simdvoigt_doubles(SIMDVOIGT_CUTOFF, grid, PTRDIFF_MIN, 0)), "line_stride");
  columns[4] = simdvoigt_doubles(SIMDVOIGT_CUTOFF, grid, 1, PTRDIFF_MAX);
  INVALID(add(5, 3, 2), "layer_stride");
  INVALID(add_with(simdvoigt_doubles(SIMDVOIGT_MIXING, a + 2, -1, 0)), "overlap");
  OUT_OF_DOMAIN(add_with(simdvoigt_floats(SIMDVOIGT_CUTOFF, cutoffs, 1, 0)), "[2].cutoff = -1");
  OUT_OF_DOMAIN(add_with(simdvoigt_number(SIMDVOIGT_THRESHOLD, -1)), "threshold = -1");
}

static void bad_derivatives(void) {
  const double with_nan[] = {1, NAN, 1};
  simdvoigt_column steps[] = {columns[0], columns[0]};
  INVALID(jvp(NULL, 1), "simdvoigt::line_sum_add_jvp: steps is null");
  INVALID(jvp(steps, 2), "steps[1] (center) repeats a field");
  steps[1] = simdvoigt_number(SIMDVOIGT_GAMMA2, 1);
  INVALID(jvp(steps, 2), "steps[1] (gamma2) is a field that has no derivative");
  steps[1] = simdvoigt_doubles(SIMDVOIGT_STRENGTH, with_nan, 1, 0);
  OUT_OF_DOMAIN(jvp(steps, 2), "strength");
  columns[4] = simdvoigt_number(SIMDVOIGT_GAMMA2, 0.1);
  INVALID(simdvoigt_line_sum_add_jvp(plan, columns, 5, 3, 1, steps, 1, 0, a), "gamma2");

  INVALID(vjp(NULL, SIMDVOIGT_MIXING, b), "simdvoigt::line_sum_vjp: weights is null");
  INVALID(vjp(grid, SIMDVOIGT_MIXING, NULL), "gradients[1] (mixing) is null");
  INVALID(vjp(grid, SIMDVOIGT_CENTER, b), "gradients[1] (center) repeats a field");
  INVALID(vjp(grid, SIMDVOIGT_CUTOFF, b), "(cutoff) is a field that has no derivative");
  INVALID(vjp(grid, 99, b), "gradients[1] has the unknown field 99");
  INVALID(vjp(grid, SIMDVOIGT_MIXING, a), "overlap");
  INVALID(vjp(b, SIMDVOIGT_MIXING, b), "overlap");
  OUT_OF_DOMAIN(vjp(with_nan, SIMDVOIGT_MIXING, b), "weights[1]");
  INVALID(simdvoigt_line_sum_vjp(plan, columns, 4, 3, 1, grid, 0, NULL, 1), "gradients is null");
}

static void nothing_to_add(void) {
  columns[4] = simdvoigt_doubles(SIMDVOIGT_MIXING, NULL, 1, 0);
  EXPECT_OK(add(5, 0, 1));
  EXPECT_OK(add(5, 3, 0));
  EXPECT_OK(jvp(NULL, 0));
  EXPECT(a[0] == 0 && a[1] == 0 && a[2] == 0);
  for (int bins = 0; bins < 2; ++bins) {
    simdvoigt_line_sum* empty = NULL;
    EXPECT_OK(
        (bins ? simdvoigt_line_sum_in_bins : simdvoigt_line_sum_at_points)(NULL, 0, NULL, &empty));
    EXPECT_OK(simdvoigt_line_sum_add(empty, columns, 4, 3, 1, 0, NULL));
    simdvoigt_line_sum_free(empty);
  }
}

static void freeing(void) {
  simdvoigt_line_sum* later = NULL;
  simdvoigt_line_sum_free(NULL);
  simdvoigt_line_sum_free(plan);
  EXPECT_OK(simdvoigt_line_sum_at_points(grid, 3, NULL, &later));
  INVALID(add(4, 3, 1), "plan was freed");
  simdvoigt_line_sum_free(plan);
  plan = later;
  EXPECT_OK(add(4, 3, 1));
  EXPECT(a[0] > 0);
  simdvoigt_line_sum_free(plan);
}

int main(void) {
  for (int i = 0; i < 4; ++i) {
    columns[i] = simdvoigt_doubles(SIMDVOIGT_CENTER + i, grid, 1, 0);
  }
  making();
  EXPECT_OK(simdvoigt_line_sum_at_points(grid, 3, NULL, &plan));
  counts_and_pointers();
  bad_columns();
  bad_derivatives();
  nothing_to_add();
  freeing();
  return failures != 0;
}
