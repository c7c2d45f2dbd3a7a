/* Water and oil: their mobilities as functions of the water saturation. */
#ifndef MRCM_MODEL_FLUID_H
#define MRCM_MODEL_FLUID_H

#include "base/options.h"

/* Relative permeabilities at rising water saturations: linear between rows, and constant outside them. */
typedef struct mrcm_curve_table {
    int rows;
    double *saturation, *water, *oil;
} mrcm_curve_table;

typedef struct mrcm_fluid {
    double water_density, oil_density;
    double water_scale, oil_scale; /* end point over viscosity; for a table, one over viscosity */
    double water_exponent, oil_exponent;
    double lowest, highest; /* the saturations between which both phases move */
    mrcm_curve_table table; /* no rows for Corey curves */
} mrcm_fluid;

/* Relative permeability over viscosity, and its derivative with respect to the water saturation. */
typedef struct mrcm_mobility {
    double water, oil, water_slope, oil_slope;
} mrcm_mobility;

/* `table` is NULL for Corey curves, and is otherwise copied into `arena`. The total mobility is positive everywhere. */
mrcm_status mrcm_fluid_init(mrcm_fluid *fluid, const mrcm_options *options, const mrcm_curve_table *table,
                            mrcm_arena *arena, mrcm_error *error);

mrcm_mobility mrcm_fluid_mobility(const mrcm_fluid *fluid, double saturation);

/* The fractional flow of water. */
double mrcm_fluid_fraction(const mrcm_fluid *fluid, double saturation);

/* The total mobility and, unless `fraction` is NULL, the fractional flow, of `count` saturations. */
void mrcm_fluid_evaluate(const mrcm_fluid *fluid, int count, const double *saturation, double *total, double *fraction);

#endif
