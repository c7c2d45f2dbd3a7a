/* Water and oil: their mobilities as functions of the water saturation. */
#ifndef MRCM_MODEL_FLUID_FLUID_H
#define MRCM_MODEL_FLUID_FLUID_H

#include "base/options/options.h"

enum { MRCM_WATER, MRCM_OIL, MRCM_PHASES };

/* Relative permeabilities at rising water saturations: linear between rows, and constant outside them. */
typedef struct mrcm_curve_table {
    int rows;
    double *saturation, *water, *oil;
} mrcm_curve_table;

/* Relative permeability over viscosity, and its derivative with respect to the water saturation. */
typedef struct mrcm_mobility {
    double water, oil, water_slope, oil_slope;
} mrcm_mobility;

/* A stretch of a table on which both mobilities are linear. */
typedef struct mrcm_curve_piece {
    double start, end;
    mrcm_mobility at_start;
} mrcm_curve_piece;

enum { MRCM_CURVE_BINS = 256 };

typedef enum { MRCM_FLUID_QUADRATIC, MRCM_FLUID_POWER, MRCM_FLUID_TABLE } mrcm_fluid_kind;

typedef struct mrcm_fluid {
    mrcm_fluid_kind kind;
    double water_density, oil_density;
    double water_scale, oil_scale; /* end point over viscosity; for a table, one over viscosity */
    double water_exponent, oil_exponent;
    double lowest, highest;   /* the saturations between which both phases move */
    double stretch;           /* 1 / (highest - lowest) */
    mrcm_curve_table table;   /* no rows for Corey curves */
    mrcm_curve_piece *pieces; /* a table's: one before its first row, and one after each row */
    int *first_piece;         /* the first piece that touches each of MRCM_CURVE_BINS equal bins of saturation */
} mrcm_fluid;

/* `table` is NULL for Corey curves, and is otherwise copied into `arena`. The total mobility is positive everywhere. */
mrcm_status mrcm_fluid_init(mrcm_fluid *fluid, const mrcm_options *options, const mrcm_curve_table *table,
                            mrcm_arena *arena, mrcm_error *error);

/* Limits `value` to the given range, and turns NaN into `least`. Unlike fmin and fmax, it compiles to no call. */
static inline double mrcm_clamp(double value, double least, double most)
{
    value = value > least ? value : least;
    return value < most ? value : most;
}

static inline mrcm_mobility mrcm_fluid_quadratic(const mrcm_fluid *fluid, double saturation)
{
    const double mobile = mrcm_clamp(saturation, fluid->lowest, fluid->highest);
    const double water = (mobile - fluid->lowest) * fluid->stretch, oil = (fluid->highest - mobile) * fluid->stretch;
    const double slope = mobile == saturation ? 2.0 * fluid->stretch : 0.0;
    const double water_part = fluid->water_scale * water, oil_part = fluid->oil_scale * oil;
    return (mrcm_mobility){water_part * water, oil_part * oil, slope * water_part, -slope * oil_part};
}

mrcm_mobility mrcm_fluid_power(const mrcm_fluid *fluid, double saturation);

static inline mrcm_mobility mrcm_fluid_tabulated(const mrcm_fluid *fluid, double saturation)
{
    saturation = mrcm_clamp(saturation, 0.0, 1.0);
    const mrcm_curve_piece *piece = fluid->pieces + fluid->first_piece[(int)(saturation * MRCM_CURVE_BINS)];
    while (saturation >= piece->end)
        piece++;
    mrcm_mobility mobility = piece->at_start;
    mobility.water += mobility.water_slope * (saturation - piece->start);
    mobility.oil += mobility.oil_slope * (saturation - piece->start);
    mobility.oil = mobility.oil > 0.0 ? mobility.oil : 0.0;
    return mobility;
}

/* At a kink, the slopes are those of one side. */
static inline mrcm_mobility mrcm_fluid_mobility(const mrcm_fluid *fluid, double saturation)
{
    if (fluid->kind == MRCM_FLUID_QUADRATIC)
        return mrcm_fluid_quadratic(fluid, saturation);
    if (fluid->kind == MRCM_FLUID_TABLE)
        return mrcm_fluid_tabulated(fluid, saturation);
    return mrcm_fluid_power(fluid, saturation);
}

/* The fractional flow of water. */
double mrcm_fluid_fraction(const mrcm_fluid *fluid, double saturation);

/* Saturations from `lowest` to `highest` as `index` runs from 0 to `last`. They crowd at the ends, where unequal
 * viscosities put the steepest part of the curves. */
double mrcm_fluid_sample(const mrcm_fluid *fluid, int index, int last);

/* The total mobility and, unless `fraction` is NULL, the fractional flow, of `count` saturations. */
void mrcm_fluid_evaluate(const mrcm_fluid *fluid, int count, const double *saturation, double *total, double *fraction);

#endif
