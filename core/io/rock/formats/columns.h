/* Rock in a table with a row for each cell, and a named column for each property. */
#ifndef MRCM_IO_ROCK_FORMATS_COLUMNS_H
#define MRCM_IO_ROCK_FORMATS_COLUMNS_H

#include "io/rock/arrays/file.h"
#include "io/text/number_table.h"

/* For mrcm_table_hints. */
bool mrcm_is_rock_name(mrcm_span name);

/* The table's values from the `first` on. */
mrcm_cell_values mrcm_table_values(const mrcm_number_table *table, int first, const char *name);

mrcm_status mrcm_place_columns(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_error *error);

#endif
