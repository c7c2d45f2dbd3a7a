#include "model/aquifers/aquifers.h"

#include "model/aquifers/parser.h"

#include <math.h>

/* The making of one aquifer's links, whose shares are areas until all are known. */
typedef struct linking {
    mrcm_model *model;
    int first_link;
    int *link_of; /* for each cell: 1 plus its latest link, or zero */
} linking;

static bool has_active_neighbour(const mrcm_model *model, int cell, int side)
{
    const int axis = side / 2, step = side % 2 ? 1 : -1, index = mrcm_grid_index(&model->grid, cell, axis) + step;
    return index >= 0 && index < model->grid.cells[axis] &&
           model->pore_volume[cell + step * model->grid.stride[axis]] > 0.0;
}

static mrcm_status link_cell(linking *work, const mrcm_aquifer_patch *patch, int cell, mrcm_error *error)
{
    mrcm_model *model = work->model;
    mrcm_aquifers *all = model->aquifers;
    if (model->pore_volume[cell] == 0.0 ||
        (!patch->takes_inner_faces && has_active_neighbour(model, cell, patch->side)))
        return MRCM_OK;
    if (work->link_of[cell] <= work->first_link) {
        const double area = isnan(patch->area) ? mrcm_model_area(model, patch->side / 2, cell) : 0.0;
        MRCM_APPEND(&model->arena, all->links, all->link_count,
                    ((mrcm_aquifer_link){.aquifer = patch->aquifer, .cell = cell, .share = area}), error);
        work->link_of[cell] = all->link_count;
    }
    mrcm_aquifer_link *link = &all->links[work->link_of[cell] - 1];
    link->share = (link->share + (isnan(patch->area) ? 0.0 : patch->area)) * patch->multiplier;
    return MRCM_OK;
}

static mrcm_status link_patch(linking *work, const mrcm_aquifer_patch *patch, mrcm_error *error)
{
    const int *start = patch->cells.start;
    MRCM_FOR_BOX (at, patch->cells.size) {
        const int cell =
            mrcm_grid_own_cell(&work->model->grid, (int[]){start[0] + at[0], start[1] + at[1], start[2] + at[2]});
        if (cell >= 0)
            MRCM_TRY(link_cell(work, patch, cell, error));
    }
    return MRCM_OK;
}

/* Collective. Turns the areas of its links, which are the last, into shares, and measures their drops. */
static mrcm_status weigh_links(const linking *work, mrcm_aquifer *aquifer, mrcm_error *error)
{
    const mrcm_model *model = work->model;
    const mrcm_aquifers *all = model->aquifers;
    double sums[2] = {0}; /* of the areas, and of those times the potentials */
    for (int index = work->first_link; index < all->link_count; index++) {
        sums[0] += all->links[index].share;
        sums[1] += model->potential ? all->links[index].share * model->potential[all->links[index].cell] : 0.0;
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, sums, 2, error));
    if (!isfinite(sums[0] + sums[1]))
        return mrcm_fail(error, MRCM_BAD_INPUT, "aquifer %s: its multipliers make its area overflow", aquifer->name);
    aquifer->is_connected = sums[0] > 0.0;
    if (!aquifer->is_connected)
        return MRCM_OK;
    const double mean = sums[1] / sums[0];
    const double datum = isnan(aquifer->depth) ? mean : mrcm_model_potential_at(model, aquifer->depth);
    aquifer->mean_drop = mean - datum;
    for (int index = work->first_link; index < all->link_count; index++) {
        all->links[index].share /= sums[0];
        all->links[index].drop = model->potential ? model->potential[all->links[index].cell] - datum : 0.0;
    }
    return MRCM_OK;
}

/* A single table holds in every region. */
static mrcm_status settle_region(mrcm_aquifer *aquifer, int count, mrcm_error *error)
{
    aquifer->region = count > 1 ? aquifer->region : 0;
    if (aquifer->region >= count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "aquifer %s: its region is %d, but the fluids' tables cover only %d",
                         aquifer->name, aquifer->region + 1, count);
    return MRCM_OK;
}

static mrcm_status attach(mrcm_model *model, const char *text, mrcm_error *error)
{
    mrcm_aquifer_text said;
    MRCM_TRY(mrcm_parse_aquifers(text, model->grid.whole, &model->units, &model->arena, &said, error));
    if (said.count == 0)
        return MRCM_OK;
    if (!model->initial_pressure)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "they need a pressure to start from: set InitialPressure, or give EQUIL in Tables");
    model->is_black_oil = true;
    MRCM_NEW(&model->arena, model->aquifers, 1, error);
    *model->aquifers = (mrcm_aquifers){.count = said.count, .aquifer = said.aquifers};
    linking work = {.model = model};
    MRCM_NEW(&model->arena, work.link_of, model->grid.cell_count, error);
    for (int index = 0; index < said.count; index++) {
        MRCM_TRY(settle_region(&said.aquifers[index], model->pvt.fluid_count, error));
        work.first_link = model->aquifers->link_count;
        for (int patch = 0; patch < said.patch_count; patch++)
            if (said.patches[patch].aquifer == index)
                MRCM_TRY(link_patch(&work, &said.patches[patch], error));
        MRCM_TRY(weigh_links(&work, &said.aquifers[index], error));
    }
    mrcm_release(&model->arena, work.link_of);
    return MRCM_OK;
}

mrcm_status mrcm_attach_aquifers(mrcm_model *model, const char *text, mrcm_error *error)
{
    const mrcm_status status = attach(model, text, error);
    if (status == MRCM_BAD_INPUT)
        mrcm_add_context(error, "Aquifers");
    return status;
}

void mrcm_warn_of_idle_aquifers(const mrcm_model *model, const mrcm_monitor *monitor)
{
    for (int index = 0; model->aquifers && index < model->aquifers->count; index++)
        if (!model->aquifers->aquifer[index].is_connected)
            mrcm_warn(
                monitor,
                "Aquifers: %s feeds no cell. It needs a connect line with outer faces of active cells, or inner=yes",
                model->aquifers->aquifer[index].name);
}
