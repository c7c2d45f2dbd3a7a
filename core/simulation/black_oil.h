/* The flow over one step of a black-oil model: Newton's method on the pressure, with the wells' limits and the
 * aquifers.
 *
 * By backward Euler, the pressure that drives the flow is that at the step's end. In a centred step it is that at the
 * middle, and the line from the last step's leads on to the end. That is BDF2, of second order and L-stable.
 *
 * All that returns a status is collective. */
#ifndef MRCM_SIMULATION_BLACK_OIL_H
#define MRCM_SIMULATION_BLACK_OIL_H

#include "model/aquifers/influx.h"
#include "simulation/inventory.h"
#include "simulation/keepsakes.h"
#include "transport/cargo.h"

typedef struct mrcm_black_oil {
    const mrcm_model *model;
    mrcm_flow_solver *solver;
    mrcm_inventory inventory;
    mrcm_storage storage;

    /* For each cell. */
    double *driving, *capillary; /* the pressures with which the last step's flow was found */
    double *guess;               /* of the attempt's driving pressure */

    /* Of the last step, in physical time. */
    struct {
        double duration;
        double lag; /* of its driving pressure behind its end */
    } last;
    bool is_centred;

    mrcm_operation operation;
    mrcm_sandface *sandface;
    mrcm_influx influx;
    double *tap_rate, *cell_influx, *water_pressure;
    bool *is_dry;                             /* for each tap: whether the attempt has closed it for want of water */
    double *operation_memory, *influx_memory; /* as the last step left them */
} mrcm_black_oil;

mrcm_status mrcm_black_oil_init(mrcm_black_oil *flow, const mrcm_model *model, mrcm_flow_solver *solver, int threads,
                                mrcm_arena *arena, mrcm_error *error);
void mrcm_black_oil_keep(mrcm_black_oil *flow, mrcm_keepsakes *keepsakes);

/* At time 0. */
mrcm_status mrcm_black_oil_start(mrcm_black_oil *flow, const double *saturation, mrcm_error *error);

/* Begins an attempt at `step`, which has its start and a duration, from `saturation`. Its flow is that of `flowing`. */
mrcm_status mrcm_black_oil_begin(mrcm_black_oil *flow, mrcm_step *step, const double *saturation, const double *flowing,
                                 bool is_centred, mrcm_error *error);

/* Or goes on with the attempt, for another saturation. */
mrcm_status mrcm_black_oil_resume(mrcm_black_oil *flow, const double *flowing, mrcm_error *error);

/* Fills the step's flow, weights and influx, or its failure. Unless `injected` is zero, the step lasts until that
 * volume has been injected, and this finds about how long. An infinite duration gives the steady flow. */
mrcm_status mrcm_black_oil_solve(mrcm_black_oil *flow, mrcm_step *step, const double *flowing, double injected,
                                 mrcm_space_policy policy, mrcm_work *work, mrcm_error *error);

/* For transport, after a solve. */
mrcm_cargo mrcm_black_oil_cargo(const mrcm_black_oil *flow);

/* After transport. If a well has missed the rate of a phase by more than `tolerance`, takes better aim, and says that
 * the attempt is to be solved `again`. */
mrcm_status mrcm_black_oil_aim(mrcm_black_oil *flow, const mrcm_step *step, double tolerance, bool *again,
                               mrcm_error *error);

/* After transport: when a well passes an economic limit, or infinity. */
mrcm_status mrcm_black_oil_find_closing(mrcm_black_oil *flow, const mrcm_step *step, double *time, mrcm_error *error);

/* Takes the attempt's pressure alone: that of a fluid which stores nothing adjusts at once. */
void mrcm_black_oil_take_pressure(mrcm_black_oil *flow);

/* Takes all of the attempt, once the inventory has its next content. */
mrcm_status mrcm_black_oil_accept(mrcm_black_oil *flow, const mrcm_step *step, mrcm_error *error);

#endif
