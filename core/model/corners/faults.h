/* Where the cells of two columns meet, if their corners do not. */
#ifndef MRCM_MODEL_CORNERS_FAULTS_H
#define MRCM_MODEL_CORNERS_FAULTS_H

#include "model/rock/rock.h"

/* Gives each face between two columns the half transmissibilities of the area that its cells share, and adds a
 * connection for each other pair of cells that share some. Cells must follow each other along their pillars. */
mrcm_status mrcm_connect_across_faults(mrcm_rock *rock, mrcm_arena *scratch, mrcm_error *error);

/* Of a whole rock. Its list must have grown by this function alone. */
mrcm_status mrcm_add_connection(mrcm_rock *rock, mrcm_connection connection, mrcm_error *error);

static inline double mrcm_permeability_along(const mrcm_rock *rock, int cell, int axis)
{
    return rock->permeability[(size_t)cell * rock->components + axis % rock->components];
}

static inline const double *mrcm_corners_of(const mrcm_rock *rock, int cell)
{
    return rock->geometry[MRCM_GEOMETRY_CORNERS] + 24 * (size_t)cell;
}

static inline double *mrcm_halves_of(const mrcm_rock *rock, int cell)
{
    return rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY] + 6 * (size_t)cell;
}

#endif
