/* Handing out a rock that one rank holds whole. */
#include "model/grid/layout.h"
#include "model/rock/rock.h"

#include <string.h>

/* `values` cover the whole grid on rank 0, and are NULL elsewhere. */
static mrcm_status hand_out(mrcm_rock *part, const double *values, int components, double **result, mrcm_error *error)
{
    const int *cells = part->grid.whole;
    const mrcm_box whole = {.size = {values ? cells[0] : 0, cells[1], cells[2]}}, held = mrcm_grid_held(&part->grid);
    MRCM_NEW(&part->arena, *result, (size_t)components * part->grid.cell_count, error);
    return mrcm_ranks_move(part->grid.ranks, &whole, values, &held, *result, components, error);
}

static mrcm_status hand_out_active(mrcm_rock *part, mrcm_rock *whole, mrcm_error *error)
{
    double *flags = NULL, *own_flags;
    if (whole) {
        MRCM_NEW(&whole->arena, flags, whole->grid.cell_count, error);
        for (int cell = 0; cell < whole->grid.cell_count; cell++)
            flags[cell] = whole->active[cell];
    }
    MRCM_TRY(hand_out(part, flags, 1, &own_flags, error));
    MRCM_NEW(&part->arena, part->active, part->grid.cell_count, error);
    for (int cell = 0; cell < part->grid.cell_count; cell++)
        part->active[cell] = own_flags[cell] != 0.0;
    mrcm_release(&part->arena, own_flags);
    return MRCM_OK;
}

/* `outline` is a copy of rank 0's struct: but for the connections, its pointers tell only which arrays there are. */
static mrcm_status fill_part(mrcm_layout *layout, const mrcm_rock *outline, mrcm_rock *whole, mrcm_rock **result,
                             mrcm_error *error)
{
    MRCM_TRY(mrcm_rock_create_part(layout, result, error));
    mrcm_rock *part = *result;
    part->components = outline->components;
    part->stated_units = outline->stated_units;
    part->origin_from_file = outline->origin_from_file;
    if (whole && whole->account &&
        !(part->account = mrcm_copy_text(&part->arena, whole->account, strlen(whole->account), error)))
        return MRCM_NO_MEMORY;
    if (outline->permeability)
        MRCM_TRY(hand_out(part, whole ? whole->permeability : NULL, part->components, &part->permeability, error));
    if (outline->porosity)
        MRCM_TRY(hand_out(part, whole ? whole->porosity : NULL, 1, &part->porosity, error));
    for (mrcm_geometry array = 0; array < (int)MRCM_GEOMETRY_ARRAYS; array++) {
        int components;
        if (mrcm_rock_geometry(outline, array, &components))
            MRCM_TRY(hand_out(part, whole ? whole->geometry[array] : NULL, components, &part->geometry[array], error));
    }
    for (mrcm_rock_array which = 0; which < MRCM_ROCK_ARRAYS; which++)
        if (outline->arrays[which])
            MRCM_TRY(hand_out(part, whole ? whole->arrays[which] : NULL, 1, &part->arrays[which], error));
    MRCM_TRY(mrcm_rock_set_connections(part, outline->connections, outline->connection_count, error));
    return outline->active ? hand_out_active(part, whole, error) : MRCM_OK;
}

static mrcm_status plan_layout(mrcm_ranks *ranks, const mrcm_rock *whole, const mrcm_options *options,
                               const mrcm_monitor *monitor, mrcm_rock *outline, mrcm_arena *scratch,
                               mrcm_layout **layout, mrcm_error *error)
{
    if (!whole && mrcm_rank(ranks) == 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the first rank has no rock to hand out");
    *outline = whole ? *whole : (mrcm_rock){0};
    MRCM_TRY(mrcm_ranks_share(ranks, whole, outline, sizeof *outline, error));
    const int count = outline->connection_count;
    if (!whole)
        MRCM_NEW(scratch, outline->connections, count, error);
    MRCM_TRY(mrcm_ranks_share(ranks, whole, outline->connections, count * sizeof *outline->connections, error));
    const mrcm_grid *grid = &outline->grid;
    return mrcm_layout_plan(ranks, mrcm_outline_of(grid->cells, grid->spacing, grid->origin), outline->connections,
                            count, options, monitor, layout, error);
}

mrcm_status mrcm_rock_hand_out(mrcm_ranks *ranks, mrcm_rock *whole, const mrcm_options *options,
                               const mrcm_monitor *monitor, mrcm_layout **layout, mrcm_rock **part, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    mrcm_rock outline;
    *layout = NULL;
    *part = whole;
    mrcm_status status = plan_layout(ranks, whole, options, monitor, &outline, &scratch, layout, error);
    mrcm_ranks *group = status == MRCM_OK ? (*layout)->grid.ranks : NULL;
    if (group) {
        status = mrcm_ranks_agree(group, fill_part(*layout, &outline, whole, part, error), error);
        mrcm_rock_destroy(whole);
    }
    mrcm_arena_release(&scratch);
    status = mrcm_ranks_agree(ranks, status, error);
    if (status != MRCM_OK) {
        mrcm_rock_destroy(*part);
        mrcm_layout_destroy(*layout);
        *part = NULL;
        *layout = NULL;
    }
    return status;
}
