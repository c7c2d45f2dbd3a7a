/* Loading a file, and turning whatever an editor or a spreadsheet saved into plain UTF-8 lines. */
#ifndef MRCM_IO_TEXT_INPUT_FILE_H
#define MRCM_IO_TEXT_INPUT_FILE_H

#include "base/memory.h"

/* So that the lines and values of a text file can be counted in an int. */
#define MRCM_MAX_FILE_BYTES 2000000000

typedef struct mrcm_input_file {
    const char *path; /* the caller's */
    char *bytes;      /* followed by a zero */
    size_t size;
} mrcm_input_file;

/* All of a regular file, or its first 64 kB. */
mrcm_status mrcm_load_file(const char *path, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error);
mrcm_status mrcm_load_file_start(const char *path, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error);

/* Leaves UTF-8 with no zero byte, whose lines end in '\n'. Refuses a binary file, naming its kind where that is known.
 */
mrcm_status mrcm_decode_text(mrcm_input_file *file, mrcm_arena *arena, mrcm_error *error);

/* Both of the above. */
mrcm_status mrcm_load_text(const char *path, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error);

/* Fails with "PATH, line N: " before the message. */
#define mrcm_fail_at(error, path, line, ...)                                                                           \
    (mrcm_set_error(error, MRCM_BAD_INPUT, __VA_ARGS__), mrcm_add_place(error, path, line), MRCM_BAD_INPUT)

/* A line of zero is left out. */
void mrcm_add_place(mrcm_error *error, const char *path, int line);

#endif
