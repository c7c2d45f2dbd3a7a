#include "io/results/older_history.h"

#include "io/results/well_accounts.h"

#include <math.h>
#include <string.h>

static mrcm_status copy_with_oil_injected(const mrcm_history *old, mrcm_history *history, mrcm_error *error)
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

/* The length of the well's name if `column` is its bottom-hole pressure, which follows its two rates; otherwise 0. */
static size_t well_at(const mrcm_history *history, int column)
{
    const char *name = history->names[column], *colon = strrchr(name, ':');
    return column >= 2 && colon && strcmp(colon, ":BHP") == 0 ? (size_t)(colon - name) : 0;
}

static mrcm_status name_well_accounts(const mrcm_history *old, mrcm_history *history, mrcm_error *error)
{
    for (int column = 0; column < old->column_count; column++)
        MRCM_TRY(mrcm_history_add_column(history, old->names[column], error));
    for (int column = 0; column < old->column_count; column++) {
        if (!well_at(old, column))
            continue;
        const char *well = mrcm_copy_text(&history->arena, old->names[column], well_at(old, column), error);
        MRCM_TRY(well ? mrcm_name_well_account(history, well, error) : MRCM_NO_MEMORY);
    }
    return MRCM_OK;
}

/* `Time` may be in pore volumes, so a step's duration is told from what it produced. If that is nothing, then nothing
 * was injected either. */
static mrcm_status copy_with_well_accounts(const mrcm_history *old, mrcm_history *history, mrcm_error *error)
{
    MRCM_TRY(name_well_accounts(old, history, error));
    const double *oil = mrcm_history_column(old, "OilProduced"), *water = mrcm_history_column(old, "WaterProduced");
    const double *oil_rate = mrcm_history_column(old, "OilRate"), *water_rate = mrcm_history_column(old, "WaterRate");
    double *row;
    MRCM_NEW(&history->arena, row, history->column_count, error);
    for (int index = 0; index < old->row_count; index++) {
        const double rate = oil_rate[index] + water_rate[index];
        const double duration =
            index > 0 && rate > 0.0 ? (oil[index] - oil[index - 1] + (water[index] - water[index - 1])) / rate : 0.0;
        double *account = row + old->column_count;
        for (int column = 0; column < old->column_count; column++) {
            row[column] = old->columns[column][index];
            if (well_at(old, column)) {
                mrcm_add_to_well_account(account, row[column - 2], row[column - 1], duration);
                account += MRCM_WELL_ACCOUNT_COLUMNS;
            }
        }
        MRCM_TRY(mrcm_history_add_row(history, row, error));
    }
    return MRCM_OK;
}

static mrcm_status replace(mrcm_history *history,
                           mrcm_status (*copy)(const mrcm_history *, mrcm_history *, mrcm_error *), mrcm_error *error)
{
    mrcm_history old = *history;
    *history = (mrcm_history){0};
    const mrcm_status status = copy(&old, history, error);
    mrcm_arena_release(&old.arena);
    return status;
}

mrcm_status mrcm_complete_history(mrcm_history *history, mrcm_error *error)
{
    if (!mrcm_history_column(history, "OilProduced") || !mrcm_history_column(history, "WaterProduced"))
        return MRCM_OK;
    if (!mrcm_history_column(history, "OilInjected") && mrcm_history_column(history, "WaterInjected"))
        MRCM_TRY(replace(history, copy_with_oil_injected, error));
    const int last = history->column_count - 1;
    if (strcmp(history->names[last], "OilInjected") == 0 && well_at(history, last - 1) &&
        mrcm_history_column(history, "OilRate") && mrcm_history_column(history, "WaterRate"))
        MRCM_TRY(replace(history, copy_with_well_accounts, error));
    return MRCM_OK;
}
