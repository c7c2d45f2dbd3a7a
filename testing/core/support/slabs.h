/* Flow in series through tight slabs, where every face's flux is known. */
#ifndef MRCM_TESTING_SLABS_H
#define MRCM_TESTING_SLABS_H

#include "support/check.h"

typedef struct slab_case {
    int cells[3], axis; /* of the flow */
    int slabs;
    double contrast;
    bool by_rate;   /* or else between two pressures */
    double gravity; /* along the flow */
} slab_case;

mrcm_rock *slab_rock(slab_case slab);
mrcm_options *slab_options(slab_case slab, const char *solver);

/* Solves on `rock`, which may be a rank's part, and gives the worst face's error relative to the true flux. */
mrcm_status find_slab_error(slab_case slab, const mrcm_rock *rock, const mrcm_options *options, double *worst,
                            mrcm_error *error);

#endif
