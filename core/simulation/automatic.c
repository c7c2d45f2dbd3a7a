#include "simulation/automatic.h"

#include "model/grid/sums.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static double knob(const char *name, double value)
{
    return getenv(name) ? atof(getenv(name)) : value;
}

/* The errors' model, fitted to floods whose errors are known: see docs/time-steps.md. A part's smearing counts each
 * cell's change by how far its weighting is from the midpoint rule, and by its own size. */
#define SMEARING knob("K_SMEAR", 0.6)
#define CURVATURE knob("K_CURVE", 0.6)
/* The relative error of the moved water, for each unit of the flow's change that a step leaves out, of that change's
 * square, and of the flow's error bound. */
#define BY_LAG knob("K_LAG", 0.3)
#define BY_SQUARE knob("K_SQ", 0.1)
#define BY_BOUND knob("K_BOUND", 0.15)

/* The part of `Tolerance` that transport may use up, and the flow's change in a step over its root. */
#define TRANSPORT_SHARE knob("K_SHARE", 0.5)
#define CHANGE_ALLOWED knob("K_CHANGE", 1.5)

static const double MOST_GROWTH = 2.0, MOST_OVERSHOOT = 2.5, DEEPEST_CUT = 0.125;

mrcm_status mrcm_automatic_init(mrcm_automatic *control, const mrcm_model *model, const mrcm_options *options,
                                int threads, mrcm_keepsakes *keepsakes, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    *control = (mrcm_automatic){.model = model, .options = options, .threads = threads};
    control->record.iterates = options->scheme == MRCM_SCHEME_SFI;
    MRCM_NEW(arena, control->intake, model->owner_count, error);
    MRCM_NEW(arena, control->trend, grid->cell_count, error);
    mrcm_keep(keepsakes, &control->record, sizeof control->record / sizeof(double));
    mrcm_keep(keepsakes, control->intake, model->owner_count);
    mrcm_keep_cells(keepsakes, control->trend);
    for (int axis = 0; axis < 3; axis++) {
        if (grid->whole[axis] > 1) {
            MRCM_NEW(arena, control->face[axis], grid->cell_count, error);
            mrcm_keep_cells(keepsakes, control->face[axis]);
        }
    }
    return MRCM_OK;
}

static double allowed_change(const mrcm_automatic *control)
{
    return CHANGE_ALLOWED * sqrt(control->options->tolerance);
}

double mrcm_automatic_start(mrcm_automatic *control)
{
    const double length = 0.05 * allowed_change(control) * control->options->end_time;
    control->record.part = 0.1 * control->options->tolerance * control->options->end_time;
    control->record.flow_rate = allowed_change(control) / length;
    return length;
}

void mrcm_automatic_forecast(const mrcm_automatic *control, const double *saturation, double length, double *forecast)
{
    const double ahead = fmin(length, 1.5 * control->record.horizon);
#pragma omp parallel for simd schedule(static) num_threads(control->threads)
    for (int cell = 0; cell < control->model->grid.cell_count; cell++)
        forecast[cell] = mrcm_clamp(saturation[cell] + ahead * control->trend[cell], 0.0, 1.0);
}

double mrcm_automatic_set_horizon(mrcm_automatic *control, double length)
{
    mrcm_record *record = &control->record;
    const bool matters =
        BY_LAG * record->flow_rate * 0.5 * length > knob("K_MATTERS", 0.2) * control->options->tolerance;
    return record->horizon = matters && record->iterates == 0.0 ? 0.5 * length : 0.0;
}

void mrcm_automatic_show(mrcm_automatic *control, const double *saturation, const double *ahead)
{
    const double per_time = 1.0 / control->record.horizon;
#pragma omp parallel for simd schedule(static) num_threads(control->threads)
    for (int cell = 0; cell < control->model->grid.cell_count; cell++)
        control->trend[cell] = (ahead[cell] - saturation[cell]) * per_time;
}

typedef struct comparison {
    const mrcm_automatic *control;
    const mrcm_fluxes *fluxes;
} comparison;

typedef struct flow_sums {
    double size, change, product;
} flow_sums;

MRCM_VECTORISED static void compare_rates(const double *now, const double *then, mrcm_cell_range range, flow_sums *sums)
{
    double size = 0.0, change = 0.0, product = 0.0;
#pragma omp simd reduction(+ : size, change, product)
    for (int index = range.first; index < range.end; index++) {
        size += fabs(now[index]);
        change += fabs(now[index] - then[index]);
        product += now[index] * then[index];
    }
    *sums = (flow_sums){sums->size + size, sums->change + change, sums->product + product};
}

static void compare_faces(const void *context, mrcm_cell_range cells, void *sums)
{
    const comparison *job = context;
    for (int axis = 0; axis < 3; axis++)
        if (job->fluxes->face[axis])
            compare_rates(job->fluxes->face[axis], job->control->face[axis], cells, sums);
}

mrcm_status mrcm_automatic_compare(const mrcm_automatic *control, const mrcm_flow_state *flow, double time,
                                   mrcm_flow_change *change, mrcm_error *error)
{
    const mrcm_model *model = control->model;
    flow_sums sums;
    MRCM_TRY(mrcm_sum_cells(&model->grid, control->threads, compare_faces, &(comparison){control, &flow->fluxes}, &sums,
                            sizeof sums, error));
    compare_rates(flow->fluxes.intake, control->intake, (mrcm_cell_range){0, model->owner_count}, &sums);
    const double mean = time > 0.0 ? control->record.flow_sum / time : 0.0;
    /* Less than this would not move a millionth of the pore volume in the whole run. */
    const bool is_physical = control->options->time_unit == MRCM_TIME_PHYSICAL;
    const double at_rest = is_physical ? 1e-6 * model->total_pore_volume / control->options->end_time : DBL_MIN;
    const double scale = fmax(fmax(sums.size, mean), at_rest);
    *change = (mrcm_flow_change){sums.size, fmax(sums.change - flow->error_bound * sums.size, 0.0) / scale,
                                 sums.product < 0.0 && sums.size > at_rest, sums.size < 0.3 * mean};
    return MRCM_OK;
}

mrcm_status mrcm_automatic_remember(mrcm_automatic *control, const mrcm_flow_state *flow, double time,
                                    const mrcm_flow_change *change, mrcm_error *error)
{
    const mrcm_model *model = control->model;
    mrcm_record *record = &control->record;
    if (change && time > record->flow_time)
        record->flow_rate = change->relative / (time - record->flow_time);
    record->flow_time = time;
    memcpy(control->intake, flow->fluxes.intake, model->owner_count * sizeof(double));
    for (int axis = 0; axis < 3; axis++) {
        if (flow->fluxes.face[axis]) {
            memcpy(control->face[axis], flow->fluxes.face[axis], model->grid.cell_count * sizeof(double));
            MRCM_TRY(mrcm_grid_exchange(&model->grid, control->face[axis], error));
        }
    }
    return MRCM_OK;
}

/* The moment for which a step's flow was solved. */
static double flow_time(const mrcm_automatic *control, const mrcm_step *step)
{
    const bool stores = control->model->is_compressible;
    if (control->record.iterates != 0.0 || (stores && step->has_new_controls))
        return step->end;
    const double half = 0.5 * (step->end - step->start);
    return step->start + (stores ? half : fmin(half, 1.5 * control->record.horizon));
}

double mrcm_automatic_shorten(const mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change)
{
    const double length = step->end - step->start, gap = flow_time(control, step) - control->record.flow_time;
    const double in_step = change->relative * (step->has_new_controls ? 1.0 : length / fmax(gap, 0.5 * length));
    return in_step > MOST_OVERSHOOT * allowed_change(control)
               ? length * fmax(allowed_change(control) / in_step, DEEPEST_CUT)
               : 0.0;
}

static bool can_settle(const mrcm_model *model)
{
    return model->has_gravity || model->has_capillarity;
}

bool mrcm_automatic_turn_to_iteration(mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change)
{
    if (!change->reverses || step->has_new_controls || control->record.iterates != 0.0 || !can_settle(control->model))
        return false;
    control->record.iterates = 1.0;
    control->record.horizon = 0.0;
    return true;
}

double mrcm_automatic_next_step(const mrcm_automatic *control, double length, double allowed)
{
    const double longest = fmax(MOST_GROWTH * length, allowed); /* a step that a stop shortened does not hold it back */
    return mrcm_clamp(allowed_change(control) / control->record.flow_rate, 0.5 * length, longest);
}

typedef struct part {
    const double *before, *after, *reach;
} part;

typedef struct part_sums {
    double water, gain, moved, implicit, squared;
} part_sums;

MRCM_VECTORISED static void sum_part(const void *context, mrcm_cell_range cells, void *sums)
{
    const part *job = context;
    const double *reach = job->reach ? job->reach : job->after, is_weighted = job->reach ? 1.0 : 0.0;
    double water = 0.0, gain = 0.0, moved = 0.0, implicit = 0.0, squared = 0.0;
#pragma omp simd reduction(+ : water, gain, moved, implicit, squared)
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double change = job->after[cell] - job->before[cell], own = is_weighted * reach[cell];
        water += job->after[cell];
        gain += change;
        moved += fabs(change);
        implicit += fabs(change) * (2.0 / (own > 1.0 ? own : 1.0) - 1.0);
        squared += change * change;
    }
    part_sums *sum = sums;
    *sum = (part_sums){sum->water + water, sum->gain + gain, sum->moved + moved, sum->implicit + implicit,
                       sum->squared + squared};
}

/* The sum of the saturations in the next frame, as far as it can be told. */
static double water_in_frame(const mrcm_automatic *control, const mrcm_record *record, double time)
{
    const double cells =
        (double)control->model->grid.whole[0] * control->model->grid.whole[1] * control->model->grid.whole[2];
    return fmin(record->water + record->growth * fmax(control->next_report - time, 0.0),
                fmax(record->water, 0.5 * cells));
}

mrcm_status mrcm_automatic_book_part(mrcm_automatic *control, double time, double length, const double *before,
                                     const double *after, const double *reach, mrcm_error *error)
{
    const mrcm_options *options = control->options;
    mrcm_record *record = &control->attempt;
    part_sums sums;
    MRCM_TRY(mrcm_sum_cells(&control->model->grid, control->threads, sum_part, &(part){before, after, reach}, &sums,
                            sizeof sums, error));
    const double smearing = SMEARING * sums.implicit + CURVATURE * sums.squared * control->model->fluid.stretch;
    record->water = sums.water;
    record->growth = fmax(sums.gain, 0.0) / length;
    record->motion = sums.moved / length;
    record->moved += sums.moved;
    record->smearing += sums.moved * smearing;
    record->spare[0] += sums.moved * sums.implicit;
    record->spare[1] += sums.moved * sums.squared * control->model->fluid.stretch;

    /* Water that stays where it is must not excuse errors in the water that moves, and so in what wells produce. */
    const double ever_moved = record->moved + record->motion * (options->end_time - time);
    const double scale = fmin(water_in_frame(control, record, time), fmax(2.0 * ever_moved, 1e-3 * sums.water));
    const double ideal = length * pow(TRANSPORT_SHARE * options->tolerance * scale / (smearing + DBL_MIN) + 1e-6, 0.7);
    record->part = fmin(scale > 0.0 ? ideal : INFINITY, fmax(MOST_GROWTH * length, record->part));
    record->part = fmax(record->part, 1e-3 * options->tolerance * (control->next_report - control->record.flow_time));
    return MRCM_OK;
}

mrcm_status mrcm_automatic_accept(mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change,
                                  mrcm_error *error)
{
    const mrcm_model *model = control->model;
    mrcm_record *record = &control->record;
    const double moved = control->attempt.moved - record->moved, length = step->end - step->start;
    const double time = flow_time(control, step), iterates = record->iterates;
    *record = control->attempt;
    record->iterates = iterates != 0.0 || (change->fades && can_settle(model));
    record->flow_sum += change->size * length;
    MRCM_TRY(mrcm_automatic_remember(control, step->flow, time, step->has_new_controls ? NULL : change, error));
    const double in_step = fmin(record->flow_rate * length, 1.0);
    const double lag = in_step * fabs(time - step->start - 0.5 * length) / length;
    record->misplacing += moved * (BY_LAG * lag + BY_SQUARE * in_step * in_step + BY_BOUND * step->flow->error_bound);
    record->spare[2] += moved * in_step * in_step;
    record->spare[3] += moved * step->flow->error_bound;
    if (getenv("K_TRACE") && step->end == control->next_report)
        fprintf(stderr, "FIT %g %g %g %g %g %g\n", step->end, record->spare[0] / record->moved / record->water,
                record->spare[1] / record->moved / record->water, record->spare[2] / fmax(record->moved, record->water),
                record->spare[3] / fmax(record->moved, record->water),
                record->misplacing / fmax(record->moved, record->water));
    return MRCM_OK;
}

/* Smearing is taken as its mean, since fronts sharpen and leave. Misplaced water adds up, as long as it stays. */
double mrcm_automatic_estimate(const mrcm_automatic *control, double time)
{
    const mrcm_record *record = &control->record;
    const double water = water_in_frame(control, record, time);
    if (!(record->moved > 0.0 && water > 0.0))
        return 0.0;
    return record->smearing / record->moved / water + record->misplacing / fmax(record->moved, water);
}
