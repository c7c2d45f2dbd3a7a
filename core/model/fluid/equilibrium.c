#include "model/fluid/equilibrium.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"
#include "model/fluid/regions.h"
#include "model/fluid/scaling.h"

#include <math.h>

enum { COLUMN_STEPS = 1024 };

/* A saturation this near an end of its range counts as being there. */
static const double AT_END = 1e-6;

/* One phase's pressure and its gradient, at equal steps from the top of the grid to its bottom. */
typedef struct column {
    double pressure[COLUMN_STEPS + 1], gradient[COLUMN_STEPS + 1];
} column;

typedef struct equilibrium {
    mrcm_model *model;
    mrcm_arena *arena;
    double *depth, *thickness; /* for each cell */
    double top, step;
    const double *wanted;             /* SWATINIT, or NULL */
    const mrcm_table_list *pc_limits; /* PPCWMAX */
    const double *items;              /* of the region at hand */
    column columns[MRCM_PHASES];      /* the same */
} equilibrium;

typedef struct state {
    double saturation, pressure;
} state;

static void place_cell(equilibrium *rest, const mrcm_rock *rock, mrcm_vector down, int cell)
{
    const mrcm_model *model = rest->model;
    const double along[] = {down.x, down.y, down.z};
    if (rock->geometry[MRCM_GEOMETRY_CORNERS]) {
        const double *corners = mrcm_corners_of(rock, cell);
        double rise[3] = {0}; /* of the depth, along each of the cell's axes */
        for (int corner = 0; corner < 8; corner++) {
            const double depth = mrcm_dot(down, mrcm_corner(corners, corner));
            rest->depth[cell] += depth / 8;
            for (int axis = 0; axis < 3; axis++)
                rise[axis] += (corner >> axis & 1 ? depth : -depth) / 4;
        }
        rest->thickness[cell] = rock->geometry[MRCM_GEOMETRY_DEPTH]
                                    ? fabs(rise[2])
                                    : fmax(fmax(fabs(rise[0]), fabs(rise[1])), fabs(rise[2]));
    } else {
        for (int axis = 0; axis < 3; axis++) {
            const double index = mrcm_grid_whole_index(&model->grid, cell, axis) + 0.5;
            rest->depth[cell] += along[axis] * (model->grid.origin[axis] + index * model->grid.spacing[axis]);
            rest->thickness[cell] = fmax(rest->thickness[cell], fabs(along[axis]) * mrcm_model_size(model, axis, cell));
        }
    }
    if (rock->geometry[MRCM_GEOMETRY_DEPTH])
        rest->depth[cell] = rock->geometry[MRCM_GEOMETRY_DEPTH][cell];
}

/* Without depths of its own, a cell's is its coordinate along gravity. */
static mrcm_status place_cells(equilibrium *rest, const mrcm_rock *rock, const double gravity[3], mrcm_error *error)
{
    const mrcm_model *model = rest->model;
    const bool has_depths = rock->geometry[MRCM_GEOMETRY_DEPTH];
    const double length = hypot(hypot(gravity[0], gravity[1]), gravity[2]);
    if (length == 0.0 && !has_depths)
        return mrcm_fail(error, MRCM_BAD_INPUT, "an equilibrium needs Gravity, to tell which way is down");
    const mrcm_vector down = has_depths ? (mrcm_vector){0.0, 0.0, -1.0}
                                        : (mrcm_vector){gravity[0] / length, gravity[1] / length, gravity[2] / length};
    MRCM_NEW(rest->arena, rest->depth, model->grid.cell_count, error);
    MRCM_NEW(rest->arena, rest->thickness, model->grid.cell_count, error);
    double least[2] = {INFINITY, INFINITY}; /* of the depth, and of its negative */
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        if (model->pore_volume[cell] == 0.0)
            continue;
        place_cell(rest, rock, down, cell);
        least[0] = fmin(least[0], rest->depth[cell] - 0.5 * rest->thickness[cell]);
        least[1] = fmin(least[1], -rest->depth[cell] - 0.5 * rest->thickness[cell]);
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_LEAST, least, 2, error));
    rest->top = least[0];
    rest->step = -least[1] > least[0] ? (-least[1] - least[0]) / COLUMN_STEPS : 1.0;
    return MRCM_OK;
}

static double gradient_at(const equilibrium *rest, const mrcm_liquid *liquid, double pressure)
{
    return rest->model->head_gradient * mrcm_liquid_at(liquid, pressure).density;
}

/* The pressure `drop` further down, by the classical Runge-Kutta method. */
static double descend(const equilibrium *rest, const mrcm_liquid *liquid, double pressure, double drop, int steps)
{
    const double step = drop / steps;
    for (int taken = 0; taken < steps; taken++) {
        const double first = gradient_at(rest, liquid, pressure);
        const double second = gradient_at(rest, liquid, pressure + 0.5 * step * first);
        const double third = gradient_at(rest, liquid, pressure + 0.5 * step * second);
        const double fourth = gradient_at(rest, liquid, pressure + step * third);
        pressure += step * (first + 2.0 * (second + third) + fourth) / 6.0;
    }
    return pressure;
}

/* The datum's pressure is that of the phase in whose zone it lies. The other phase's follows at the contact. */
static void fill_columns(equilibrium *rest, const mrcm_liquid liquids[MRCM_PHASES])
{
    const double datum = rest->items[MRCM_EQUIL_DATUM], contact = rest->items[MRCM_EQUIL_CONTACT];
    const double given = rest->items[MRCM_EQUIL_PRESSURE], pc = rest->items[MRCM_EQUIL_CONTACT_PC];
    const int known = datum > contact ? MRCM_WATER : MRCM_OIL;
    const double other =
        descend(rest, &liquids[known], given, contact - datum, COLUMN_STEPS) + (known == MRCM_WATER ? pc : -pc);
    for (int phase = 0; phase < MRCM_PHASES; phase++) {
        const mrcm_liquid *liquid = &liquids[phase];
        double pressure = phase == known ? descend(rest, liquid, given, rest->top - datum, COLUMN_STEPS)
                                         : descend(rest, liquid, other, rest->top - contact, COLUMN_STEPS);
        for (int node = 0; node <= COLUMN_STEPS; node++) {
            rest->columns[phase].pressure[node] = pressure;
            rest->columns[phase].gradient[node] = gradient_at(rest, liquid, pressure);
            pressure = descend(rest, liquid, pressure, rest->step, 1);
        }
    }
}

static double pressure_at(const equilibrium *rest, int phase, double depth)
{
    const int node = (int)mrcm_clamp((depth - rest->top) / rest->step, 0, COLUMN_STEPS - 1);
    const double below = depth - rest->top - node * rest->step, *gradient = &rest->columns[phase].gradient[node];
    return rest->columns[phase].pressure[node] +
           below * (gradient[0] + 0.5 * (gradient[1] - gradient[0]) * below / rest->step);
}

static double pc_at(const mrcm_cell_curves *curves, int cell, double saturation)
{
    return mrcm_curves_at(curves, cell, saturation).pc;
}

static double saturation_with(const mrcm_cell_curves *curves, int cell, double pc)
{
    const double connate = mrcm_curves_connate(curves, cell), flooded = mrcm_curves_flooded(curves, cell);
    if (pc >= pc_at(curves, cell, connate))
        return connate;
    if (pc <= pc_at(curves, cell, flooded))
        return flooded;
    const double tabled = mrcm_type_saturation_at(&curves->types[curves->type[cell]],
                                                  curves->pc_factor ? pc / curves->pc_factor[cell] : pc);
    const mrcm_stretch stretch = curves->scaling ? curves->scaling[cell].pc : (mrcm_stretch){.rate = 1.0};
    return mrcm_clamp(stretch.from + (tabled - stretch.to) / stretch.rate, connate, flooded);
}

/* Rescales the cell's capillary pressure to be `pc` at the saturation that is wanted, where that can be done. */
static double impose_saturation(const equilibrium *rest, int cell, double pc)
{
    mrcm_cell_curves *curves = &rest->model->curves;
    const double connate = mrcm_curves_connate(curves, cell), wanted = fmax(rest->wanted[cell], connate);
    const double unscaled = pc_at(curves, cell, wanted);
    if (pc <= 0.0)
        return mrcm_curves_flooded(curves, cell);
    const double pascals = rest->model->units.pascals; /* 1 in consistent units, where a pressure may have any size */
    if (unscaled <= (pascals > 1.0 ? 1.0 / pascals : 0.0))
        return wanted;
    curves->pc_factor[cell] *= pc / unscaled;
    const int type = curves->type[cell];
    const double *limit = type < rest->pc_limits->count ? rest->pc_limits->table[type].values : NULL;
    if (!limit || pc_at(curves, cell, connate) <= limit[0])
        return wanted;
    curves->pc_factor[cell] *= limit[0] / pc_at(curves, cell, connate);
    return limit[1] != 0.0 ? saturation_with(curves, cell, pc) : wanted;
}

/* Where oil cannot move, its pressure is only the water's plus the capillary pressure. */
static state state_at(const equilibrium *rest, int cell, double depth)
{
    const mrcm_cell_curves *curves = &rest->model->curves;
    const double connate = mrcm_curves_connate(curves, cell), flooded = mrcm_curves_flooded(curves, cell);
    const double oil = pressure_at(rest, MRCM_OIL, depth), water = pressure_at(rest, MRCM_WATER, depth);
    const double entry = pc_at(curves, cell, flooded);
    double saturation = depth < rest->items[MRCM_EQUIL_CONTACT] ? connate : flooded;
    if (pc_at(curves, cell, connate) != entry)
        saturation =
            rest->wanted ? impose_saturation(rest, cell, oil - water) : saturation_with(curves, cell, oil - water);
    return (state){saturation, saturation > flooded - AT_END ? water + pc_at(curves, cell, flooded) : oil};
}

/* At the cell's centre, or as the mean of equal slices from the top down. */
static void equilibrate_cell(const equilibrium *rest, int cell)
{
    const int slices = (int)fmax(2.0 * fabs(rest->items[MRCM_EQUIL_ACCURACY]), 1.0);
    state first = {0}, change = {0}; /* summed from the first slice's, so that an end point stays exact */
    for (int slice = 0; slice < slices; slice++) {
        const double depth = rest->depth[cell] + rest->thickness[cell] * ((slice + 0.5) / slices - 0.5);
        const state here = state_at(rest, cell, depth);
        first = slice == 0 ? here : first;
        change.saturation += here.saturation - first.saturation;
        change.pressure += here.pressure - first.pressure;
    }
    rest->model->initial_saturations[cell] = first.saturation + change.saturation / slices;
    rest->model->initial_pressure[cell] = first.pressure + change.pressure / slices;
}

/* A region's columns are of the fluids in its first cell. `fluids` gets -1 for a region with no cell. */
static mrcm_status find_fluids(const equilibrium *rest, const unsigned short *region, int count, int *fluids,
                               mrcm_error *error)
{
    const mrcm_model *model = rest->model;
    double *first; /* the cell's number and its fluid region, as the digits of one number */
    MRCM_NEW(rest->arena, first, count, error);
    for (int number = 0; number < count; number++)
        first[number] = INFINITY;
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0 && isinf(first[region[cell]]))
            first[region[cell]] =
                (double)mrcm_grid_whole_cell(&model->grid, cell) * MRCM_MAX_TABLES + model->pvt.fluid_region[cell];
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_LEAST, first, count, error));
    for (int number = 0; number < count; number++)
        fluids[number] = isinf(first[number]) ? -1 : (int)fmod(first[number], MRCM_MAX_TABLES);
    return MRCM_OK;
}

static mrcm_status equilibrate(equilibrium *rest, const mrcm_rock *rock, const mrcm_options *options,
                               const mrcm_table_list *records, mrcm_error *error)
{
    mrcm_model *model = rest->model;
    unsigned short *region;
    int *fluids;
    MRCM_TRY(mrcm_take_regions(rock, MRCM_ARRAY_EQUILIBRIUM_REGION, records->count, "EQUIL's records", rest->arena,
                               &region, error));
    MRCM_TRY(place_cells(rest, rock, options->gravity, error));
    MRCM_NEW(rest->arena, fluids, records->count, error);
    MRCM_TRY(find_fluids(rest, region, records->count, fluids, error));
    if (rest->wanted)
        MRCM_TRY(mrcm_need_pc_factors(model, error));
    for (int number = 0; number < records->count; number++) {
        if (fluids[number] < 0)
            continue;
        rest->items = records->table[number].values;
        fill_columns(rest, model->pvt.liquids[fluids[number]]);
        for (int cell = 0; cell < model->grid.cell_count; cell++) {
            if (region[cell] != number || model->pore_volume[cell] == 0.0)
                continue;
            equilibrate_cell(rest, cell);
            if (!isfinite(model->initial_pressure[cell] + model->initial_saturations[cell]))
                return mrcm_fail(error, MRCM_BAD_INPUT,
                                 MRCM_CELL_FORMAT
                                 ": the pressure of the equilibrium overflows: check the depths of the "
                                 "datum and the contact, the densities and Gravity",
                                 MRCM_CELL(&model->grid, cell));
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_equilibrate(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                             const mrcm_fluid_tables *tables, const mrcm_table_list *records, mrcm_error *error)
{
    equilibrium *rest;
    mrcm_arena scratch = {0};
    MRCM_NEW(&scratch, rest, 1, error);
    rest->model = model;
    rest->arena = &scratch;
    rest->wanted = rock->arrays[MRCM_ARRAY_SWATINIT];
    rest->pc_limits = &tables->of[MRCM_TABLE_PPCWMAX];
    const mrcm_status status = equilibrate(rest, rock, options, records, error);
    mrcm_arena_release(&scratch);
    return status;
}
