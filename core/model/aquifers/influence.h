/* A radial aquifer's influence function: how far the pressure at its inner edge has fallen after it has flowed at a
 * constant rate for some time. Both are dimensionless. */
#ifndef MRCM_MODEL_AQUIFERS_INFLUENCE_H
#define MRCM_MODEL_AQUIFERS_INFLUENCE_H

#include <stdbool.h>

typedef struct mrcm_influence_row {
    double time, pressure;
} mrcm_influence_row;

/* Zeroed, it is that of an infinite aquifer up to the time 1000, and a straight line from there, as Eclipse's default
 * table is in OPM Flow. */
typedef struct mrcm_influence {
    bool is_infinite; /* at all times */
    int row_count;    /* zero, or at least 2 */
    mrcm_influence_row *rows;
} mrcm_influence;

/* `time` is positive. So is the result, and 0 <= slope <= result / time. */
double mrcm_influence_at(const mrcm_influence *influence, double time, double *slope);

#endif
