#include "simulation/step_control.h"

#include <math.h>

enum { EASY_OUTER_ITERATIONS = 10 };

/* Between two reports. It is also the limit of `StepsPerReport`, and keeps a run from crawling for ever. */
static const double MOST_STEPS = 1e6;

/* Of the step that was asked for, which allows twelve halvings. Cuts in earlier steps count too, or a solver that
 * converges only in tiny steps would crawl on and never say why. */
static const double DEEPEST_CUT = 1.0 / 5000.0;

/* Of `Tolerance` times the span between two reports. */
static const double SHORTEST_AUTOMATIC = 0.03;
static const double FLOOR_RISE = 0.5; /* of the root of `Tolerance`: no faster than a fading flow lets steps grow */
static const double FLOOR_FALL = 1.1;

/* Of an Automatic step, where that saves one before a stop. */
static const double MOST_STRETCH = 0.2;

static const double MOST_GROWTH = 2.0;
static const double WARY_GROWTH = 1.1;    /* of a step that was cut, while SFI still finds it hard */
static const double MOST_OVERSHOOT = 1.5; /* of `SaturationChange` */

static double shortest_step(const mrcm_step_planner *planner)
{
    return (planner->next_report - planner->last_report) / MOST_STEPS;
}

static double next_equal_step(const mrcm_step_planner *planner, double time)
{
    const int count = planner->options->steps_per_report;
    const double span = planner->next_report - planner->last_report;
    const double next = floor((time - planner->last_report) / span * count + 1e-3);
    for (int index = (int)next; index < count; index++) {
        const double end = planner->last_report + span * index / count;
        if (end > mrcm_just_after(time))
            return end;
    }
    return planner->next_report;
}

/* The first moment after `time` that no step may pass. */
static double next_stop(const mrcm_step_planner *planner, double time)
{
    const bool fixed = planner->options->step_control == MRCM_STEPS_FIXED;
    const double stop = fixed ? next_equal_step(planner, time) : planner->next_report;
    const double change = mrcm_wells_next_change(planner->wells, mrcm_just_after(time));
    return mrcm_just_after(change) < stop ? change : stop;
}

static double within(double length, double limit)
{
    return limit > 0.0 ? fmin(length, limit) : length;
}

mrcm_status mrcm_plan_step(const mrcm_step_planner *planner, double cfl_step, mrcm_step *step, mrcm_error *error)
{
    const mrcm_options *options = planner->options;
    double longest = options->step_control == MRCM_STEPS_CFL ? options->cfl_multiple * cfl_step : INFINITY;
    if (!(longest >= shortest_step(planner)))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "CFLMultiple %g gives a step of %.3g, and more than a million steps to a report; raise it, or "
                         "set StepControl to Adaptive",
                         options->cfl_multiple, longest);
    const double stop = next_stop(planner, step->start), left = stop - step->start;
    step->asked = within(fmin(longest, left), planner->limits.accurate);

    /* Equal steps over what is left, so that the last one is no sliver. */
    const double length = within(step->asked, planner->limits.convergent);
    const bool stretches = options->step_control == MRCM_STEPS_AUTOMATIC && length == step->asked;
    const double count = ceil(left / length * (1.0 - 1e-9) - (stretches ? MOST_STRETCH : 0.0));
    const double end = step->start + left / count;
    step->end = count > 1.0 && end > step->start ? end : stop;
    return MRCM_OK;
}

/* The length that would have met `SaturationChange`, were the change proportional to it. */
static double accurate_length(const mrcm_step_planner *planner, const mrcm_step *step)
{
    const double length = (step->end - step->start) * planner->options->saturation_change / step->saturation_change;
    return fmax(length, shortest_step(planner));
}

/* A flow that chatters changes as much in the shortest step as in any. So the floor rises while it holds steps up. */
double mrcm_plan_length(mrcm_step_planner *planner, double length)
{
    const double span = planner->next_report - planner->last_report;
    const double lowest = fmax(SHORTEST_AUTOMATIC * planner->options->tolerance * span, shortest_step(planner));
    const double least = fmax(planner->least_length, lowest);
    const bool holds_up = length < least && planner->limits.convergent == 0.0;
    const double rise = 1.0 + FLOOR_RISE * sqrt(planner->options->tolerance);
    planner->least_length = holds_up ? rise * least : least / FLOOR_FALL;
    return planner->limits.accurate = fmax(length, least);
}

bool mrcm_plan_rejects(mrcm_step_planner *planner, const mrcm_step *step)
{
    if (planner->options->step_control != MRCM_STEPS_ADAPTIVE)
        return false;
    const double length = accurate_length(planner, step);
    if (step->end - step->start <= MOST_OVERSHOOT * length)
        return false;
    planner->limits.accurate = length;
    return true;
}

mrcm_status mrcm_plan_cut(mrcm_step_planner *planner, const mrcm_step *step, mrcm_error *error)
{
    const double length = step->end - step->start;
    if (length / 2.0 < fmax(DEEPEST_CUT * step->asked, shortest_step(planner)))
        return mrcm_fail(error, MRCM_NOT_CONVERGED, "the step did not converge, even when cut from %.3g to %.3g: %s",
                         step->asked, length, step->failure);
    planner->limits.convergent = length / 2.0;
    return MRCM_OK;
}

void mrcm_plan_accept(mrcm_step_planner *planner, const mrcm_step *step, const mrcm_work *work)
{
    mrcm_step_limits *limits = &planner->limits;
    const double length = step->end - step->start;
    if (planner->options->step_control == MRCM_STEPS_ADAPTIVE) /* a step that a stop shortened does not hold it back */
        limits->accurate = fmin(accurate_length(planner, step), fmax(MOST_GROWTH * length, limits->accurate));
    if (work->cuts == 0)
        limits->convergent *= work->outer_iterations <= EASY_OUTER_ITERATIONS ? MOST_GROWTH : WARY_GROWTH;
    if (limits->convergent > planner->next_report - planner->last_report)
        limits->convergent = 0.0;
}
