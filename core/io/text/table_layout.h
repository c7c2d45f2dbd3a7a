/* How a table is written: its separator, its header, and where its numbers start. */
#ifndef MRCM_IO_TEXT_TABLE_LAYOUT_H
#define MRCM_IO_TEXT_TABLE_LAYOUT_H

#include "io/text/span.h"

/* Stands for a tab that ends a cell, since other tabs are blanks. */
enum { MRCM_CELL_TAB = '\x1f' };

typedef struct mrcm_table_layout {
    char separator;
    mrcm_span title, header, units; /* empty if there is none */
    char header_separator;
    bool has_row_labels; /* a first column with no name, as pandas and R write; `header` leaves it out */
    int columns;         /* zero if there are no numbers */
    mrcm_span body;
    int lines_before; /* the body */
} mrcm_table_layout;

/* ';', ',' or ' '. `may_be_decimal` says that the commas could also be those of one column of decimal numbers. */
char mrcm_guess_separator(mrcm_span text, bool *may_be_decimal);

mrcm_table_layout mrcm_find_table_layout(mrcm_span text, char separator, bool (*is_known)(mrcm_span name));

/* Whether a header is followed by rows with as many tabs, as a spreadsheet writes them. */
bool mrcm_has_tabbed_columns(mrcm_span text, bool (*is_known)(mrcm_span name));

/* Whether a line that is no row of the table, being a comment or lying above the numbers, may have been meant as one.
 */
bool mrcm_resembles_row(mrcm_span line, const mrcm_table_layout *layout);

/* What is left of a line without its comment. */
mrcm_span mrcm_without_comment(mrcm_span line);

/* As mrcm_next_field, but a unit in brackets stays with its name. */
bool mrcm_next_column_name(mrcm_span *rest, char separator, mrcm_span *name);

#endif
