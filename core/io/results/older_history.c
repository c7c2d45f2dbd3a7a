#include "io/results/older_history.h"

#include <math.h>

static mrcm_status copy_completed(const mrcm_history *old, mrcm_history *history, mrcm_error *error)
{
    const int last = old->column_count;
    for (int column = 0; column <= last; column++)
        MRCM_TRY(mrcm_history_add_column(history, column < last ? old->names[column] : "OilInjected", error));
    const double *oil = mrcm_history_column(old, "OilProduced"), *water = mrcm_history_column(old, "WaterProduced");
    const double *injected = mrcm_history_column(old, "WaterInjected"),
                 *recovery = mrcm_history_column(old, "Recovery");
    double *row;
    MRCM_NEW(&history->arena, row, last + 1, error);
    for (int index = 0; index < old->row_count; index++) {
        /* As much has entered as has left, to rounding. */
        const double produced = oil[index] + water[index], rest = produced - injected[index];
        row[last] = fabs(rest) > 1e-9 * produced ? rest : 0.0;
        for (int column = 0; column < last; column++) {
            row[column] = old->columns[column][index];
            if (old->columns[column] == recovery && oil[index] != 0.0)
                row[column] *= 1.0 - row[last] / oil[index];
        }
        MRCM_TRY(mrcm_history_add_row(history, row, error));
    }
    return MRCM_OK;
}

mrcm_status mrcm_complete_history(mrcm_history *history, mrcm_error *error)
{
    if (mrcm_history_column(history, "OilInjected") || !mrcm_history_column(history, "OilProduced") ||
        !mrcm_history_column(history, "WaterProduced") || !mrcm_history_column(history, "WaterInjected"))
        return MRCM_OK;
    mrcm_history old = *history;
    *history = (mrcm_history){0};
    const mrcm_status status = copy_completed(&old, history, error);
    mrcm_arena_release(&old.arena);
    return status;
}
