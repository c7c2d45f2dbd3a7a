/* For the tests of the reader of grids in their true shape. */
#ifndef MRCM_TESTING_GRID_FILES_H
#define MRCM_TESTING_GRID_FILES_H

#include "support/saved_runs.h"

/* Eclipse's constants for METRIC and FIELD, to its own six digits. */
#define METRIC_DARCY 0.00852702
#define FIELD_DARCY 0.00112712

/* The last grid that was read, and its last warning. */
extern mrcm_rock *last_grid;
extern watcher grid_watcher;

mrcm_status read_grid_file(const char *path, mrcm_error *error);

/* Writes the file "deck", with a new line for each semicolon, and reads it. */
mrcm_status read_deck(const char *text, mrcm_error *error);

/* Of the last grid. Cells count from 0. */
double transmissibility_between(int first, int second);
double geometry_value(mrcm_geometry array, int index);
const double *other_array(const char *name);

/* To six digits. */
#define assert_close(value, expected) assert_near(value, expected, 5e-6 * fabs((double)(expected)))

/* That the last warning has `words`, or that there was none if they are NULL. */
void assert_grid_warning(const char *words);

#endif
