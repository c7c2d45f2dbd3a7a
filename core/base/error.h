/* Failing, warning and reporting progress. Numbers in messages never depend on the locale. */
#ifndef MRCM_BASE_ERROR_H
#define MRCM_BASE_ERROR_H

#include "mrcm/status.h"

/* Passes a failure on to the caller. */
#define MRCM_TRY(call)                                                                                                 \
    do {                                                                                                               \
        const mrcm_status tried = (call);                                                                              \
        if (tried != MRCM_OK)                                                                                          \
            return tried;                                                                                              \
    } while (0)

/* Fills `error` from a printf format, and yields `status`. A macro, so that static analysis sees the status. */
#define mrcm_fail(error, status, ...) (mrcm_set_error(error, status, __VA_ARGS__), (mrcm_status)(status))

__attribute__((format(printf, 3, 4))) void mrcm_set_error(mrcm_error *error, mrcm_status status, const char *format,
                                                          ...);

/* Puts "context: " in front of the message already in `error`. */
__attribute__((format(printf, 2, 3))) void mrcm_add_context(mrcm_error *error, const char *format, ...);

__attribute__((format(printf, 2, 3))) void mrcm_warn(const mrcm_monitor *monitor, const char *format, ...);

/* Fails with MRCM_CANCELLED if the monitor says to stop. */
mrcm_status mrcm_report_progress(const mrcm_monitor *monitor, double fraction, const char *text, mrcm_error *error);

#endif
