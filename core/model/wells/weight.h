/* The weight of the fluid in the wells' bores. A buoyancy is a density less that of oil. */
#ifndef MRCM_MODEL_WELLS_WEIGHT_H
#define MRCM_MODEL_WELLS_WEIGHT_H

#include "model/model.h"

/* What a well's cells give at equal drawdown. */
typedef struct mrcm_yield {
    double buoyancy, conductance;
} mrcm_yield;

typedef struct mrcm_bore_weights {
    mrcm_yield *yield; /* for each well */
    bool *is_filled;   /* for each well: whether it holds the injected fluid, and not its yield */
} mrcm_bore_weights;

mrcm_status mrcm_bore_weights_init(mrcm_bore_weights *weights, const mrcm_model *model, mrcm_arena *arena,
                                   mrcm_error *error);

/* Collective. Finds the yields, from each cell's total mobility and the buoyancy of what flows in it. */
mrcm_status mrcm_weigh_bores(mrcm_bore_weights *weights, const mrcm_model *model, const double *mobility,
                             const double *buoyancy, mrcm_error *error);

/* The weight, beyond that of oil, of the bore's fluid from the well's top down to one of its openings. */
double mrcm_bore_head(const mrcm_bore_weights *weights, const mrcm_model *model, int opening, bool is_filled);

#endif
