/* The text of the option `Wells`, read and written. */
#ifndef MRCM_MODEL_WELLS_PARSER_H
#define MRCM_MODEL_WELLS_PARSER_H

#include "model/wells/wells.h"

mrcm_status mrcm_wells_parse(const mrcm_outline *grid, const char *text, mrcm_wells **wells, mrcm_error *error);

/* Rewrites the option, from which these wells were read, with their columns by i, j and k. Lines keep their numbers. A
 * well whose column has no layers is left out. `part` is NULL, or the box of their grid in which the cells of other
 * lines are to be counted.
 */
mrcm_status mrcm_wells_store(const mrcm_wells *wells, const mrcm_box *part, mrcm_options *options, mrcm_error *error);

#endif
