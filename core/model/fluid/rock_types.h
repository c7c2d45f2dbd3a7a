/* The curves of each rock type: both relative permeabilities and the capillary pressure, linear between rows. */
#ifndef MRCM_MODEL_FLUID_ROCK_TYPES_H
#define MRCM_MODEL_FLUID_ROCK_TYPES_H

#include "model/fluid/tables.h"
#include "mrcm/rock.h"

/* A curve's number is that of its phase, or this. */
enum { MRCM_CAPILLARY = MRCM_PHASES, MRCM_TYPE_CURVES, MRCM_TYPE_BINS = 1024 };

/* From one row to the next. It fills a cache line. */
typedef struct mrcm_type_piece {
    double start, end, at_start[MRCM_TYPE_CURVES], slope[MRCM_TYPE_CURVES];
} mrcm_type_piece;

/* All saturations are water's. */
typedef struct mrcm_end_points {
    double least, most;                /* SWL and SWU */
    double immobile[MRCM_PHASES];      /* SWCR and 1 - SOWCR */
    double greatest[MRCM_TYPE_CURVES]; /* KRW, KRO and PCW */
    double displacing[MRCM_PHASES];    /* KRWR and KRORW: each phase's value where the other stops */
} mrcm_end_points;

typedef struct mrcm_rock_type {
    int rows;
    mrcm_type_piece *pieces; /* a level one before the first row, and one after each row */
    int *first_piece;        /* the first that touches each of MRCM_TYPE_BINS equal bins of saturation */
    mrcm_end_points ends;
} mrcm_rock_type;

/* One for each SWOF table. Without any, a single type has the curves of `fluid` and the options' capillary pressure;
 * only then are those two read. */
mrcm_status mrcm_make_rock_types(const mrcm_fluid_tables *tables, const mrcm_fluid *fluid, const mrcm_options *options,
                                 mrcm_arena *arena, mrcm_rock_type **types, int *count, mrcm_error *error);

/* What the end-point array `which` would hold for cells that keep this type's curves as they are. */
double mrcm_type_end_point(const mrcm_rock_type *type, mrcm_rock_array which);

/* `saturation` lies in [0, 1]. At a row, this is the piece that starts there. */
static inline const mrcm_type_piece *mrcm_type_piece_at(const mrcm_rock_type *type, double saturation)
{
    const mrcm_type_piece *piece = type->pieces + type->first_piece[(int)(saturation * MRCM_TYPE_BINS)];
    while (saturation >= piece->end)
        piece++;
    return piece;
}

static inline double mrcm_piece_value(const mrcm_type_piece *piece, int curve, double saturation)
{
    return piece->at_start[curve] + piece->slope[curve] * (saturation - piece->start);
}

/* Where the capillary pressure falls to `pc`, which lies strictly between its values at the first and last rows. */
double mrcm_type_saturation_at(const mrcm_rock_type *type, double pc);

#endif
