#include "model/rock/parts.h"

#include "model/grid/layout.h"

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

/* `outline` is a copy of rank 0's struct: its pointers tell only which arrays there are. */
static mrcm_status fill_part(mrcm_layout *layout, const mrcm_rock *outline, mrcm_rock *whole, mrcm_rock **result,
                             mrcm_error *error)
{
    MRCM_TRY(mrcm_rock_create_part(layout, result, error));
    mrcm_rock *part = *result;
    part->components = outline->components;
    part->stated_units = outline->stated_units;
    part->origin_from_file = outline->origin_from_file;
    if (outline->permeability)
        MRCM_TRY(hand_out(part, whole ? whole->permeability : NULL, part->components, &part->permeability, error));
    if (outline->porosity)
        MRCM_TRY(hand_out(part, whole ? whole->porosity : NULL, 1, &part->porosity, error));
    return outline->active ? hand_out_active(part, whole, error) : MRCM_OK;
}

mrcm_status mrcm_hand_out_rock(mrcm_ranks *ranks, mrcm_rock *whole, const mrcm_options *options,
                               const mrcm_monitor *monitor, mrcm_layout **layout, mrcm_rock **part, mrcm_error *error)
{
    mrcm_rock outline = whole ? *whole : (mrcm_rock){0};
    mrcm_status status = mrcm_ranks_share(ranks, whole, &outline, sizeof outline, error);
    if (status == MRCM_OK)
        status = mrcm_layout_plan(ranks, outline.grid.cells, outline.grid.spacing, outline.grid.origin, options,
                                  monitor, layout, error);
    mrcm_ranks *group = status == MRCM_OK ? (*layout)->grid.ranks : NULL;
    if (!group) {
        *part = whole;
        return status;
    }
    status = mrcm_ranks_agree(group, fill_part(*layout, &outline, whole, part, error), error);
    mrcm_rock_destroy(whole);
    return status;
}
