/* `Reflective`: the subspace trust-region method for bounded problems of Branch, Coleman and Li (1999). */
#ifndef MRCM_TRANSPORT_NEWTON_REFLECTIVE_H
#define MRCM_TRANSPORT_NEWTON_REFLECTIVE_H

#include "transport/newton/dogleg.h"

typedef struct mrcm_reflective {
    mrcm_descent *descent;
    mrcm_system *system;
    double *room;                         /* from the iterate to the bound that lies downhill */
    double *downhill, *newton;            /* these span the subspace */
    double *remainder, *search, *product; /* of conjugate gradients, and scratch outside them */
} mrcm_reflective;

mrcm_status mrcm_reflective_init(mrcm_reflective *rule, mrcm_descent *descent, mrcm_system *system, mrcm_arena *arena,
                                 mrcm_error *error);

/* One trial. Spoils the system's factors. */
mrcm_status mrcm_reflective_update(mrcm_reflective *rule, mrcm_error *error);

#endif
