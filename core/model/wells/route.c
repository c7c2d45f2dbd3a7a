#include "model/wells/route.h"

#include <math.h>

/* Only the first `known` of the well's cells can be among them. */
static mrcm_status add_cells(mrcm_well *well, const mrcm_box *box, int known, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_FOR_BOX (step, box->size) {
        const mrcm_well_cell cell = {.at = {box->start[0] + step[0], box->start[1] + step[1], box->start[2] + step[2]}};
        int index = 0;
        while (index < known && memcmp(well->cells[index].at, cell.at, sizeof cell.at) != 0)
            index++;
        if (index == known)
            MRCM_APPEND(arena, well->cells, well->cell_count, cell, error);
        if (well->job_count > 0 && well->cell_count > MRCM_MAX_WELL_CELLS)
            return mrcm_fail(error, MRCM_BAD_INPUT, "it has more than %d cells", MRCM_MAX_WELL_CELLS);
    }
    return MRCM_OK;
}

mrcm_status mrcm_list_well_cells(mrcm_well *well, mrcm_arena *arena, mrcm_error *error)
{
    if (well->form == MRCM_WELL_COLUMN)
        MRCM_TRY(add_cells(well, &well->column, 0, arena, error));
    for (int index = 0; index < well->job_count; index++)
        if (well->jobs[index].kind == MRCM_JOB_CONNECT)
            MRCM_TRY(add_cells(well, &well->jobs[index].cells, well->cell_count, arena, error));
    return MRCM_OK;
}

/* Between columns, squared. */
static double offset(const mrcm_well_cell *from, const mrcm_well_cell *to)
{
    const double across[2] = {to->at[0] - from->at[0], to->at[1] - from->at[1]};
    return across[0] * across[0] + across[1] * across[1];
}

/* Whether `first` comes before `second`, after `last`. A track goes by columns, and within one by depth. */
static bool comes_sooner(mrcm_bore_order order, const mrcm_well_cell *last, const mrcm_well_cell *first,
                         const mrcm_well_cell *second)
{
    if (order == MRCM_ORDER_TRACK && offset(last, first) != offset(last, second))
        return offset(last, first) < offset(last, second);
    return fabs(first->depth - last->depth) < fabs(second->depth - last->depth);
}

void mrcm_order_well_cells(mrcm_well *well)
{
    mrcm_well_cell *cells = well->cells,
                   last = {.at = {well->column.start[0], well->column.start[1]}, .depth = INFINITY};
    int count = 0;
    for (int index = 0; index < well->cell_count; index++) {
        last.depth = fmin(last.depth, cells[index].depth);
        if (!isnan(cells[index].depth))
            cells[count++] = cells[index];
    }
    well->cell_count = count;
    for (int place = 0; place < count && well->order != MRCM_ORDER_INPUT; place++) {
        int next = place;
        for (int index = place + 1; index < count; index++)
            next = comes_sooner(well->order, &last, &cells[index], &cells[next]) ? index : next;
        last = cells[next];
        memmove(cells + place + 1, cells + place, (next - place) * sizeof *cells);
        cells[place] = last;
    }
}
