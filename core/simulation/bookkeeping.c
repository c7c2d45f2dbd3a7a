#include "simulation/bookkeeping.h"

#include "base/text.h"
#include "model/wells/mixture.h"

#include <math.h>
#include <string.h>

enum {
    TIME,
    PVI,
    OIL_RATE,
    WATER_RATE,
    WATER_CUT,
    RECOVERY,
    OIL_PRODUCED,
    WATER_PRODUCED,
    WATER_INJECTED,
    FINE_SOLVES,
    CFL,
    NEWTON_ITERATIONS,
    OUTER_ITERATIONS,
    STEP_CUTS,
    FLOW_ERROR_BOUND,
    FLOW_SECONDS,
    TRANSPORT_SECONDS,
    MASS_ERROR,
    FIELD_COLUMNS
};
static const char *const field_names[FIELD_COLUMNS] = {"Time",
                                                       "PVI",
                                                       "OilRate",
                                                       "WaterRate",
                                                       "WaterCut",
                                                       "Recovery",
                                                       "OilProduced",
                                                       "WaterProduced",
                                                       "WaterInjected",
                                                       "FineSolves",
                                                       "CFL",
                                                       "NewtonIterations",
                                                       "OuterIterations",
                                                       "StepCuts",
                                                       "FlowErrorBound",
                                                       "FlowSeconds",
                                                       "TransportSeconds",
                                                       "MassError"};

enum { WELL_OIL_RATE, WELL_WATER_RATE, WELL_PRESSURE, WELL_COLUMNS };
static const char *const well_names[WELL_COLUMNS] = {"OilRate", "WaterRate", "BHP"};

/* Volume rates for the whole field. */
typedef struct rates {
    double oil_produced, water_produced, water_injected, injected;
} rates;

/* Rates through a well, or through a set of boundary faces. */
struct mrcm_passage {
    double inflow;             /* net, into the rock */
    double taken, water_taken; /* out of the rock */
};

static int well_column(int well, int quantity)
{
    return FIELD_COLUMNS + WELL_COLUMNS * well + quantity;
}

/* It is younger than the wells' columns, and follows them so that they keep their places. */
static int oil_injected_column(const mrcm_model *model)
{
    return well_column(model->wells->count, 0);
}

static int column_count(const mrcm_model *model)
{
    return oil_injected_column(model) + 1;
}

mrcm_status mrcm_books_init(mrcm_books *books, const mrcm_model *model, const mrcm_options *options,
                            mrcm_history *history, mrcm_arena *arena, mrcm_error *error)
{
    *books = (mrcm_books){.model = model, .history = history, .time_is_pvi = options->time_unit == MRCM_TIME_PVI};
    MRCM_NEW(arena, books->row, column_count(model), error);
    MRCM_NEW(arena, books->passages, 2 + (size_t)model->wells->count, error);
    MRCM_NEW(arena, books->water_inflow, model->opening_count, error);
    return MRCM_OK;
}

static mrcm_status name_well_column(mrcm_history *history, const char *well, const char *quantity, mrcm_error *error)
{
    const size_t size = strlen(well) + strlen(quantity) + sizeof ":";
    mrcm_arena scratch = {0};
    char *name;
    MRCM_NEW(&scratch, name, size, error);
    mrcm_format(name, size, "%s:%s", well, quantity);
    const mrcm_status status = mrcm_history_add_column(history, name, error);
    mrcm_arena_release(&scratch);
    return status;
}

mrcm_status mrcm_books_name_columns(mrcm_books *books, mrcm_error *error)
{
    const mrcm_model *model = books->model;
    mrcm_history *history = books->history;
    if (history->column_count == column_count(model))
        return MRCM_OK;
    if (history->column_count > 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the history has %d columns, but this case needs %d",
                         history->column_count, column_count(model));
    for (int column = 0; column < FIELD_COLUMNS; column++)
        MRCM_TRY(mrcm_history_add_column(history, field_names[column], error));
    for (int owner = MRCM_SIDES; owner < model->owner_count; owner++)
        for (int column = 0; column < WELL_COLUMNS; column++)
            MRCM_TRY(name_well_column(history, mrcm_model_owner_name(model, owner), well_names[column], error));
    return mrcm_history_add_column(history, "OilInjected", error);
}

/* The water in a passage's net inflow, as it would be measured at the surface: an injector gives the injected fluid,
 * and a producer the mixture that it takes. What a bore gives back to the rock does not enter, so a bore that made or
 * lost water would show in `MassError`. */
static double surface_water(const mrcm_model *model, const mrcm_passage *passage)
{
    if (passage->inflow >= 0.0)
        return passage->inflow * model->injected_fraction;
    return passage->water_taken * (passage->inflow / passage->taken);
}

static void add_passage(rates *field, double inflow, double water_inflow)
{
    if (inflow > 0.0) {
        field->injected += inflow;
        field->water_injected += water_inflow;
    } else {
        field->water_produced -= water_inflow;
        field->oil_produced -= inflow - water_inflow;
    }
}

/* Each boundary face counts by itself. A well counts as a whole: what crosses between its layers stays underground. So
 * the passages are all the faces that let fluid out, all that let it in, and each well. */
static mrcm_status sum_passages(mrcm_books *books, const double *inflow, const double *water_inflow, mrcm_error *error)
{
    const mrcm_model *model = books->model;
    const int count = 2 + model->wells->count;
    memset(books->passages, 0, count * sizeof *books->passages);
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int well = model->openings[opening].owner - MRCM_SIDES;
        mrcm_passage *passage = &books->passages[well < 0 ? inflow[opening] > 0.0 : 2 + well];
        passage->inflow += inflow[opening];
        if (inflow[opening] < 0.0) {
            passage->taken -= inflow[opening];
            passage->water_taken -= water_inflow[opening];
        }
    }
    const int doubles = count * (int)(sizeof(mrcm_passage) / sizeof(double));
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, (double *)books->passages, doubles, error);
}

static mrcm_status book_rates(mrcm_books *books, const mrcm_flow_state *flow, const double *water_inflow, rates *result,
                              mrcm_error *error)
{
    const mrcm_model *model = books->model;
    MRCM_TRY(sum_passages(books, flow->fluxes.inflow, water_inflow, error));
    double *row = books->row;
    rates field = {0};
    for (int well = -2; well < model->wells->count; well++) {
        const mrcm_passage *passage = &books->passages[2 + well];
        const double water = surface_water(model, passage);
        add_passage(&field, passage->inflow, water);
        if (well >= 0) {
            row[well_column(well, WELL_OIL_RATE)] = water - passage->inflow;
            row[well_column(well, WELL_WATER_RATE)] = 0.0 - water; /* never a negative zero */
        }
    }
    const double produced = field.oil_produced + field.water_produced;
    row[OIL_RATE] = field.oil_produced;
    row[WATER_RATE] = field.water_produced;
    row[WATER_CUT] = produced > 0.0 ? fmin(fmax(field.water_produced / produced, 0.0), 1.0) : 0.0;
    row[FLOW_ERROR_BOUND] = flow->error_bound;
    *result = field;
    return MRCM_OK;
}

mrcm_status mrcm_books_book_start(mrcm_books *books, const double *saturation, const mrcm_flow_state *flow,
                                  mrcm_error *error)
{
    const mrcm_model *model = books->model;
    MRCM_FOR_OWN (run, &model->grid, 0, model->grid.cell_count)
        for (int cell = run.first; cell < run.end; cell++)
            books->totals.initial_oil += model->pore_volume[cell] * (1.0 - saturation[cell]);
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, &books->totals.initial_oil, 1, error));
    MRCM_TRY(mrcm_find_water_inflows_at(model, &flow->fluxes, saturation, books->water_inflow, error));
    mrcm_books_book_pressures(books, flow);
    return book_rates(books, flow, books->water_inflow, &(rates){0}, error);
}

mrcm_status mrcm_books_book_step(mrcm_books *books, const mrcm_step *step, double cfl, mrcm_error *error)
{
    rates field;
    MRCM_TRY(book_rates(books, step->flow, step->water_inflow, &field, error));
    mrcm_totals *totals = &books->totals;
    totals->injected += step->duration * field.injected;
    totals->oil_produced += step->duration * field.oil_produced;
    totals->water_produced += step->duration * field.water_produced;
    totals->water_injected += step->duration * field.water_injected;
    totals->water_gain += step->water_gain;
    books->row[TIME] = step->end;
    books->row[CFL] = cfl;
    return MRCM_OK;
}

void mrcm_books_book_pressures(mrcm_books *books, const mrcm_flow_state *flow)
{
    for (int well = 0; well < books->model->wells->count; well++)
        books->row[well_column(well, WELL_PRESSURE)] = flow->well_pressure[well];
}

mrcm_status mrcm_books_close_row(mrcm_books *books, const mrcm_work *work, double error_bound, mrcm_error *error)
{
    const double pore_volume = books->model->total_pore_volume;
    mrcm_totals *totals = &books->totals;
    totals->fine_solves += work->fine_solves;
    double *row = books->row;
    row[PVI] = books->time_is_pvi ? row[TIME] : totals->injected / pore_volume;
    const double oil_injected = totals->injected - totals->water_injected;
    const double oil_out = totals->oil_produced - oil_injected,
                 water_in = totals->water_injected - totals->water_produced;
    row[RECOVERY] = totals->initial_oil > 0.0 ? oil_out / totals->initial_oil : 0.0;
    row[OIL_PRODUCED] = totals->oil_produced;
    row[WATER_PRODUCED] = totals->water_produced;
    row[WATER_INJECTED] = totals->water_injected;
    row[oil_injected_column(books->model)] = oil_injected;
    /* The oil in place falls by as much as the water in place grows. */
    row[MASS_ERROR] = fmax(fabs(totals->water_gain - water_in), fabs(totals->water_gain - oil_out)) / pore_volume;
    row[FINE_SOLVES] = totals->fine_solves;
    row[NEWTON_ITERATIONS] = work->newton_iterations;
    row[OUTER_ITERATIONS] = work->outer_iterations;
    row[STEP_CUTS] = work->cuts;
    row[FLOW_SECONDS] = work->flow_seconds;
    row[TRANSPORT_SECONDS] = work->transport_seconds;
    /* A step of SI moves water with the previous row's flow. One of SFI has a flow of its own, which counts here. */
    row[FLOW_ERROR_BOUND] = work->outer_iterations > 1 ? fmax(row[FLOW_ERROR_BOUND], error_bound) : error_bound;
    return mrcm_history_add_row(books->history, row, error);
}

double mrcm_books_time(const mrcm_books *books, int row)
{
    return books->history->columns[TIME][row];
}

double mrcm_books_throughput(const mrcm_books *books, int row)
{
    return books->history->columns[OIL_RATE][row] + books->history->columns[WATER_RATE][row];
}

double mrcm_books_intake(const mrcm_books *books, int row, int well)
{
    double *const *columns = books->history->columns;
    return -(columns[well_column(well, WELL_OIL_RATE)][row] + columns[well_column(well, WELL_WATER_RATE)][row]);
}
