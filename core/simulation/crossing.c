#include "simulation/crossing.h"

#include <math.h>
#include <omp.h>
#include <string.h>

/* A forecast is rough: its parts are this many times as long as a step's. */
static const double FORECAST_STRETCH = 3.0;
enum { MOST_FORECAST_PARTS = 8 };

double mrcm_time_scale(const mrcm_sequential *scheme, const mrcm_flow_state *flow)
{
    if (scheme->options->time_unit == MRCM_TIME_PHYSICAL)
        return 1.0;
    const double injection = flow->fluxes.injection;
    return injection > scheme->least_injection ? scheme->model->total_pore_volume / injection : INFINITY;
}

mrcm_status mrcm_load_transport(mrcm_sequential *scheme, const mrcm_flow_state *flow, mrcm_error *error)
{
    const mrcm_cargo cargo = scheme->black_oil ? mrcm_black_oil_cargo(scheme->black_oil) : (mrcm_cargo){0};
    const double began = omp_get_wtime();
    MRCM_TRY(mrcm_transport_load(scheme->transport, &flow->fluxes, scheme->black_oil ? &cargo : NULL, error));
    scheme->work.transport_seconds += omp_get_wtime() - began;
    return MRCM_OK;
}

/* The typical change weighs each cell's change by the water that it took or lost, so that neither the many cells at
 * rest nor a few tiny ones count. */
static mrcm_status measure_change(const mrcm_sequential *scheme, mrcm_step *step, mrcm_error *error)
{
    mrcm_uptake uptake;
    MRCM_TRY(mrcm_measure_uptake(scheme->model, scheme->threads, scheme->saturation, scheme->next, &uptake, error));
    step->water_gain = uptake.gain;
    step->saturation_change = uptake.moved > 0.0 ? uptake.squared / uptake.moved : 0.0;
    return MRCM_OK;
}

void mrcm_copy_saturation(const mrcm_sequential *scheme, const double *saturation, double *restrict copy)
{
    const int cell_count = scheme->model->grid.cell_count;
#pragma omp parallel for schedule(static) num_threads(scheme->threads)
    for (int cell = 0; cell < cell_count; cell++)
        copy[cell] = saturation[cell];
}

static mrcm_status advance(mrcm_sequential *scheme, mrcm_time_rule rule, double duration, const double *before,
                           const mrcm_monitor *monitor, mrcm_transport_report *report, mrcm_error *error)
{
    const double began = omp_get_wtime();
    MRCM_TRY(mrcm_transport_advance(scheme->transport, rule, duration, before, scheme->next, monitor, report, error));
    scheme->work.transport_seconds += omp_get_wtime() - began;
    scheme->work.newton_iterations += report->iterations;
    return MRCM_OK;
}

/* The parts in which to cross the share of the step that is `left`, when `done` are behind. An iteration must not
 * change them. */
static double count_parts(const mrcm_sequential *scheme, const mrcm_step *step, double left, int done)
{
    const mrcm_automatic *automatic = scheme->automatic;
    if (!automatic)
        return scheme->parts - done;
    const double part = mrcm_sequential_iterates(scheme) ? automatic->record.part : automatic->attempt.part;
    return fmax(ceil(left * (step->end - step->start) / part - 0.1), 1.0);
}

static mrcm_status cross_parts(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor, mrcm_error *error)
{
    const double length = step->end - step->start, *before = scheme->saturation;
    double left = 1.0;
    for (int done = 0; left > 0.0; done++) {
        const double count = count_parts(scheme, step, left, done);
        const double divisor = scheme->automatic ? count / left : scheme->parts;
        mrcm_transport_report report;
        if (done > 0) {
            mrcm_copy_saturation(scheme, scheme->next, scheme->midway);
            before = scheme->midway;
        }
        MRCM_TRY(advance(scheme, MRCM_WEIGHTED, step->duration / divisor, before, monitor, &report, error));
        if ((step->failure = report.failure))
            return MRCM_OK;
        for (int opening = 0; opening < scheme->model->opening_count; opening++)
            scheme->water_inflow[opening] += report.water_inflow[opening] / divisor;
        left = count > 1.0 ? left - 1.0 / divisor : 0.0;
        if (scheme->automatic) {
            mrcm_movement movement;
            MRCM_TRY(mrcm_measure_movement(scheme->model, scheme->threads, before, scheme->next, report.reach,
                                           &movement, error));
            mrcm_automatic_book_part(scheme->automatic, step->end - left * length, length / divisor, &movement);
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_move_water(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor, mrcm_error *error)
{
    step->water_inflow = memset(scheme->water_inflow, 0, scheme->model->opening_count * sizeof(double));
    step->duration = (step->end - step->start) * mrcm_time_scale(scheme, step->flow);
    if (!step->failure && !isfinite(step->duration))
        step->failure = "nothing is injected, so time in PVI cannot advance";
    if (step->failure)
        return MRCM_OK;
    if (scheme->automatic)
        scheme->automatic->attempt = scheme->automatic->record;
    MRCM_TRY(mrcm_load_transport(scheme, step->flow, error));
    MRCM_TRY(cross_parts(scheme, step, monitor, error));
    if (step->failure)
        return MRCM_OK;
    MRCM_TRY(measure_change(scheme, step, error));
    if (scheme->black_oil) {
        mrcm_inventory *inventory = &scheme->black_oil->inventory;
        MRCM_TRY(mrcm_transport_unload(scheme->transport, &inventory->phases, inventory->next_content, error));
        MRCM_TRY(mrcm_inventory_survey(inventory, scheme->next, &scheme->survey, &step->water_gain, error));
    }
    if (!isfinite(step->water_gain))
        step->failure = "the saturation is not a number";
    return MRCM_OK;
}

mrcm_status mrcm_look_ahead(mrcm_sequential *scheme, double length, const mrcm_monitor *monitor, mrcm_error *error)
{
    const double horizon = mrcm_automatic_set_horizon(scheme->automatic, length);
    const double duration = horizon * mrcm_time_scale(scheme, &scheme->flow);
    mrcm_transport_report report = {.failure = "there is nothing to look for"};
    if (duration > 0.0 && isfinite(duration)) {
        const int parts =
            (int)fmin(ceil(horizon / (FORECAST_STRETCH * scheme->automatic->record.part)), MOST_FORECAST_PARTS);
        if (!scheme->black_oil) /* whose cargo is where the last step has left it */
            MRCM_TRY(mrcm_load_transport(scheme, &scheme->flow, error));
        mrcm_copy_saturation(scheme, scheme->saturation, scheme->next);
        report.failure = NULL;
        for (int part = 0; part < parts && !report.failure; part++) {
            mrcm_copy_saturation(scheme, scheme->next, scheme->midway);
            MRCM_TRY(advance(scheme, MRCM_WEIGHTED, duration / parts, scheme->midway, monitor, &report, error));
        }
    }
    if (report.failure)
        mrcm_automatic_set_horizon(scheme->automatic, 0.0);
    else
        mrcm_automatic_show(scheme->automatic, scheme->saturation, scheme->next);
    return MRCM_OK;
}
