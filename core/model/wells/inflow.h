/* One well's inflow equations, at given pressures in its cells.
 *
 * Rates are in standard volumes: a surface volume of each phase times its weight. A cut is the water's share of such a
 * rate. */
#ifndef MRCM_MODEL_WELLS_INFLOW_H
#define MRCM_MODEL_WELLS_INFLOW_H

#include "model/fluid/fluid.h"
#include "model/wells/friction.h"

/* The state of an opening's cell. */
typedef struct mrcm_sandface {
    double pressure;
    double mobility[MRCM_PHASES]; /* kr / viscosity */
    double shrinkage[MRCM_PHASES], density[MRCM_PHASES], viscosity[MRCM_PHASES];
} mrcm_sandface;

typedef struct mrcm_well_conditions {
    const mrcm_sandface *sandface; /* for each opening */
    double weight[MRCM_PHASES];
    double field_shrinkage[MRCM_PHASES]; /* at the average pressure, for reservoir rates */
} mrcm_well_conditions;

/* A well in one of its cells. */
typedef struct mrcm_inlet {
    mrcm_sandface face;
    double index;            /* times the well's efficiency; zero while it is closed */
    double density;          /* in the bore, on the way here from the heel; zero until it is first filled */
    double head;             /* the weight of the bore's fluid, from the depth of the bottom-hole pressure */
    double drag, resistance; /* friction adds drag - resistance * inflow to that, near the present flow */
    double inflow, conductance;
} mrcm_inlet;

typedef struct mrcm_well_model {
    const mrcm_well *well;
    mrcm_control control;
    mrcm_inlet *inlets;          /* for each of the well's cells */
    mrcm_segment_flow *segments; /* room for each */
    const mrcm_units *units;
    const mrcm_well_conditions *conditions;
    double injected_cut, gravity;
    double cut_bias; /* what a step's mean cut is expected to have over that of the sandfaces */
} mrcm_well_model;

typedef struct mrcm_bore_balance {
    double net;   /* into the rock */
    double gross; /* the sum of the inflows' sizes */
    double cut;   /* in the bore */
} mrcm_bore_balance;

/* 1 for an injector, and otherwise -1. */
static inline double mrcm_well_direction(const mrcm_well_model *well)
{
    return well->control.kind == MRCM_KIND_INJECTOR ? 1.0 : -1.0;
}

/* Fills the inlets' inflows and conductances at a bottom-hole pressure. */
mrcm_bore_balance mrcm_flow_well(const mrcm_well_model *well, double pressure);

/* The same, for a point source that takes `rate` in all. */
mrcm_bore_balance mrcm_flow_point_source(const mrcm_well_model *well, double rate);

/* Gives each open inlet that is barred from flowing the conductance that it would have if it drew. */
void mrcm_unbar_inlets(const mrcm_well_model *well);

/* The greatest rate that the well's limits allow at that cut, in its own direction. It may be infinite. */
double mrcm_allowed_rate(const mrcm_well_model *well, double cut);

/* The same, at the cut that is expected at the surface over a step. */
double mrcm_aimed_rate(const mrcm_well_model *well, mrcm_bore_balance balance);

/* The bottom-hole pressure at which the well flows at `rate`, or at its aimed rate if that is NaN, whatever its
 * pressure limit. NaN if there is none. */
double mrcm_find_well_pressure(const mrcm_well_model *well, double rate);

/* Sets the inlets' densities as if all had one drawdown. */
void mrcm_guess_bore(const mrcm_well_model *well);

/* Sets their heads from their densities. */
void mrcm_find_heads(const mrcm_well_model *well);

/* Sets both from their inflows, as mrcm_flow_well has left them with that `balance`. The cells' pressures move with the
 * heads, so that the inflows stay. Returns the largest change of a head, over the mean drawdown. */
double mrcm_refill_bore(const mrcm_well_model *well, mrcm_bore_balance balance);

/* Sets the inlets' drag and resistance to the tangent of the friction at their inflows. Returns by how much the old
 * ones missed it there, as a part of the pressure that drives the well. */
double mrcm_linearise_friction(const mrcm_well_model *well);

#endif
