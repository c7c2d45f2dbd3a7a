/* Tables whose rows carry their own coordinates, in any order. */
#ifndef MRCM_IO_ROCK_COORDINATES_H
#define MRCM_IO_ROCK_COORDINATES_H

#include "io/text/number_table.h"

typedef struct mrcm_lattice {
    double cells[3];   /* the distinct positions along each axis */
    double spacing[3]; /* their mean distance; zero where there is one position */
    bool is_even;
    bool is_complete; /* every cell has exactly one row */
    int *row_of_cell; /* if it is complete */
} mrcm_lattice;

/* `columns` are those of x, y and z, or -1. */
mrcm_status mrcm_find_lattice(const mrcm_number_table *table, const int columns[3], mrcm_arena *arena,
                              mrcm_lattice *lattice, mrcm_error *error);

/* The number of positions in a column, if it is a coordinate of a complete lattice. Much quicker than finding one. */
double mrcm_estimate_positions(const mrcm_number_table *table, int column);

/* Puts the rows in the order of a complete lattice's cells, x fastest. */
mrcm_status mrcm_sort_rows(mrcm_number_table *table, const mrcm_lattice *lattice, mrcm_arena *arena, mrcm_error *error);

#endif
