/* For the tests of the file readers. They share one grid, 2 x 3 x 4, whose cell (i, j, k) holds i + 10 j + 100 k. */
#ifndef MRCM_TESTING_READING_H
#define MRCM_TESTING_READING_H

#include "support/saved_runs.h"

#define CODED_CELLS "FileCells = 2 3 4;"
enum { CODED_COUNT = 24 };

/* Of a cell counted from 0, x fastest. */
double cell_code(int cell);

/* A part of `pattern` between < and > is written for each cell, x fastest, or between { and } for each cell in a
 * scrambled order. In it $i, $j, $k and $v stand for the cell's indices and code, and $n for its row, from 0.
 * Valid until the next call. */
const char *expand(const char *pattern);

void write_bytes(const char *path, const void *bytes, size_t size);

/* The last file that was read, and the warnings that it gave, a line each. */
typedef struct reading {
    mrcm_rock *rock;
    int cells[3], components;
    double spacing[3], origin[3];
    const double *permeability, *porosity;
    char warnings[4096];
} reading;

extern reading last_read;

/* `settings` are as options_with takes them. */
mrcm_status read_file(const char *path, const char *settings, mrcm_error *error);

/* Writes the expanded pattern as the file "rock", and reads it. */
mrcm_status read_pattern(const char *pattern, const char *settings, mrcm_error *error);

/* Whether the last rock has the shared grid, and values[step * cell] is `scale` times each cell's code. */
bool is_coded(const double *values, int step, double scale);

typedef struct file_case {
    const char *pattern, *settings;
    const char *words; /* of the error or warning */
} file_case;

/* Each takes cases up to one with no pattern. */

/* The first component of permeability must be the code, any porosity a thousandth of it, and the warnings must have
 * `words`, or be none if that is NULL. */
void assert_all_coded(const file_case *cases);
void assert_all_refused(const file_case *cases);

#endif
