#include "simulation/warnings.h"

#include "base/text.h"
#include "model/wells/intent.h"

#include <math.h>
#include <string.h>

/* No flood is planned for so many pore volumes, but many for so many days. */
static const double MOST_PVI = 30.0;

struct mrcm_well_watch {
    double conductance;    /* of all its cells, at the best mobility */
    int producing_line;    /* of the control under which it was last seen to produce; zero if none */
    double producing_time; /* when that was */
    enum { AS_MEANT, INJECTS, TURNS, GIVEN } state;
    double time, pressure; /* at which it was first seen to inject */
};

mrcm_status mrcm_warnings_init(mrcm_warnings *warnings, const mrcm_model *model, const mrcm_options *run,
                               mrcm_arena *arena, mrcm_error *error)
{
    *warnings = (mrcm_warnings){.model = model, .run = run};
    MRCM_NEW(arena, warnings->wells, model->wells->count, error);
    const double mobility = fmax(model->fluid.water_scale, model->fluid.oil_scale);
    for (const mrcm_contact *contact = model->contacts; contact < model->contacts + model->contact_count; contact++)
        if (contact->owner >= MRCM_SIDES)
            warnings->wells[contact->owner - MRCM_SIDES].conductance += contact->share * mobility;
    return MRCM_OK;
}

/* A well with nowhere to send its fluid is left with a trace of the field's rate, or of what its pressure could drive.
 */
static double rounding_in_rate(const mrcm_model *model, double conductance, double pressure, double throughput)
{
    const double density = fmax(model->fluid.water_density, model->fluid.oil_density);
    double scale = fabs(pressure);
    for (int axis = 0; axis < 3; axis++)
        scale += density * fabs(model->gravity[axis]) * model->grid.whole[axis] * model->grid.spacing[axis];
    return fmax(1e-8 * throughput, 1e-12 * conductance * scale);
}

void mrcm_warnings_check_well(mrcm_warnings *warnings, int well, double time, double intake, double throughput)
{
    const mrcm_model *model = warnings->model;
    mrcm_well_watch *watch = &warnings->wells[well];
    const mrcm_control control = mrcm_wells_control(model->wells, well, time);
    if (watch->state != AS_MEANT || !control.by_pressure || control.kind ||
        fabs(intake) <= rounding_in_rate(model, watch->conductance, control.value, throughput))
        return;
    if (intake < 0.0) {
        watch->producing_line = control.line;
        watch->producing_time = time;
        return;
    }
    if (watch->producing_line == control.line && watch->producing_time < time)
        watch->state = TURNS;
    else if (!mrcm_well_seems_injector(model, well, time))
        watch->state = INJECTS;
    watch->time = time;
    watch->pressure = control.value;
}

mrcm_status mrcm_warnings_check_sides(mrcm_warnings *warnings, const double *saturation, const mrcm_fluxes *fluxes,
                                      mrcm_error *error)
{
    return mrcm_find_side_faults(warnings->model, saturation, fluxes, &warnings->side_faults, error);
}

/* What the text of `Wells` shows by itself. */
static void warn_of_text(const mrcm_wells *wells, const mrcm_options *run, const mrcm_monitor *monitor)
{
    for (int number = 0; number < wells->count; number++) {
        const mrcm_well *well = &wells->well[number];
        if (strchr("+-@", *well->name))
            mrcm_warn(monitor,
                      "Wells, line %d, well %s: a spreadsheet takes a name that starts with %c for a formula, when it "
                      "opens a saved CSV file. Start the name with a letter or a digit",
                      well->line, well->name, *well->name);
        if (well->other_table_line > 0)
            mrcm_warn(monitor,
                      "Wells, line %d, well %s: a connection's table of relative permeabilities is not its cell's. "
                      "That is not modelled, and the cell's is used",
                      well->other_table_line, well->name);
    }
    if (!run || run->time_unit != MRCM_TIME_PVI)
        return;
    const double horizon = fmax(nextafter(MOST_PVI, 0.0), run->end_time);
    for (int well = 0; well < wells->count; well++) {
        const int reached = mrcm_well_controls_begun(&wells->well[well], horizon);
        if (reached < wells->well[well].control_count) {
            const mrcm_control *control = &wells->well[well].controls[reached];
            mrcm_warn(monitor,
                      "Wells, line %d, well %s: from=%g is never reached, since it counts pore volumes injected. If "
                      "it is a time, set TimeUnit to Time",
                      control->line, wells->well[control->well].name, control->from);
            return;
        }
    }
}

/* Adds `ending` to the name of each side among the bits of `sides`, and joins them with "and". */
static void list_sides(const mrcm_model *model, unsigned sides, const char *ending, char *list, size_t size)
{
    size_t length = 0;
    for (int side = 0; side < MRCM_SIDES; side++)
        if (sides >> side & 1)
            length += mrcm_format(list + length, size - length, "%s%s%s", length ? " and " : "",
                                  mrcm_model_owner_name(model, side), ending);
}

static void warn_of_sides(const mrcm_model *model, unsigned faults, const mrcm_monitor *monitor)
{
    const unsigned left_open = faults % MRCM_SIDE_UNBALANCED, unbalanced = faults / MRCM_SIDE_UNBALANCED;
    char names[MRCM_SIDES * sizeof " and XMin"], properties[MRCM_SIDES * sizeof " and XMinCondition"];
    if (left_open) {
        list_sides(model, left_open, "", names, sizeof names);
        list_sides(model, left_open, "Condition", properties, sizeof properties);
        mrcm_warn(monitor,
                  "much of the flow passes through %s, open by default, and not through the wells. For a case that "
                  "only wells drive, set %s to NoFlow",
                  names, properties);
    }
    if (unbalanced) {
        list_sides(model, unbalanced, "", names, sizeof names);
        list_sides(model, unbalanced, "Condition", properties, sizeof properties);
        mrcm_warn(monitor,
                  "gravity drives fluid in and out through %s, beside any other flow, since a uniform Pressure does "
                  "not bear the fluid's weight. For a pressure that grows with depth, set %s to Hydrostatic",
                  names, properties);
    }
}

void mrcm_warnings_give(mrcm_warnings *warnings, const mrcm_monitor *monitor)
{
    const mrcm_wells *wells = warnings->model->wells;
    if (!warnings->has_begun)
        warn_of_text(wells, warnings->run, monitor);
    warnings->has_begun = true;
    warn_of_sides(warnings->model, warnings->side_faults & ~warnings->given_side_faults, monitor);
    warnings->given_side_faults = warnings->side_faults;
    for (int well = 0; well < wells->count; well++) {
        mrcm_well_watch *watch = &warnings->wells[well];
        if (watch->state != INJECTS && watch->state != TURNS)
            continue;
        mrcm_warn(monitor,
                  "well %s %s at time %g, since its bhp, %g, is above the pressure in the rock. If it is meant to "
                  "produce, lower its bhp or shut it; if not, add kind=injector",
                  wells->well[well].name, watch->state == TURNS ? "stops producing and injects" : "injects",
                  watch->time, watch->pressure);
        watch->state = GIVEN;
    }
}
