/* The text of the option `Wells`, read and written. */
#ifndef MRCM_MODEL_WELLS_PARSER_H
#define MRCM_MODEL_WELLS_PARSER_H

#include "model/wells/wells.h"

mrcm_status mrcm_wells_parse(const mrcm_outline *grid, const char *text, mrcm_wells **wells, mrcm_error *error);

/* Sets the option to these wells, placed by i, j and k. Lines keep their numbers. A well with no layers is left out. */
mrcm_status mrcm_wells_store(const mrcm_wells *wells, mrcm_options *options, mrcm_error *error);

#endif
