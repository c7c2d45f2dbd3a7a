#include "model/wells/completions.h"

#include "model/corners/hexahedron.h"
#include "model/wells/paths.h"
#include "model/wells/peaceman.h"
#include "model/wells/route.h"

#include <limits.h>
#include <math.h>

/* A well's cell, as its schedule is gone through. */
typedef struct connection {
    bool exists, is_open;
    double index; /* zero on other ranks */
} connection;

typedef struct rig {
    mrcm_model *model;
    const mrcm_rock *rock;
    mrcm_vector down;
    mrcm_arena scratch;
} rig;

static double depth_of(const rig *site, int cell)
{
    if (site->rock->geometry[MRCM_GEOMETRY_DEPTH])
        return site->rock->geometry[MRCM_GEOMETRY_DEPTH][cell];
    double corners[24];
    mrcm_get_cell_corners(site->rock, cell, corners);
    return mrcm_dot(site->down, mrcm_hexahedron_of(corners).centre);
}

/* NaN in inactive cells. */
static mrcm_status find_depths(rig *site, mrcm_well *well, mrcm_error *error)
{
    const mrcm_model *model = site->model;
    double *depth;
    MRCM_NEW(&site->scratch, depth, well->cell_count, error);
    for (int index = 0; index < well->cell_count; index++) {
        const int cell = mrcm_grid_own_cell(&model->grid, well->cells[index].at);
        depth[index] = cell < 0 ? 0.0 : model->pore_volume[cell] > 0.0 ? depth_of(site, cell) : NAN;
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, depth, well->cell_count, error));
    for (int index = 0; index < well->cell_count; index++)
        well->cells[index].depth = depth[index];
    return MRCM_OK;
}

static mrcm_status add_change(mrcm_wells *wells, mrcm_well *well, int cell, const connection *state, double from,
                              bool revives, mrcm_error *error)
{
    const mrcm_cell_change change = {from, state->is_open ? state->index : 0.0, cell, revives};
    MRCM_APPEND(&wells->arena, well->changes, well->change_count, change, error);
    return MRCM_OK;
}

/* Opens the cells of its column or path. */
static mrcm_status start_well(mrcm_model *model, mrcm_well *well, connection *states, mrcm_error *error)
{
    for (int index = 0; index < well->cell_count; index++) {
        double *span = well->cells[index].span;
        well->cells[index].segment = -1;
        if (well->form == MRCM_WELL_COLUMN && mrcm_box_place(&well->column, well->cells[index].at) >= 0)
            span[2] = 1.0;
        if (span[0] + span[1] + span[2] == 0.0)
            continue;
        states[index] = (connection){.exists = true, .is_open = true};
        const int cell = mrcm_grid_own_cell(&model->grid, well->cells[index].at);
        if (cell >= 0 && mrcm_well_index(model, well, cell, span, &states[index].index, error) != MRCM_OK)
            return mrcm_blame_well(model->wells, well->line, well->name, error);
        MRCM_TRY(add_change(model->wells, well, index, &states[index], -INFINITY, false, error));
    }
    return MRCM_OK;
}

static mrcm_status do_job(mrcm_model *model, mrcm_well *well, const mrcm_well_job *job, connection *states,
                          mrcm_error *error)
{
    for (int index = 0; index < well->cell_count; index++) {
        connection *state = &states[index];
        if (mrcm_box_place(&job->cells, well->cells[index].at) < 0)
            continue;
        if (job->kind == MRCM_JOB_ATTACH)
            well->cells[index].segment = job->segment;
        if (job->kind == MRCM_JOB_ATTACH || !(state->exists || job->kind == MRCM_JOB_CONNECT))
            continue;
        if (job->kind == MRCM_JOB_CONNECT) {
            *state = (connection){.exists = true, .is_open = !job->starts_closed};
            const int cell = mrcm_grid_own_cell(&model->grid, well->cells[index].at);
            if (cell >= 0 && mrcm_connection_index(model, &job->data, cell, &state->index, error) != MRCM_OK)
                return mrcm_blame_well(model->wells, job->line, well->name, error);
            if (cell >= 0 && job->data.table > 0 && job->data.table != 1 + model->curves.type[cell])
                well->other_table_line = job->line;
        } else if (job->kind == MRCM_JOB_SCALE) {
            state->index *= job->multiplier;
        } else {
            state->is_open = job->kind == MRCM_JOB_OPEN;
        }
        if (!isfinite(state->index)) {
            mrcm_set_error(error, MRCM_BAD_INPUT, "a connection's index is too large to compute with");
            return mrcm_blame_well(model->wells, job->line, well->name, error);
        }
        MRCM_TRY(add_change(model->wells, well, index, state, job->from, job->kind != MRCM_JOB_SCALE, error));
    }
    return MRCM_OK;
}

/* Gives every rank what the cells' owners have found. */
static mrcm_status share_indices(rig *site, mrcm_well *well, mrcm_error *error)
{
    double *index;
    MRCM_NEW(&site->scratch, index, well->change_count, error);
    for (int change = 0; change < well->change_count; change++)
        index[change] = well->changes[change].index;
    MRCM_TRY(mrcm_ranks_reduce(site->model->grid.ranks, MRCM_SUM, index, well->change_count, error));
    for (int change = 0; change < well->change_count; change++)
        well->changes[change].index = index[change];
    return mrcm_ranks_reduce_integers(site->model->grid.ranks, MRCM_GREATEST, &well->other_table_line, 1, error);
}

/* Among the cells that it has at first: a column's highest open one, and any other well's nearest to the heel. */
static double default_depth(const mrcm_well *well)
{
    double highest = NAN;
    int first = well->cell_count;
    for (int index = 0; index < well->change_count && well->changes[index].from == well->changes->from; index++) {
        const mrcm_cell_change *change = &well->changes[index];
        highest = change->index > 0.0 ? fmin(highest, well->cells[change->cell].depth) : highest;
        first = change->cell < first ? change->cell : first;
    }
    if (well->form == MRCM_WELL_COLUMN && !isnan(highest))
        return highest;
    return first < well->cell_count ? well->cells[first].depth : 0.0;
}

static mrcm_status drill(rig *site, mrcm_well *well, mrcm_error *error)
{
    mrcm_wells *wells = site->model->wells;
    if (well->form == MRCM_WELL_PATH)
        MRCM_TRY(mrcm_trace_path(site->rock, well, &wells->arena, error));
    const mrcm_status listed = mrcm_list_well_cells(well, &wells->arena, error);
    MRCM_TRY(listed == MRCM_BAD_INPUT ? mrcm_blame_well(wells, well->line, well->name, error) : listed);
    MRCM_TRY(find_depths(site, well, error));
    mrcm_order_well_cells(well);

    connection *states;
    MRCM_NEW(&site->scratch, states, well->cell_count, error);
    MRCM_TRY(start_well(site->model, well, states, error));
    for (int job = 0; job < well->job_count; job++)
        MRCM_TRY(do_job(site->model, well, &well->jobs[job], states, error));
    MRCM_TRY(share_indices(site, well, error));
    well->depth = default_depth(well);
    return MRCM_OK;
}

mrcm_status mrcm_drill_wells(mrcm_model *model, const mrcm_rock *rock, const double gravity[3], mrcm_error *error)
{
    const double length = hypot(hypot(gravity[0], gravity[1]), gravity[2]);
    rig site = {model, rock, {0.0, 0.0, rock->geometry[MRCM_GEOMETRY_CORNERS] ? -1.0 : 1.0}, {0}};
    if (length > 0.0)
        site.down = (mrcm_vector){gravity[0] / length, gravity[1] / length, gravity[2] / length};
    model->wells->gravity = model->units.weight * length;
    mrcm_status status = MRCM_OK;
    for (int well = 0; well < model->wells->count && status == MRCM_OK; well++) {
        status = drill(&site, &model->wells->well[well], error);
        mrcm_arena_release(&site.scratch);
    }
    return status;
}

void mrcm_open_well(mrcm_model *model, int number)
{
    const mrcm_well *well = &model->wells->well[number];
    mrcm_opening *room = model->openings + model->opening_count; /* it has a place for each of the well's cells */
    memset(room, 0, well->cell_count * sizeof *room);
    for (int index = 0; index < well->change_count; index++)
        room[well->changes[index].cell].index = fmax(room[well->changes[index].cell].index, well->changes[index].index);
    for (int index = 0; index < well->cell_count; index++) {
        const int cell = mrcm_grid_own_cell(&model->grid, well->cells[index].at);
        const double greatest = room[index].index;
        well->cells[index].opening = cell >= 0 && greatest > 0.0 ? model->opening_count++ : -1;
        if (well->cells[index].opening >= 0)
            model->openings[well->cells[index].opening] =
                (mrcm_opening){cell, MRCM_SIDES + number, greatest, model->potential ? model->potential[cell] : 0.0};
    }
}

/* Among equally high openings, the one nearest the heel. */
static mrcm_status find_top(mrcm_model *model, int number, mrcm_error *error)
{
    const mrcm_well *well = &model->wells->well[number];
    const int *first = model->first_opening + MRCM_SIDES + number;
    double least[2] = {INFINITY, INFINITY}; /* of the potential, and of its negative */
    for (int opening = first[0]; opening < first[1]; opening++) {
        least[0] = fmin(least[0], model->openings[opening].potential);
        least[1] = fmin(least[1], -model->openings[opening].potential);
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_LEAST, least, 2, error));
    int top = INT_MAX;
    for (int index = well->cell_count - 1; index >= 0; index--)
        if (well->cells[index].opening >= 0 && model->openings[well->cells[index].opening].potential == least[0])
            top = index;
    MRCM_TRY(mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_LEAST, &top, 1, error));
    model->completions[number] = top == INT_MAX
                                     ? (mrcm_completion){-1, 0.0, true}
                                     : (mrcm_completion){well->cells[top].opening, least[0], least[0] == -least[1]};
    return MRCM_OK;
}

mrcm_status mrcm_complete_well(mrcm_model *model, int number, mrcm_error *error)
{
    const mrcm_well *well = &model->wells->well[number];
    const int first = model->first_opening[MRCM_SIDES + number], end = model->first_opening[MRCM_SIDES + number + 1];
    double total = 0.0;
    for (int opening = first; opening < end; opening++)
        total += model->openings[opening].index;
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, &total, 1, error));
    if (total == 0.0 && well->form != MRCM_WELL_DECLARED) {
        mrcm_set_error(error, MRCM_BAD_INPUT, "it lies wholly %s",
                       well->form == MRCM_WELL_PATH ? "outside the grid, or in inactive or sealed cells"
                                                    : "in inactive or sealed cells");
        return mrcm_blame_well(model->wells, well->line, well->name, error);
    }
    for (int opening = first; opening < end && well->radius == 0.0; opening++)
        model->openings[opening].index /= total;
    return find_top(model, number, error);
}
