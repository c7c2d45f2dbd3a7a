#include "simulation/automatic.h"

#include <math.h>

/* The model of the error, fitted to floods whose errors are known: see docs/time-steps.md.
 *
 * A part smears fronts by each cell's change, times how far its weighting is from the midpoint rule, and by the square
 * of that change. */
static const double BY_WEIGHTING = 1.05, BY_CURVATURE = 0.9;

/* The latter at the sharpest fronts, which the parts must allow for. */
static const double BY_SHARP_CURVATURE = 2.0;

/* A step misplaces a share of the water that it moves: by the flow's change between its solve and the step's middle, by
 * the square of its change in the step, by the solver's bound, and by the square of the share of all water that moves.
 */
static const double BY_LAG = 0.65, BY_CHANGE = 0.22, BY_BOUND = 0.2, BY_MOTION = 0.03;

/* A settling fluid forgets most of that lag, and in a sealed reservoir most of any error. */
static const double SETTLING = 0.05, SEALED = 0.2;

/* By how much viscous fingers magnify an error. */
static const double FINGERING = 3.0;

/* Of `Tolerance`: for smearing, for a lag that saves a forecast, and for the mean pressure to leave its course. */
static const double SMEARING_SHARE = 0.5, LAG_SHARE = 0.25, SWERVE_SHARE = 1.0;

/* Of its root: for the share of the water that moves in a step, and for the flow's change. Gravity makes more of a
 * change, and storage less. */
static const double MOTION_SHARE = 1.5, CHANGE_SHARE = 0.8, CHANGE_WITH_GRAVITY = 0.55, CHANGE_WITH_STORAGE = 1.3;

static const double MOST_GROWTH = 2.0, MOST_OVERSHOOT = 2.5, DEEPEST_CUT = 0.125;
enum { MOST_REJECTIONS = 3 };

/* Whether the fluid just behind the front is more mobile than the oil ahead. */
static bool has_unstable_front(const mrcm_fluid *fluid)
{
    enum { SAMPLES = 256 };
    double front = fluid->highest, fastest = 0.0;
    for (int sample = 1; sample <= SAMPLES; sample++) {
        const double saturation = mrcm_fluid_sample(fluid, sample, SAMPLES);
        const double speed = mrcm_fluid_fraction(fluid, saturation) / (saturation - fluid->lowest);
        front = speed > fastest ? saturation : front;
        fastest = fmax(fastest, speed);
    }
    const mrcm_mobility behind = mrcm_fluid_mobility(fluid, front);
    return behind.water + behind.oil > mrcm_fluid_mobility(fluid, fluid->lowest).oil;
}

/* Uneven rock and wells decide where water goes. Without them an unstable front makes fingers of its own errors. */
static mrcm_status find_amplification(const mrcm_model *model, double *amplification, mrcm_error *error)
{
    double greatest[2] = {0.0, -INFINITY}; /* of the permeability, and of its negative */
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        if (model->pore_volume[cell] > 0.0) {
            greatest[0] = fmax(greatest[0], model->permeability[0][cell]);
            greatest[1] = fmax(greatest[1], -model->permeability[0][cell]);
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_GREATEST, greatest, 2, error));
    const int *cells = model->grid.whole, axes = (cells[0] > 1) + (cells[1] > 1) + (cells[2] > 1);
    const bool is_free =
        greatest[0] < -2.0 * greatest[1] && axes > 1 && model->wells->count == 0 && model->contact_count > 0;
    *amplification = is_free && has_unstable_front(&model->fluid) ? FINGERING : 1.0;
    return MRCM_OK;
}

mrcm_status mrcm_automatic_init(mrcm_automatic *control, const mrcm_model *model, const mrcm_options *options,
                                int threads, mrcm_keepsakes *keepsakes, mrcm_arena *arena, mrcm_error *error)
{
    *control = (mrcm_automatic){.model = model, .options = options, .threads = threads};
    MRCM_TRY(find_amplification(model, &control->amplification, error));
    control->tolerance = options->tolerance / control->amplification;
    MRCM_NEW(arena, control->trend, model->grid.cell_count, error);
    mrcm_keep(keepsakes, &control->record, sizeof control->record / sizeof(double));
    mrcm_keep_cells(keepsakes, control->trend);
    return mrcm_last_flow_init(&control->last_flow, model, threads, keepsakes, arena, error);
}

/* While the pressure first spreads from the wells, the flow changes fast, and has moved little that a frame will show.
 */
static double allowed_change(const mrcm_automatic *control)
{
    const double root = sqrt(control->tolerance);
    if (!control->model->is_compressible)
        return (control->model->has_gravity ? CHANGE_WITH_GRAVITY : CHANGE_SHARE) * root;
    const double later = fmax(control->next_report, 0.05 * control->options->end_time);
    return CHANGE_WITH_STORAGE * root * mrcm_clamp(sqrt(0.5 * later / control->record.flow_time), 1.0, 3.0);
}

double mrcm_automatic_start(mrcm_automatic *control, double first_report)
{
    const double length = allowed_change(control) * fmin(0.6 * first_report, 0.03 * control->options->end_time);
    control->record.part = control->tolerance * fmin(2.0 * first_report, 0.1 * control->options->end_time);
    control->record.flow_rate = allowed_change(control) / length;
    return length;
}

/* The sum of the saturations in the next frame, as far as it can be told. */
static double water_in_frame(const mrcm_automatic *control, const mrcm_record *record, double time)
{
    return fmin(record->water + record->growth * fmax(control->next_report - time, 0.0),
                fmax(record->water, 0.5 * control->model->active_count));
}

/* What errors are held against. Water that stays where it is must not excuse errors in the water that moves, and so in
 * what the wells produce. */
static double error_scale(const mrcm_automatic *control, const mrcm_record *record, double time)
{
    const double ever_moved = record->moved + record->motion * (control->options->end_time - time);
    return fmin(water_in_frame(control, record, time), fmax(2.0 * ever_moved, 1e-3 * record->water));
}

/* Of the next frame's water. Some always counts, for the sake of what the wells produce. */
static double share_in_motion(const mrcm_automatic *control, double time)
{
    const mrcm_record *record = &control->record;
    const double moved = record->moved + record->motion * fmax(control->next_report - time, 0.0);
    return fmin(0.2 + moved / water_in_frame(control, record, time), 1.0);
}

double mrcm_automatic_set_horizon(mrcm_automatic *control, double length)
{
    mrcm_record *record = &control->record;
    const double in_motion = share_in_motion(control, record->flow_time);
    const double lag = BY_LAG * record->flow_rate * 0.5 * length * in_motion;
    return record->horizon = lag > LAG_SHARE * control->tolerance && record->settles == 0.0 ? 0.5 * length : 0.0;
}

void mrcm_automatic_show(mrcm_automatic *control, const double *saturation, const double *ahead)
{
    const double per_time = 1.0 / control->record.horizon;
#pragma omp parallel for simd schedule(static) num_threads(control->threads)
    for (int cell = 0; cell < control->model->grid.cell_count; cell++)
        control->trend[cell] = (ahead[cell] - saturation[cell]) * per_time;
}

/* How far from its start a step of that length can be forecast. */
static double foresight(const mrcm_automatic *control, double length)
{
    return fmin(0.5 * length, 1.5 * control->record.horizon);
}

void mrcm_automatic_forecast(const mrcm_automatic *control, const double *saturation, double length, double *forecast)
{
    const double ahead = foresight(control, length);
#pragma omp parallel for simd schedule(static) num_threads(control->threads)
    for (int cell = 0; cell < control->model->grid.cell_count; cell++)
        forecast[cell] = mrcm_clamp(saturation[cell] + ahead * control->trend[cell], 0.0, 1.0);
}

mrcm_status mrcm_automatic_compare(const mrcm_automatic *control, const mrcm_flow_state *flow, const double *saturation,
                                   double time, mrcm_flow_change *change, mrcm_error *error)
{
    const mrcm_options *options = control->options;
    const double pore_volume = control->model->total_pore_volume, bound = flow->error_bound;
    mrcm_flow_difference found;
    MRCM_TRY(mrcm_last_flow_compare(&control->last_flow, &flow->fluxes, saturation, &found, error));

    /* With nothing to produce, a flow that cannot move the tolerated volume by one cell in the whole run is none. */
    const bool is_closed = options->time_unit == MRCM_TIME_PHYSICAL && found.exchange <= 1e-9 * found.size;
    const double at_rest = (is_closed ? 0.1 : 1e-6) * control->tolerance * pore_volume / options->end_time;
    const double mean = time > 0.0 ? control->record.flow_sum / time : 0.0;
    const double scale = fmax(fmax(found.size, mean), at_rest);
    /* Fronts too slow to move a tenth of the water by one cell are judged as if they did. */
    const double slowest = 0.1 * control->record.water / control->model->active_count * pore_volume / options->end_time;
    const double front_scale = fmax(found.front_size, slowest) * scale / (found.size + DBL_MIN) + DBL_MIN;

    const double everywhere = (found.change - bound * found.size) / scale;
    const double at_fronts = (found.front_change - bound * found.front_size) / front_scale;
    const double relative = fmax(everywhere, sqrt(share_in_motion(control, time)) * at_fronts);
    *change = (mrcm_flow_change){found.size, fmax(relative, 0.0), found.product < 0.0 && found.size > at_rest,
                                 found.size < 0.3 * mean};
    return MRCM_OK;
}

mrcm_status mrcm_automatic_remember(mrcm_automatic *control, const mrcm_flow_state *flow, double time,
                                    const mrcm_flow_change *change, mrcm_error *error)
{
    mrcm_record *record = &control->record;
    if (change && time > record->flow_time)
        record->flow_rate = change->relative / (time - record->flow_time);
    if (!change && time > 0.0 && !control->model->is_black_oil) /* new controls may start a new front */
        record->part *= DEEPEST_CUT;
    record->flow_time = time;
    return mrcm_last_flow_take(&control->last_flow, &flow->fluxes, error);
}

/* The moment for which a step's flow was solved. */
static double flow_time(const mrcm_automatic *control, const mrcm_step *step)
{
    const bool stores = control->model->is_compressible;
    if (control->record.settles != 0.0 || (stores && step->has_new_controls))
        return step->end;
    const double length = step->end - step->start;
    return step->start + (stores ? 0.5 * length : foresight(control, length));
}

static double pressure_scale(const mrcm_record *record, const mrcm_step *step)
{
    return fmax(record->pressure_scale, fmax(fabs(step->pressure[0]), fabs(step->pressure[1]))) + DBL_MIN;
}

/* How far the mean pressure has left the last step's course, relative to its size. */
static double swerve(const mrcm_record *record, const mrcm_step *step)
{
    const double expected = step->pressure[0] + record->pressure_rate * (step->end - step->start);
    return fabs(step->pressure[1] - expected) / pressure_scale(record, step);
}

double mrcm_automatic_shorten(const mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change,
                              int rejected)
{
    const mrcm_record *record = &control->record;
    const double length = step->end - step->start, gap = flow_time(control, step) - record->flow_time;
    const double allowed_swerve = SWERVE_SHARE * control->tolerance;
    double by_flow = change->relative / allowed_change(control);
    if (step->has_new_controls) /* which change the flow however short the step is, and make it one of first order */
        by_flow = rejected > 0 ? 0.0 : by_flow;
    else
        by_flow *= length / fmax(gap, 0.5 * length);
    const double excess = fmax(by_flow, (step->has_new_controls ? 2.0 : 1.0) * swerve(record, step) / allowed_swerve);
    if (rejected >= (step->has_new_controls ? MOST_REJECTIONS - 1 : MOST_REJECTIONS))
        return 0.0;
    if (excess > MOST_OVERSHOOT)
        return length * fmax(1.0 / excess, DEEPEST_CUT);
    return step->overrun > 0.5 * allowed_swerve * pressure_scale(record, step) ? 0.5 * length : 0.0;
}

static bool can_settle(const mrcm_model *model)
{
    return model->has_gravity || model->has_capillarity;
}

bool mrcm_automatic_turn_to_iteration(mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change)
{
    if (!change->reverses || step->has_new_controls || control->record.settles != 0.0 || !can_settle(control->model))
        return false;
    control->record.settles = 1.0;
    control->record.horizon = 0.0;
    return true;
}

double mrcm_automatic_next_step(const mrcm_automatic *control, double time, double length, double allowed)
{
    const mrcm_record *record = &control->record;
    const double tolerance = control->tolerance;
    const double by_flow = allowed_change(control) / record->flow_rate;
    const double by_motion = MOTION_SHARE * sqrt(tolerance) * water_in_frame(control, record, time) / record->motion;
    const double by_pressure = sqrt(SWERVE_SHARE * tolerance / record->pressure_bend);
    const double longest = fmax(MOST_GROWTH * length, allowed); /* a step that a stop shortened does not hold it back */
    return mrcm_clamp(fmin(fmin(by_flow, by_motion), by_pressure), 0.5 * length, longest);
}

void mrcm_automatic_book_part(mrcm_automatic *control, double time, double length, const mrcm_movement *movement)
{
    const double tolerance = control->tolerance;
    const double by_weighting = BY_WEIGHTING * movement->implicit,
                 curvature = movement->squared * control->model->fluid.stretch;
    const double smearing = by_weighting + BY_SHARP_CURVATURE * curvature;
    mrcm_record *record = &control->attempt;
    record->water = movement->water;
    record->growth = fmax(movement->gain, 0.0) / length;
    record->motion = movement->moved / length;
    record->moved += movement->moved;
    record->smearing += movement->moved * (by_weighting + BY_CURVATURE * curvature);

    /* Its order lies between one and two. */
    const double allowed = SMEARING_SHARE * tolerance * error_scale(control, record, time);
    const double ideal = smearing > 0.0 && allowed > 0.0 ? length * pow(allowed / smearing, 0.7) : INFINITY;
    const double shortest = 1e-3 * tolerance * (control->next_report - control->record.flow_time);
    record->part = fmax(fmin(ideal, fmax(MOST_GROWTH * length, record->part)), shortest);
}

mrcm_status mrcm_automatic_accept(mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change,
                                  mrcm_error *error)
{
    mrcm_record *record = &control->record;
    const double moved = control->attempt.moved - record->moved, length = step->end - step->start;
    const double time = flow_time(control, step);
    const bool settled = record->settles != 0.0;
    *record = control->attempt;
    record->settles = can_settle(control->model) && (change->fades || (settled && !step->has_new_controls));
    record->pressure_bend = step->has_new_controls ? 0.0 : swerve(record, step) / (length * length);
    record->pressure_scale = pressure_scale(record, step);
    record->pressure_rate = (step->pressure[1] - step->pressure[0]) / length;
    record->flow_sum += change->size * length;
    MRCM_TRY(mrcm_automatic_remember(control, step->flow, time, step->has_new_controls ? NULL : change, error));

    const double in_step = fmin(record->flow_rate * length, 1.0);
    const double lag = settled ? SETTLING * 0.5 : 0.5 - foresight(control, length) / length;
    const double share = moved / (water_in_frame(control, record, step->end) + DBL_MIN);
    record->misplacing += moved * (BY_LAG * lag * in_step + BY_CHANGE * in_step * in_step +
                                   BY_BOUND * step->flow->error_bound + BY_MOTION * share * share);
    return MRCM_OK;
}

/* Smearing is taken as its mean, since fronts sharpen and leave. Misplaced water adds up, as long as it stays. */
double mrcm_automatic_estimate(const mrcm_automatic *control, double time)
{
    const mrcm_record *record = &control->record;
    const double water = water_in_frame(control, record, time);
    if (!(record->moved > 0.0 && water > 0.0))
        return 0.0;
    const bool is_sealed = control->model->contact_count == 0 && !control->model->aquifers;
    return (is_sealed ? SEALED : control->amplification) *
           (record->smearing / record->moved / water + record->misplacing / fmax(record->moved, water));
}
