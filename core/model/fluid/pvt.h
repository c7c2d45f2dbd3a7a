/* How water, oil and the pores change with pressure. */
#ifndef MRCM_MODEL_FLUID_PVT_H
#define MRCM_MODEL_FLUID_PVT_H

#include "model/fluid/tables.h"
#include "mrcm/rock.h"

typedef struct mrcm_phase_state {
    double shrinkage, shrinkage_slope; /* 1 / B: surface volume over reservoir volume; and its slope by pressure */
    double fluidity;                   /* 1 / viscosity */
    double density;                    /* in the reservoir */
} mrcm_phase_state;

/* From one row of PVDO to the next, 1 / B and 1 / (B viscosity) are linear. */
typedef struct mrcm_pvt_piece {
    double start, shrinkage, shrinkage_slope, conveyance, conveyance_slope;
} mrcm_pvt_piece;

typedef struct mrcm_liquid {
    double surface_density;
    double reference; /* a pressure: that of the next line, or a table's middle */
    double shrinkage, fluidity, compressibility, viscosibility;
    int piece_count; /* zero unless a table takes the place of the line above */
    mrcm_pvt_piece *pieces;
    double least, most; /* the pressures beyond which the table is no longer extrapolated */
} mrcm_liquid;

typedef struct mrcm_pores {
    double reference, compressibility;
} mrcm_pores;

typedef struct mrcm_pvt {
    int fluid_count;                            /* of the fluid regions; a single one holds for any number */
    mrcm_liquid (*liquids)[MRCM_PHASES];        /* for each fluid region */
    mrcm_pores *pores;                          /* for each rock region */
    unsigned short *fluid_region, *rock_region; /* for each cell */
    bool is_compressible;
} mrcm_pvt;

/* Each table takes the place of the options that say the same. */
mrcm_status mrcm_pvt_init(mrcm_pvt *pvt, const mrcm_rock *rock, const mrcm_options *options,
                          const mrcm_fluid_tables *tables, mrcm_arena *arena, mrcm_error *error);

/* exp(compressibility * rise) to second order, as in Eclipse; level where that would turn back or overflow. */
static inline double mrcm_expansion(double compressibility, double rise, double *slope)
{
    const double exponent = mrcm_clamp(compressibility * rise, -1.0, 1e6);
    *slope = compressibility * (1.0 + exponent);
    return 1.0 + exponent * (1.0 + 0.5 * exponent);
}

mrcm_phase_state mrcm_liquid_tabulated(const mrcm_liquid *liquid, double pressure);

static inline mrcm_phase_state mrcm_liquid_at(const mrcm_liquid *liquid, double pressure)
{
    if (liquid->piece_count > 0)
        return mrcm_liquid_tabulated(liquid, pressure);
    double slope, unused;
    const double rise = pressure - liquid->reference, packing = mrcm_expansion(liquid->compressibility, rise, &slope);
    const double conveyance = mrcm_expansion(liquid->compressibility - liquid->viscosibility, rise, &unused);
    const double shrinkage = liquid->shrinkage * packing;
    return (mrcm_phase_state){shrinkage, liquid->shrinkage * slope, liquid->fluidity * (conveyance / packing),
                              liquid->surface_density * shrinkage};
}

/* Positive and finite at any pressure, and the slope is never negative. */
static inline mrcm_phase_state mrcm_pvt_phase(const mrcm_pvt *pvt, int cell, int phase, double phase_pressure)
{
    return mrcm_liquid_at(&pvt->liquids[pvt->fluid_region[cell]][phase], phase_pressure);
}

/* What multiplies the model's pore volume at the oil's `pressure`. */
static inline double mrcm_pvt_pore_scale(const mrcm_pvt *pvt, int cell, double pressure, double *slope)
{
    const mrcm_pores *pores = &pvt->pores[pvt->rock_region[cell]];
    return mrcm_expansion(pores->compressibility, pressure - pores->reference, slope);
}

#endif
