#include "io/results/history.h"

#include "base/text.h"

#include <limits.h>
#include <string.h>

enum { COLUMNS_AT_ONCE = 32, FIRST_CAPACITY = 64 };

static mrcm_status make_room_for_columns(mrcm_history *history, mrcm_error *error)
{
    const int count = history->column_count;
    char **names;
    double **columns;
    MRCM_NEW(&history->arena, names, count + COLUMNS_AT_ONCE, error);
    MRCM_NEW(&history->arena, columns, count + COLUMNS_AT_ONCE, error);
    for (int column = 0; column < count; column++)
        names[column] = history->names[column];
    mrcm_release(&history->arena, history->names);
    mrcm_release(&history->arena, history->columns);
    history->names = names;
    history->columns = columns;
    return MRCM_OK;
}

mrcm_status mrcm_history_add_column(mrcm_history *history, const char *name, mrcm_error *error)
{
    if (history->column_count % COLUMNS_AT_ONCE == 0)
        MRCM_TRY(make_room_for_columns(history, error));
    char *copy = mrcm_copy_text(&history->arena, name, strlen(name), error);
    if (!copy)
        return MRCM_NO_MEMORY;
    history->names[history->column_count++] = copy;
    return MRCM_OK;
}

mrcm_status mrcm_history_add_well_column(mrcm_history *history, const char *well, const char *quantity,
                                         mrcm_error *error)
{
    const size_t size = strlen(well) + strlen(quantity) + sizeof ":";
    mrcm_arena scratch = {0};
    char *name;
    MRCM_NEW(&scratch, name, size, error);
    mrcm_format(name, size, "%s:%s", well, quantity);
    const mrcm_status status = mrcm_history_add_column(history, name, error);
    mrcm_arena_release(&scratch);
    return status;
}

/* The columns share one allocation, so a failure leaves all of them as they were. */
static mrcm_status make_room_for_rows(mrcm_history *history, mrcm_error *error)
{
    if (history->capacity > INT_MAX / 2)
        return mrcm_fail(error, MRCM_NO_MEMORY, "the history cannot hold more than %d steps", history->capacity);
    const int capacity = history->capacity ? 2 * history->capacity : FIRST_CAPACITY;
    const size_t count = (size_t)capacity * history->column_count;
    MRCM_TRY(mrcm_check_memory((double)count * sizeof(double), "the history of so many steps", error));
    double *values;
    MRCM_NEW(&history->arena, values, count, error);
    const double *old_values = history->columns[0];
    for (int column = 0; column < history->column_count; column++) {
        double *moved = values + (size_t)column * capacity;
        for (int row = 0; row < history->row_count; row++)
            moved[row] = history->columns[column][row];
        history->columns[column] = moved;
    }
    if (!history->is_viewed)
        mrcm_release(&history->arena, old_values);
    history->capacity = capacity;
    return MRCM_OK;
}

static mrcm_status add_row(mrcm_history *history, const double *row, mrcm_error *error)
{
    if (history->row_count == history->capacity && history->column_count > 0)
        MRCM_TRY(make_room_for_rows(history, error));
    for (int column = 0; column < history->column_count; column++)
        history->columns[column][history->row_count] = row[column];
    history->row_count++;
    return MRCM_OK;
}

mrcm_status mrcm_history_add_row(mrcm_history *history, const double *row, mrcm_error *error)
{
    pthread_mutex_lock(&history->lock);
    const mrcm_status status = add_row(history, row, error);
    pthread_mutex_unlock(&history->lock);
    return status;
}

void mrcm_history_shorten(mrcm_history *history, int row_count)
{
    pthread_mutex_lock(&history->lock);
    history->row_count = row_count;
    pthread_mutex_unlock(&history->lock);
}

mrcm_status mrcm_history_view(mrcm_history *history, mrcm_history *view, mrcm_error *error)
{
    MRCM_NEW(&view->arena, view->columns, history->column_count, error);
    view->column_count = history->column_count;
    view->names = history->names;
    pthread_mutex_lock(&history->lock);
    history->is_viewed = true;
    view->row_count = history->row_count;
    memcpy(view->columns, history->columns, history->column_count * sizeof *view->columns);
    pthread_mutex_unlock(&history->lock);
    return MRCM_OK;
}

const double *mrcm_history_column(const mrcm_history *history, const char *name)
{
    for (int column = 0; name && column < history->column_count; column++)
        if (strcmp(history->names[column], name) == 0)
            return history->columns[column];
    return NULL;
}
