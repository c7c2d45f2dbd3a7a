/* The wells of a black-oil run: which of its limits each obeys, and what the flow solver is to impose for that.
 *
 * Rates are in standard volumes, as in inflow.h. At each of a well's openings,
 *
 *     inflow into the cell = rate + conductance * (bottom-hole pressure + head - the cell's pressure).
 *
 * A step is planned, solved and revised until nothing changes, transported, and then accepted or planned again. Every
 * rank holds all wells whole, and decides alike. Functions that return a status are collective. */
#ifndef MRCM_MODEL_WELLS_OPERATION_H
#define MRCM_MODEL_WELLS_OPERATION_H

#include "model/model.h"
#include "model/wells/inflow.h"

/* A well that is not closed has a positive conductance somewhere. A point source counts as closed, and has rates. */
typedef enum mrcm_well_mode { MRCM_WELL_CLOSED, MRCM_WELL_BY_PRESSURE, MRCM_WELL_BY_RATE } mrcm_well_mode;

typedef struct mrcm_well_setting {
    mrcm_well_mode mode;
    double value; /* the bottom-hole pressure, or the sum of the inflows */
} mrcm_well_setting;

typedef struct mrcm_perforation {
    double rate, conductance, head;
} mrcm_perforation;

typedef struct mrcm_operation {
    const mrcm_model *model;
    mrcm_well_setting *setting;    /* for each well */
    mrcm_perforation *perforation; /* for each opening; those of the sides are not used */
    bool has_closed;               /* whether an economic limit closed anything after the last accepted step */

    struct mrcm_operated_well *wells;
    mrcm_well_conditions conditions; /* the last ones, but for their sandfaces */
    int inlet_count;
    double *shared;   /* room for what the ranks tell each other of each inlet */
    double time;      /* of the last plan */
    double middle;    /* of that step, once its end is known */
    int round;        /* revisions since then */
    bool has_outcome; /* whether a step from that time has been transported */
} mrcm_operation;

mrcm_status mrcm_operation_init(mrcm_operation *operation, const mrcm_model *model, mrcm_arena *arena,
                                mrcm_error *error);

/* Before a step's first solve. `time` is in `TimeUnit`, as for mrcm_wells_control. Pressures may be mere guesses. */
mrcm_status mrcm_operation_plan(mrcm_operation *operation, double time, const mrcm_well_conditions *conditions,
                                mrcm_error *error);

/* After each solve, with its pressures, and its inflow at each opening. Unless `changed`, all stays as it was. */
mrcm_status mrcm_operation_revise(mrcm_operation *operation, const mrcm_well_conditions *conditions,
                                  const double *well_pressure, const double *inflow, bool *changed, mrcm_error *error);

/* For a compartment that cannot balance: puts a well on its pressure limit, even if it was idle for want of drive.
 * Returns false if it has none, is on it already, is shut or stopped, or has been sent there too often. All ranks must
 * call it alike. */
bool mrcm_operation_fall_back(mrcm_operation *operation, int well);

/* After transport, with the step's mean rates: the largest relative miss of a rate limit. The next plan for the same
 * time aims better. */
mrcm_status mrcm_operation_miss(mrcm_operation *operation, const mrcm_well_conditions *conditions, const double *inflow,
                                const double *water_inflow, double *miss, mrcm_error *error);

/* After that, for a step that ends at `end`: when a producer passes an economic limit, which may be past the end, or
 * infinity. Wells close only at the ends of steps. */
double mrcm_operation_closing_time(mrcm_operation *operation, double end);

/* The step stands. Applies the economic limits, and keeps what the next plan needs. */
mrcm_status mrcm_operation_accept(mrcm_operation *operation, const mrcm_well_conditions *conditions,
                                  const double *inflow, const double *water_inflow, mrcm_error *error);

/* What is kept from the last accepted step: zero at first, and the same on any number of ranks. */
size_t mrcm_operation_memory_size(const mrcm_operation *operation);
void mrcm_operation_save(const mrcm_operation *operation, double *memory);
void mrcm_operation_restore(mrcm_operation *operation, const double *memory);

#endif
