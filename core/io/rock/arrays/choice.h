/* Which of a file's columns or data sets gives which property. */
#ifndef MRCM_IO_ROCK_ARRAYS_CHOICE_H
#define MRCM_IO_ROCK_ARRAYS_CHOICE_H

#include "io/rock/arrays/file.h"

typedef struct mrcm_array_name {
    const char *full; /* NULL for one that is not to be chosen */
    mrcm_span own;    /* the part of it that says what it holds. What lies before is its group */
} mrcm_array_name;

/* For each property, the position among `names` of the array that gives it, or -1. Accounts for the others. */
mrcm_status mrcm_choose_arrays(mrcm_rock_file *rock, const mrcm_array_name *names, int count,
                               int chosen[MRCM_PROPERTY_COUNT], mrcm_error *error);

/* What a file's only array is taken for. `title` may be empty. */
mrcm_status mrcm_role_of_sole_array(const mrcm_rock_file *rock, mrcm_span title, mrcm_role *role, mrcm_error *error);

/* For permeability whose title is no name, but may speak of a logarithm. */
void mrcm_warn_of_logarithm_in_title(const mrcm_rock_file *rock, mrcm_span title);

#endif
