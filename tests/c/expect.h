/* Checks for a test program of one file, in C or C++. main returns `failures != 0`. */
#ifndef SIMDVOIGT_TESTS_EXPECT_H
#define SIMDVOIGT_TESTS_EXPECT_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

static int failures = 0; /* NOLINT(misc-definitions-in-headers) */

static inline void expect(bool holds, const char* text, int line) {
  if (!holds) {
    ++failures;
    fprintf(stderr, "line %d: %s is false\n", line, text);
  }
}

static inline void expect_near(double got, double want, double tolerance, int line) {
  if (!(fabs(got - want) <= tolerance * fabs(want))) {
    ++failures;
    fprintf(stderr, "line %d: %.17g is not within %g of %.17g\n", line, got, tolerance, want);
  }
}

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define EXPECT_OK(call) expect((call) == 0, #call " == 0", __LINE__)
#define EXPECT_NEAR(got, want, tolerance) expect_near(got, want, tolerance, __LINE__)

#endif
