/* Holds what the names of a file's arrays say of their units against the options. Numbers are never converted. */
#ifndef MRCM_IO_ROCK_STATED_UNITS_H
#define MRCM_IO_ROCK_STATED_UNITS_H

#include "io/rock/arrays/file.h"

/* Refuses a logarithm that would be taken as permeability, and warns of any other disagreement. */
mrcm_status mrcm_check_stated_units(const mrcm_rock_file *file, mrcm_error *error);

#endif
