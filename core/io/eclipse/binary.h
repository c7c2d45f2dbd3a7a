/* Eclipse's output files, such as EGRID and INIT: named arrays in Fortran's big-endian records, or else formatted. */
#ifndef MRCM_IO_ECLIPSE_BINARY_H
#define MRCM_IO_ECLIPSE_BINARY_H

#include "io/text/input_file.h"
#include "io/text/span.h"

typedef struct mrcm_binary_file {
    mrcm_input_file file;
    bool is_formatted;
    const char *next;

    /* The current array. */
    char name[9]; /* empty after the last */
    char type[5]; /* INTE, REAL, DOUB, LOGI, CHAR, C0nn or MESS */
    int count;
    const char *data;
} mrcm_binary_file;

/* Whether a file starts as one of these. */
bool mrcm_is_binary_eclipse(const mrcm_input_file *start);

/* Stands before the first array. */
mrcm_binary_file mrcm_binary_open(const mrcm_input_file *file);

/* Moves to the next array, and checks that the file holds all of it. */
mrcm_status mrcm_binary_next(mrcm_binary_file *binary, mrcm_error *error);

bool mrcm_binary_has_numbers(const mrcm_binary_file *binary);

/* The first `count` values of the current array, which must have as many. */
mrcm_status mrcm_binary_numbers(const mrcm_binary_file *binary, double *values, size_t count, mrcm_error *error);

/* One of the first few of an array of words; empty if there is none. */
mrcm_span mrcm_binary_word(const mrcm_binary_file *binary, int index);

/* Fails, naming the file and the current array. */
#define mrcm_binary_fail(binary, error, ...)                                                                           \
    (mrcm_set_error(error, MRCM_BAD_INPUT, __VA_ARGS__),                                                               \
     mrcm_add_context(error, "%s%s%s", (binary)->file.path, *(binary)->name ? ": " : "", (binary)->name),              \
     MRCM_BAD_INPUT)

#endif
