/* cmocka, and the assertions and helpers that every test uses. */
#ifndef MRCM_TESTING_CHECK_H
#define MRCM_TESTING_CHECK_H

#include "mrcm/mrcm.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

/* Ends the test. Unlike cmocka's own, static analysis knows that it does not return. */
#define stop_test(...)                                                                                                 \
    do {                                                                                                               \
        print_error(__VA_ARGS__);                                                                                      \
        print_error("\n");                                                                                             \
        fail();                                                                                                        \
        __builtin_unreachable();                                                                                       \
    } while (0)

/* In both, `call` passes &error, which the macro declares. */
#define assert_ok(call)                                                                                                \
    do {                                                                                                               \
        mrcm_error error = {0};                                                                                        \
        if ((call) != MRCM_OK)                                                                                         \
            stop_test("%s", error.message);                                                                            \
    } while (0)

#define assert_refused(call, words)                                                                                    \
    do {                                                                                                               \
        mrcm_error error = {0};                                                                                        \
        if ((call) == MRCM_OK || !strstr(error.message, words))                                                        \
            stop_test("expected a failure that says '%s', got '%s'", words, error.message);                            \
    } while (0)

/* NaN fails both. */
#define assert_at_most(value, limit)                                                                                   \
    do {                                                                                                               \
        const double asserted = (value), allowed = (limit);                                                            \
        if (!(asserted <= allowed))                                                                                    \
            stop_test("%s is %.6g, above %.6g", #value, asserted, allowed);                                            \
    } while (0)

#define assert_near(value, expected, tolerance) assert_at_most(fabs((value) - (expected)), tolerance)

/* Default options, changed by a printf format of `Name = value` settings with semicolons between them. */
__attribute__((format(printf, 1, 2))) mrcm_options *options_with(const char *format, ...);

/* The path of a file in MRCM_DATA_DIR, valid until the next call. Skips the test if that is not set. */
const char *data_file(const char *name);

/* Uniform in [0, 1), from and into `seed`. */
double random_uniform(uint64_t *seed);

double largest_difference(const double *first, const double *second, size_t count);

/* In the 1-norm, relative to `reference`. */
double relative_difference(const double *values, const double *reference, size_t count);

#endif
