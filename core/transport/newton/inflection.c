#include "transport/newton/inflection.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 4096, MOST_INFLECTIONS = 4, MOST_SWINGS = 4, BISECTIONS = 30 };

/* The slope of w o / (w + o), the rate at which water sinks through an even mixture. */
static double sinking_slope(mrcm_mobility mobility)
{
    const double water = mrcm_share(mobility.water, mobility.oil), oil = 1.0 - water;
    return oil * oil * mobility.water_slope + water * water * mobility.oil_slope;
}

/* A curve has an inflection point wherever its slope turns. */
static void add_inflections(mrcm_inflection *rule, const mrcm_fluid *fluid, double (*slope_of)(mrcm_mobility))
{
    const int limit = rule->border_count + MOST_INFLECTIONS;
    double last = fluid->lowest, last_slope = slope_of(mrcm_fluid_mobility(fluid, last)), last_rise = 0.0;
    for (int sample = 1; sample < SAMPLES && rule->border_count < limit; sample++) {
        const double saturation = mrcm_fluid_sample(fluid, sample, SAMPLES);
        const double slope = slope_of(mrcm_fluid_mobility(fluid, saturation)), rise = slope - last_slope;
        if (fabs(rise) <= 1e-10 * fabs(slope))
            continue;
        if (rise * last_rise < 0.0)
            rule->borders[rule->border_count++] = last;
        last = saturation;
        last_slope = slope;
        last_rise = rise;
    }
}

static int by_value(const void *first, const void *second)
{
    const double one = *(const double *)first, other = *(const double *)second;
    return (one > other) - (one < other);
}

mrcm_status mrcm_inflection_init(mrcm_inflection *rule, const mrcm_system *system, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_fluid *fluid = &system->equations->fluid;
    *rule = (mrcm_inflection){0};
    MRCM_NEW(arena, rule->swings, system->room, error);
    MRCM_NEW(arena, rule->borders, 2 + 2 * MOST_INFLECTIONS + fluid->table.rows, error);
    rule->borders[rule->border_count++] = fluid->lowest;
    rule->borders[rule->border_count++] = fluid->highest;
    for (int row = 0; row < fluid->table.rows; row++)
        rule->borders[rule->border_count++] = fluid->table.saturation[row];
    if (fluid->kind != MRCM_FLUID_TABLE) { /* a table's slopes turn only at its rows */
        add_inflections(rule, fluid, mrcm_fraction_slope);
        if (system->equations->problem->buoyancy.acts)
            add_inflections(rule, fluid, sinking_slope);
    }
    qsort(rule->borders, rule->border_count, sizeof *rule->borders, by_value);
    return MRCM_OK;
}

void mrcm_inflection_restart(mrcm_inflection *rule, const mrcm_system *system)
{
    memset(rule->swings, 0, system->size);
}

static bool has_shared_border(const mrcm_inflection *rule, mrcm_range span)
{
    int first = 0;
    for (int last = rule->border_count; first < last;) {
        const int middle = (first + last) / 2;
        if (rule->borders[middle] > span.least)
            last = middle;
        else
            first = middle + 1;
    }
    return first < rule->border_count && rule->borders[first] < span.most;
}

/* At a face's unit-flux point, one phase carries all of the outflow and the other turns round. */
static bool turns_between(mrcm_mobility least, mrcm_mobility most, double sinks, double outflow)
{
    return sinks > 0.0 ? sinks * least.water < outflow && outflow < sinks * most.water
                       : -sinks * most.oil < outflow && outflow < -sinks * least.oil;
}

static bool has_unit_flux_point(const mrcm_equations *equations, int row, mrcm_range span)
{
    const mrcm_buoyancy *buoyancy = &equations->problem->buoyancy;
    if (!buoyancy->acts)
        return false;
    const mrcm_mobility least = mrcm_fluid_mobility(&equations->fluid, span.least);
    const mrcm_mobility most = mrcm_fluid_mobility(&equations->fluid, span.most);
    for (int side = 0; side < equations->sinking_sides; side++)
        if (turns_between(least, most, equations->sinks[side][row],
                          mrcm_outflow_through(equations, row, buoyancy->flux_side[side])))
            return true;
    MRCM_FOR_ROW_ARCS (arc, equations, row, row + 1)
        if (turns_between(least, most, arc->sinks, arc->outflow))
            return true;
    return false;
}

static bool crosses_border(const mrcm_inflection *rule, const mrcm_equations *equations, int row, double from,
                           double to)
{
    const mrcm_range span = from < to ? (mrcm_range){from, to} : (mrcm_range){to, from};
    return has_shared_border(rule, span) || has_unit_flux_point(equations, row, span);
}

static double just_past_border(const mrcm_inflection *rule, const mrcm_equations *equations, int row, double from,
                               double to)
{
    double inside = from;
    for (int bisection = 0; bisection < BISECTIONS; bisection++) {
        const double middle = 0.5 * (inside + to);
        if (crosses_border(rule, equations, row, from, middle))
            to = middle;
        else
            inside = middle;
    }
    return to;
}

/* Halving alone can swing to and fro for ever. A cell that does so stops at each border instead, and short of the end
 * points, where the curves are flat. */
void mrcm_inflection_update(mrcm_inflection *rule, mrcm_system *system)
{
    for (int row = 0; row < system->size; row++) {
        const double from = system->point[row], to = mrcm_system_target(system, row);
        const bool swings = abs(rule->swings[row]) >= MOST_SWINGS;
        const bool is_clipped = to != from && to != from + system->newton_step[row];
        if (from == to || !crosses_border(rule, system->equations, row, from, to)) {
            system->point[row] = swings && is_clipped ? 0.5 * (from + to) : to;
            if (is_clipped && !swings)
                rule->swings[row] += rule->swings[row] < 0 ? -1 : 1;
        } else if (!swings) {
            const int direction = to > from ? 1 : -1;
            if (direction * rule->swings[row] <= 0)
                rule->swings[row] = (signed char)(direction - rule->swings[row]);
            system->point[row] = 0.5 * (from + to);
        } else {
            system->point[row] = just_past_border(rule, system->equations, row, from, to);
        }
    }
}
