/* A Gaussian field that looks alike at every scale. */
#ifndef MRCM_MODEL_ROCK_SELF_SIMILAR_H
#define MRCM_MODEL_ROCK_SELF_SIMILAR_H

#include "model/grid/grid.h"

#include <stdint.h>

/* Adds to `field` the cell means of a Gaussian field whose covariance is proportional to distance^(-1/2). */
mrcm_status mrcm_add_self_similar_field(const mrcm_grid *grid, uint64_t seed, int threads, double *field,
                                        mrcm_error *error);

#endif
