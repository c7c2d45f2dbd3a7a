/* The flow from the aquifers in a run: what each has given so far, and what it will give in the next step. Calls that
 * return a status are collective. Pressures are the water's, for each cell. */
#ifndef MRCM_MODEL_AQUIFERS_INFLUX_H
#define MRCM_MODEL_AQUIFERS_INFLUX_H

#include "model/model.h"

/* Over a step, the mean surface rate of water into an owned cell is
 *     rate - conductance * (the rise of its pressure over the step).
 * A cell may have several. The conductance is never negative. */
typedef struct mrcm_aquifer_tap {
    int cell;
    double rate, conductance;
} mrcm_aquifer_tap;

typedef struct mrcm_influx {
    const mrcm_model *model;
    int count;
    mrcm_aquifer_tap *taps;
    double total_rate; /* over all ranks, in the last step that was taken */

    struct mrcm_aquifer_state *states; /* for each aquifer */
    double *sums;                      /* the same */
} mrcm_influx;

/* Without aquifers there are no taps, and the other calls do nothing. */
mrcm_status mrcm_influx_init(mrcm_influx *influx, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

/* At time 0. */
mrcm_status mrcm_influx_start(mrcm_influx *influx, const double *water_pressure, mrcm_error *error);

/* Sets the taps for a step from `water_pressure`. It may be repeated, and `duration` may be zero. */
mrcm_status mrcm_influx_linearise(mrcm_influx *influx, const double *water_pressure, double duration,
                                  mrcm_error *error);

/* The step stands, with these mean rates through the taps. */
mrcm_status mrcm_influx_advance(mrcm_influx *influx, const double *tap_rate, double duration, mrcm_error *error);

/* The memory is the same on all ranks, and for any number of them. Restoring it takes the place of the start. */
size_t mrcm_influx_memory_size(const mrcm_influx *influx);
void mrcm_influx_save(const mrcm_influx *influx, double *memory);
void mrcm_influx_restore(mrcm_influx *influx, const double *memory);

#endif
