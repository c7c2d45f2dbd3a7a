/* The accounts of a run: what each step produced, injected and cost, as rows of the history. Booking is collective, and
 * every rank keeps the whole grid's. */
#ifndef MRCM_SIMULATION_BOOKKEEPING_H
#define MRCM_SIMULATION_BOOKKEEPING_H

#include "io/results/history.h"
#include "simulation/step.h"

/* Volumes so far, and the count of fine solves. All are at the surface but `injected`, which is as the flow counts.
 * Checkpoints store this as it is; the other totals go on from the history's last row. */
typedef struct mrcm_totals {
    double initial_oil, injected, oil_produced, water_produced, water_injected, water_gain, fine_solves;
} mrcm_totals;

typedef struct mrcm_passage mrcm_passage;

typedef struct mrcm_books {
    const mrcm_model *model;
    mrcm_history *history;
    bool time_is_pvi, has_estimate;
    mrcm_totals totals;
    double *row, *water_inflow;
    mrcm_passage *passages;
} mrcm_books;

mrcm_status mrcm_books_init(mrcm_books *books, const mrcm_model *model, const mrcm_options *options,
                            mrcm_history *history, mrcm_arena *arena, mrcm_error *error);

/* Names the columns of an empty history, and checks those of any other. */
mrcm_status mrcm_books_name_columns(mrcm_books *books, mrcm_error *error);

/* Begins the row for time 0, with the rates of that instant. Of `instant` it reads `flow`, `water_inflow`, `weight` and
 * `aquifer_influx`. If `water_inflow` is NULL, that is found from `saturation` and the model's fractional flow. */
mrcm_status mrcm_books_book_start(mrcm_books *books, const double *saturation, const mrcm_step *instant,
                                  const mrcm_survey *survey, mrcm_error *error);

/* Begins the row for a step, which was `cfl` times the explicit limit. */
mrcm_status mrcm_books_book_step(mrcm_books *books, const mrcm_step *step, double cfl, mrcm_error *error);

/* The wells' pressures at the step's end: `flow` is that of its last saturation, under the step's own controls. */
void mrcm_books_book_pressures(mrcm_books *books, const mrcm_flow_state *flow);

/* Ends the row, once the flow at its time is solved, and adds it to the history. */
mrcm_status mrcm_books_close_row(mrcm_books *books, const mrcm_work *work, double error_bound,
                                 const mrcm_survey *survey, mrcm_error *error);

/* Of a row of the history: its time, the rate of all production, and a well's net rate into the rock. */
double mrcm_books_time(const mrcm_books *books, int row);
double mrcm_books_throughput(const mrcm_books *books, int row);
double mrcm_books_intake(const mrcm_books *books, int row, int well);

#endif
