/* Rows of numbers in text or CSV, under any titles and a header. */
#ifndef MRCM_IO_TEXT_NUMBER_TABLE_H
#define MRCM_IO_TEXT_NUMBER_TABLE_H

#include "io/text/account.h"
#include "io/text/input_file.h"
#include "io/text/span.h"

/* The first field of a column that is not a number. Its line is zero if there is none. */
typedef struct mrcm_stray_text {
    int line;
    mrcm_span text;
} mrcm_stray_text;

typedef struct mrcm_number_table {
    const char *path;
    int count, rows, columns;
    double *values;              /* row after row; NaN for what is not a number */
    int *lines;                  /* of each value */
    int odd_line, odd_count;     /* the first row that does not have `columns` values; zero if all do */
    const char **names;          /* of the columns, or NULL without a header */
    mrcm_span *units;            /* of each column, from a row under the header; empty if there is none */
    const char *title;           /* of the whole, or "" */
    mrcm_span preamble;          /* all above the numbers */
    mrcm_stray_text *first_text; /* for each column */
} mrcm_number_table;

/* What the caller knows, and the table cannot tell by itself. */
typedef struct mrcm_table_hints {
    int lines_before;                 /* of the file, before the text that is read */
    int cell_count;                   /* tells a column with decimal commas from two columns; zero if unknown */
    bool (*is_known)(mrcm_span name); /* tells the header from a title or a row of units */
} mrcm_table_hints;

/* The table points into `text`. It has at least one value. */
mrcm_status mrcm_read_number_table(const char *path, mrcm_span text, mrcm_table_hints hints,
                                   const mrcm_monitor *monitor, mrcm_account *account, mrcm_arena *arena,
                                   mrcm_number_table *table, mrcm_error *error);

/* Refuses text in a column, or in any if `column` is negative. */
mrcm_status mrcm_table_check_numbers(const mrcm_number_table *table, int column, mrcm_error *error);

/* Refuses rows of different lengths. `advice` ends the message. */
mrcm_status mrcm_table_check_rows(const mrcm_number_table *table, const char *advice, mrcm_error *error);

#endif
