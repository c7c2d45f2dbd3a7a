/* The grid that a table's coordinates lie on. Its rows may come in any order, and cells may have none. */
#ifndef MRCM_IO_ROCK_FORMATS_LATTICE_H
#define MRCM_IO_ROCK_FORMATS_LATTICE_H

#include "io/text/number_table.h"

typedef struct mrcm_lattice_axis {
    int column;    /* or -1 */
    bool is_index; /* and not a length */
    double cells;  /* zero if unknown */

    /* Found: */
    int positions; /* that rows have */
    double first,
        step; /* the first cell's position, and the mean distance to the next, which is zero if there is none */
    bool is_even;
} mrcm_lattice_axis;

typedef struct mrcm_lattice {
    mrcm_lattice_axis axis[3];
    double cell_count;
    int *row_of_cell; /* -1 where there is none. NULL if the rows lie on no grid, or two are in one cell */
    int repeated_row; /* the second in its cell, or zero */
} mrcm_lattice;

/* The caller sets the first three members of each axis. */
mrcm_status mrcm_find_lattice(const mrcm_number_table *table, mrcm_arena *arena, mrcm_lattice *lattice,
                              mrcm_error *error);

/* The number of positions in a column, if it is a coordinate of a full lattice. Much quicker than finding one. */
double mrcm_estimate_positions(const mrcm_number_table *table, int column);

bool mrcm_holds_whole_numbers(const mrcm_number_table *table, int column);

/* Gives the table a row for each cell, x fastest. The new rows are zero, and have the line zero. */
mrcm_status mrcm_sort_rows(mrcm_number_table *table, const mrcm_lattice *lattice, mrcm_arena *arena, mrcm_error *error);

#endif
