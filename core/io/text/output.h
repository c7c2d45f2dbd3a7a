/* Buffered text on its way to a file, which remembers its first failure. */
#ifndef MRCM_IO_TEXT_OUTPUT_H
#define MRCM_IO_TEXT_OUTPUT_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Ready once `descriptor`, `path` and `error` are set. */
typedef struct mrcm_output {
    int descriptor;
    const char *path; /* for messages */
    mrcm_error *error;
    mrcm_status status;
    int64_t offset;
    size_t length;
    char text[65536];
} mrcm_output;

/* The result must be under 512 bytes. */
__attribute__((format(printf, 2, 3))) void mrcm_put(mrcm_output *out, const char *format, ...);

void mrcm_put_bytes(mrcm_output *out, const char *bytes, size_t count);

/* For XML's content, or an attribute in double quotes. */
void mrcm_put_escaped(mrcm_output *out, const char *text);

mrcm_status mrcm_output_flush(mrcm_output *out);

#endif
