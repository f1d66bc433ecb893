/* Checks that a call gives a status and a message, and writes nothing. */
#ifndef SIMDVOIGT_TESTS_REFUSALS_H
#define SIMDVOIGT_TESTS_REFUSALS_H

#include "expect.h"

#include <simdvoigt/simdvoigt.h>

#include <string.h>

static double a[3], b[3], c[3]; /* Outputs, which stay zero. */

static void expect_failure(int got, int want, const char* words, int source_line) {
  expect(got == want, "the status", source_line);
  expect(strstr(simdvoigt_last_error(), words) != NULL, words, source_line);
  for (int i = 0; i < 3; ++i) {
    expect(a[i] == 0 && b[i] == 0 && c[i] == 0, "nothing is written", source_line);
  }
}

#define INVALID(call, words) expect_failure(call, SIMDVOIGT_INVALID_ARGUMENT, words, __LINE__)
#define OUT_OF_DOMAIN(call, words) expect_failure(call, SIMDVOIGT_DOMAIN_ERROR, words, __LINE__)

#endif
