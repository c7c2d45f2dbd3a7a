/* What a well's x= and y= count from. Rock from a file has the file's coordinates, but had its corner at zero in the
 * first release, and scripts that place their wells from there still run. */
#ifndef MRCM_MODEL_WELLS_COORDINATES_H
#define MRCM_MODEL_WELLS_COORDINATES_H

#include "model/rock/rock.h"

/* Collective. Where the wells fit the rock only from zero, rewrites them in `options` by i and j, so that nothing that
 * is given these options has to guess again. Warns of that, and where both readings fit but differ. On a rock with
 * corners, they are true positions, and are always rewritten. */
mrcm_status mrcm_settle_coordinates(const mrcm_rock *rock, mrcm_options *options, const mrcm_monitor *monitor,
                                    mrcm_error *error);

#endif
