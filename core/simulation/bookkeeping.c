#include "simulation/bookkeeping.h"

#include "io/results/well_accounts.h"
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

enum { AVERAGE_PRESSURE, OIL_IN_PLACE, VOLUME_ERROR, AQUIFER_RATE, AQUIFER_INFLUX, BLACK_OIL_COLUMNS };
static const char *const black_oil_names[BLACK_OIL_COLUMNS] = {"AveragePressure", "OilInPlace", "VolumeError",
                                                               "AquiferRate", "AquiferInflux"};

/* Rates for the whole field: at the surface, but for `injected`, which is as the flow counts. */
typedef struct rates {
    double oil_produced, water_produced, oil_injected, water_injected, injected;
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

/* Younger columns follow the older ones, so that those keep their places. */
static int oil_injected_column(const mrcm_model *model)
{
    return well_column(model->wells->count, 0);
}

static int well_account_column(const mrcm_model *model, int well)
{
    return oil_injected_column(model) + 1 + MRCM_WELL_ACCOUNT_COLUMNS * well;
}

static int black_oil_column(const mrcm_model *model, int quantity)
{
    return well_account_column(model, model->wells->count) + quantity;
}

static int estimate_column(const mrcm_model *model)
{
    return black_oil_column(model, model->is_black_oil ? BLACK_OIL_COLUMNS : 0);
}

static int column_count(const mrcm_books *books)
{
    return estimate_column(books->model) + books->has_estimate;
}

/* A total in the last row of the history. */
static double so_far(const mrcm_books *books, int column)
{
    const mrcm_history *history = books->history;
    return history->row_count > 0 ? history->columns[column][history->row_count - 1] : 0.0;
}

mrcm_status mrcm_books_init(mrcm_books *books, const mrcm_model *model, const mrcm_options *options,
                            mrcm_history *history, mrcm_arena *arena, mrcm_error *error)
{
    *books = (mrcm_books){.model = model,
                          .history = history,
                          .time_is_pvi = options->time_unit == MRCM_TIME_PVI,
                          .has_estimate = options->step_control == MRCM_STEPS_AUTOMATIC};
    MRCM_NEW(arena, books->row, column_count(books), error);
    MRCM_NEW(arena, books->passages, 2 + (size_t)model->wells->count, error);
    MRCM_NEW(arena, books->water_inflow, model->opening_count, error);
    return MRCM_OK;
}

mrcm_status mrcm_books_name_columns(mrcm_books *books, mrcm_error *error)
{
    const mrcm_model *model = books->model;
    mrcm_history *history = books->history;
    if (history->column_count == column_count(books))
        return MRCM_OK;
    if (history->column_count > 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the history has %d columns, but this case needs %d",
                         history->column_count, column_count(books));
    for (int column = 0; column < FIELD_COLUMNS; column++)
        MRCM_TRY(mrcm_history_add_column(history, field_names[column], error));
    for (int owner = MRCM_SIDES; owner < model->owner_count; owner++)
        for (int column = 0; column < WELL_COLUMNS; column++)
            MRCM_TRY(
                mrcm_history_add_well_column(history, mrcm_model_owner_name(model, owner), well_names[column], error));
    MRCM_TRY(mrcm_history_add_column(history, "OilInjected", error));
    for (int owner = MRCM_SIDES; owner < model->owner_count; owner++)
        MRCM_TRY(mrcm_name_well_account(history, mrcm_model_owner_name(model, owner), error));
    for (int column = 0; model->is_black_oil && column < BLACK_OIL_COLUMNS; column++)
        MRCM_TRY(mrcm_history_add_column(history, black_oil_names[column], error));
    return books->has_estimate ? mrcm_history_add_column(history, "ErrorEstimate", error) : MRCM_OK;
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

/* `oil` and `water` are the surface rates out of the rock. */
static void add_passage(rates *field, double inflow, double oil, double water)
{
    if (inflow > 0.0) {
        field->injected += inflow;
        field->oil_injected -= oil;
        field->water_injected -= water;
    } else {
        field->oil_produced += oil;
        field->water_produced += water;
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

static void book_well(mrcm_books *books, int well, double oil, double water, double duration)
{
    const int first = well_account_column(books->model, well);
    books->row[well_column(well, WELL_OIL_RATE)] = oil;
    books->row[well_column(well, WELL_WATER_RATE)] = water;
    for (int column = first; column < first + MRCM_WELL_ACCOUNT_COLUMNS; column++)
        books->row[column] = so_far(books, column);
    mrcm_add_to_well_account(books->row + first, oil, water, duration);
}

static mrcm_status book_rates(mrcm_books *books, const mrcm_step *step, rates *result, mrcm_error *error)
{
    const mrcm_model *model = books->model;
    MRCM_TRY(sum_passages(books, step->flow->fluxes.inflow, step->water_inflow, error));
    rates field = {0};
    for (int well = -2; well < model->wells->count; well++) {
        const mrcm_passage *passage = &books->passages[2 + well];
        const double water_inflow = surface_water(model, passage);
        const double oil = (water_inflow - passage->inflow) / step->weight[MRCM_OIL];
        const double water = (0.0 - water_inflow) / step->weight[MRCM_WATER]; /* never a negative zero */
        add_passage(&field, passage->inflow, oil, water);
        if (well >= 0)
            book_well(books, well, oil, water, step->duration);
    }
    double *row = books->row;
    row[OIL_RATE] = field.oil_produced;
    row[WATER_RATE] = field.water_produced;
    row[WATER_CUT] = mrcm_water_cut(field.oil_produced, field.water_produced);
    row[FLOW_ERROR_BOUND] = step->flow->error_bound;
    if (model->is_black_oil) {
        const int influx = black_oil_column(model, AQUIFER_INFLUX);
        row[black_oil_column(model, AQUIFER_RATE)] = step->aquifer_influx;
        row[influx] = so_far(books, influx) + step->duration * step->aquifer_influx;
    }
    *result = field;
    return MRCM_OK;
}

static mrcm_status sum_oil(const mrcm_model *model, const double *saturation, double *oil, mrcm_error *error)
{
    *oil = 0.0;
    MRCM_FOR_OWN (run, &model->grid, 0, model->grid.cell_count)
        for (int cell = run.first; cell < run.end; cell++)
            *oil += model->pore_volume[cell] * (1.0 - saturation[cell]);
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, oil, 1, error);
}

mrcm_status mrcm_books_book_start(mrcm_books *books, const double *saturation, const mrcm_step *instant,
                                  const mrcm_survey *survey, mrcm_error *error)
{
    const mrcm_model *model = books->model;
    mrcm_step step = *instant;
    step.duration = 0.0;
    if (model->is_black_oil)
        books->totals.initial_oil = survey->oil_in_place;
    else
        MRCM_TRY(sum_oil(model, saturation, &books->totals.initial_oil, error));
    if (!step.water_inflow) {
        MRCM_TRY(mrcm_find_water_inflows_at(model, &step.flow->fluxes, saturation, books->water_inflow, error));
        step.water_inflow = books->water_inflow;
    }
    mrcm_books_book_pressures(books, step.flow);
    return book_rates(books, &step, &(rates){0}, error);
}

mrcm_status mrcm_books_book_step(mrcm_books *books, const mrcm_step *step, double cfl, mrcm_error *error)
{
    rates field;
    MRCM_TRY(book_rates(books, step, &field, error));
    mrcm_totals *totals = &books->totals;
    totals->injected += step->duration * field.injected;
    totals->oil_produced += step->duration * field.oil_produced;
    totals->water_produced += step->duration * field.water_produced;
    totals->water_injected += step->duration * field.water_injected;
    totals->water_gain += step->water_gain;
    const int oil_injected = oil_injected_column(books->model);
    books->row[oil_injected] = books->model->is_black_oil
                                   ? so_far(books, oil_injected) + step->duration * field.oil_injected
                                   : totals->injected - totals->water_injected;
    books->row[TIME] = step->end;
    books->row[CFL] = cfl;
    return MRCM_OK;
}

void mrcm_books_book_pressures(mrcm_books *books, const mrcm_flow_state *flow)
{
    for (int well = 0; well < books->model->wells->count; well++)
        books->row[well_column(well, WELL_PRESSURE)] = flow->well_pressure[well];
}

static void book_survey(mrcm_books *books, const mrcm_survey *survey)
{
    const mrcm_model *model = books->model;
    if (model->is_black_oil) {
        books->row[black_oil_column(model, AVERAGE_PRESSURE)] = survey->average_pressure;
        books->row[black_oil_column(model, OIL_IN_PLACE)] = survey->oil_in_place;
        books->row[black_oil_column(model, VOLUME_ERROR)] = survey->volume_error;
    }
    if (books->has_estimate)
        books->row[estimate_column(model)] = survey->error_estimate;
}

/* Sets what has entered and left against what the cells hold, phase by phase. */
static void book_balance(mrcm_books *books, const mrcm_survey *survey)
{
    const mrcm_model *model = books->model;
    const mrcm_totals *totals = &books->totals;
    double *row = books->row;
    const double oil_out = totals->oil_produced - row[oil_injected_column(model)];
    double water_in = totals->water_injected - totals->water_produced;
    double oil_loss = totals->water_gain; /* if nothing is compressed */
    if (model->is_black_oil) {
        water_in += row[black_oil_column(model, AQUIFER_INFLUX)];
        oil_loss = totals->initial_oil - survey->oil_in_place;
    }
    row[RECOVERY] = totals->initial_oil > 0.0 ? oil_out / totals->initial_oil : 0.0;
    row[OIL_PRODUCED] = totals->oil_produced;
    row[WATER_PRODUCED] = totals->water_produced;
    row[WATER_INJECTED] = totals->water_injected;
    row[MASS_ERROR] = fmax(fabs(totals->water_gain - water_in), fabs(oil_loss - oil_out)) / model->total_pore_volume;
}

mrcm_status mrcm_books_close_row(mrcm_books *books, const mrcm_work *work, double error_bound,
                                 const mrcm_survey *survey, mrcm_error *error)
{
    mrcm_totals *totals = &books->totals;
    totals->fine_solves += work->fine_solves;
    book_survey(books, survey);
    book_balance(books, survey);
    double *row = books->row;
    row[PVI] = books->time_is_pvi ? row[TIME] : totals->injected / books->model->total_pore_volume;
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
