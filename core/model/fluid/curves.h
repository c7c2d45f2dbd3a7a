/* Each cell's relative permeabilities and capillary pressure: its rock type's, stretched to its own end points. */
#ifndef MRCM_MODEL_FLUID_CURVES_H
#define MRCM_MODEL_FLUID_CURVES_H

#include "model/fluid/rock_types.h"

/* Slopes are by the water saturation; at a kink, those of its upper side. pc is oil's pressure less water's. */
typedef struct mrcm_curve_point {
    double kr[MRCM_PHASES], kr_slope[MRCM_PHASES], pc, pc_slope;
} mrcm_curve_point;

/* The cell's saturation s stands for the table's `to + rate * (s - from)`. */
typedef struct mrcm_stretch {
    double from, to, rate;
} mrcm_stretch;

/* The cell's relative permeability is `base + gain * table's + tilt * (s - from)`. */
typedef struct mrcm_scaled_leg {
    mrcm_stretch stretch;
    double base, gain, tilt;
} mrcm_scaled_leg;

/* Level outside `least` to `most`, with one leg below `middle` and one from there on. */
typedef struct mrcm_scaled_curve {
    double least, middle, most;
    mrcm_scaled_leg leg[2];
} mrcm_scaled_curve;

typedef struct mrcm_cell_scaling {
    mrcm_scaled_curve kr[MRCM_PHASES];
    mrcm_stretch pc; /* from SWL */
    double most;     /* SWU */
} mrcm_cell_scaling;

/* Inactive cells have the first type's curves. */
typedef struct mrcm_cell_curves {
    int type_count;
    mrcm_rock_type *types;
    unsigned short *type;       /* for each cell */
    mrcm_cell_scaling *scaling; /* for each cell; NULL if all have their type's end points */
    double *pc_factor;          /* for each cell; NULL if it is 1 in all */
    int mended_count;           /* of the whole grid's cells whose end points left no room for both phases to move */
} mrcm_cell_curves;

static inline double mrcm_stretched(const mrcm_stretch *stretch, double saturation)
{
    return mrcm_clamp(stretch->to + stretch->rate * (saturation - stretch->from), 0.0, 1.0);
}

static inline mrcm_curve_point mrcm_scaled_point(const mrcm_rock_type *type, const mrcm_cell_scaling *scaling,
                                                 double saturation)
{
    mrcm_curve_point point;
    for (int phase = 0; phase < MRCM_PHASES; phase++) {
        const mrcm_scaled_curve *curve = &scaling->kr[phase];
        const double inside = mrcm_clamp(saturation, curve->least, curve->most);
        const mrcm_scaled_leg *leg = &curve->leg[inside >= curve->middle];
        const double tabled = mrcm_stretched(&leg->stretch, inside);
        const mrcm_type_piece *piece = mrcm_type_piece_at(type, tabled);
        point.kr[phase] =
            leg->base + leg->gain * mrcm_piece_value(piece, phase, tabled) + leg->tilt * (inside - leg->stretch.from);
        point.kr_slope[phase] = saturation >= curve->least && saturation < curve->most
                                    ? leg->gain * leg->stretch.rate * piece->slope[phase] + leg->tilt
                                    : 0.0;
    }
    const double tabled = mrcm_stretched(&scaling->pc, saturation);
    const mrcm_type_piece *piece = mrcm_type_piece_at(type, tabled);
    point.pc = mrcm_piece_value(piece, MRCM_CAPILLARY, tabled);
    point.pc_slope = saturation >= scaling->pc.from ? scaling->pc.rate * piece->slope[MRCM_CAPILLARY] : 0.0;
    return point;
}

static inline mrcm_curve_point mrcm_type_point(const mrcm_rock_type *type, double saturation)
{
    const mrcm_type_piece *piece = mrcm_type_piece_at(type, saturation);
    return (mrcm_curve_point){
        {mrcm_piece_value(piece, MRCM_WATER, saturation), mrcm_piece_value(piece, MRCM_OIL, saturation)},
        {piece->slope[MRCM_WATER], piece->slope[MRCM_OIL]},
        mrcm_piece_value(piece, MRCM_CAPILLARY, saturation),
        piece->slope[MRCM_CAPILLARY]};
}

/* At any saturation; one outside [0, 1] counts as the nearer end. The curves are continuous and monotone, and one phase
 * at least is mobile. */
static inline mrcm_curve_point mrcm_curves_at(const mrcm_cell_curves *curves, int cell, double saturation)
{
    const mrcm_rock_type *type = &curves->types[curves->type[cell]];
    saturation = mrcm_clamp(saturation, 0.0, 1.0);
    mrcm_curve_point point = curves->scaling ? mrcm_scaled_point(type, &curves->scaling[cell], saturation)
                                             : mrcm_type_point(type, saturation);
    point.kr[MRCM_OIL] = point.kr[MRCM_OIL] > 0.0 ? point.kr[MRCM_OIL] : 0.0; /* against rounding */
    if (curves->pc_factor) {
        point.pc *= curves->pc_factor[cell];
        point.pc_slope *= curves->pc_factor[cell];
    }
    return point;
}

/* Water is immobile at and below this saturation. */
static inline double mrcm_curves_lowest(const mrcm_cell_curves *curves, int cell)
{
    return curves->scaling ? curves->scaling[cell].kr[MRCM_WATER].least
                           : curves->types[curves->type[cell]].ends.immobile[MRCM_WATER];
}

/* Oil is immobile at and above this one, which is the greater. */
static inline double mrcm_curves_highest(const mrcm_cell_curves *curves, int cell)
{
    return curves->scaling ? curves->scaling[cell].kr[MRCM_OIL].most
                           : curves->types[curves->type[cell]].ends.immobile[MRCM_OIL];
}

/* SWL: the saturation high above a contact. */
static inline double mrcm_curves_connate(const mrcm_cell_curves *curves, int cell)
{
    return curves->scaling ? curves->scaling[cell].pc.from : curves->types[curves->type[cell]].ends.least;
}

/* SWU: the one below it. */
static inline double mrcm_curves_flooded(const mrcm_cell_curves *curves, int cell)
{
    return curves->scaling ? curves->scaling[cell].most : curves->types[curves->type[cell]].ends.most;
}

#endif
