#include "io/grid/pairs.h"

#include "model/corners/faults.h"
#include "model/grid/connections.h"
#include "model/units.h"

#include <stdlib.h>

static const char KEYWORDS[] = "NNC EDITNNC EDITNNCR";

mrcm_status mrcm_read_cell_pair(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    const mrcm_rock_file *file = grid->reader.rock;
    mrcm_cell_pair pair = {.keyword = mrcm_find_word(deck->keyword, KEYWORDS), .place = mrcm_place_in(deck)};
    for (int item = 5; item >= 0; item--) {
        int index;
        if (!mrcm_span_to_count(items[item], &index) || index > file->cells[item % 3])
            return mrcm_deck_fail(deck, error, "expected %c within 1 to %d, as %s gives; found '%.*s'", 'i' + item % 3,
                                  file->cells[item % 3], file->cells_source, MRCM_EXCERPT(items[item]));
        pair.cell[item / 3] = pair.cell[item / 3] * file->cells[item % 3] + index - 1;
    }
    if (pair.keyword == MRCM_EDITNNCR && mrcm_is_empty(items[6]))
        return MRCM_OK;
    pair.value = pair.keyword == MRCM_EDITNNC ? 1.0 : 0.0;
    MRCM_TRY(mrcm_item_amount(deck, items[6], &pair.value, error));
    if (pair.cell[0] != pair.cell[1]) /* nothing flows from a cell to itself */
        MRCM_APPEND(file->arena, grid->pairs, grid->pair_count, pair, error);
    return MRCM_OK;
}

void mrcm_set_in_series(double *first, double *second, double transmissibility)
{
    const double now = mrcm_in_series(*first, *second);
    *first = now > 0.0 ? *first / now * transmissibility : 2.0 * transmissibility;
    *second = now > 0.0 ? *second / now * transmissibility : 2.0 * transmissibility;
}

static long long key_of(long long first, long long second)
{
    return first < second ? first * MRCM_MAX_CELLS + second : second * MRCM_MAX_CELLS + first;
}

static int compare_connections(const void *first, const void *second)
{
    const long long *a = ((const mrcm_connection *)first)->cell, *b = ((const mrcm_connection *)second)->cell;
    return (key_of(a[0], a[1]) > key_of(b[0], b[1])) - (key_of(a[0], a[1]) < key_of(b[0], b[1]));
}

/* Leaves them in order, with one for each pair of cells. */
static void merge_connections(mrcm_rock *rock)
{
    mrcm_connection *list = rock->connections;
    qsort(list, rock->connection_count, sizeof *list, compare_connections);
    int count = 1;
    for (int index = 1; index < rock->connection_count; index++) {
        double *kept = list[count - 1].half_transmissibility, *more = list[index].half_transmissibility;
        if (compare_connections(&list[count - 1], &list[index]) == 0)
            mrcm_set_in_series(&kept[0], &kept[1], mrcm_in_series(kept[0], kept[1]) + mrcm_in_series(more[0], more[1]));
        else
            list[count++] = list[index];
    }
    rock->connection_count = count;
}

/* False if there is no such connection. */
static bool edit_connection(mrcm_rock *rock, const mrcm_cell_pair *pair, double unit)
{
    const mrcm_connection key = {.cell = {pair->cell[0], pair->cell[1]}};
    mrcm_connection *found = rock->connection_count > 0 ? bsearch(&key, rock->connections, rock->connection_count,
                                                                  sizeof key, compare_connections)
                                                        : NULL;
    if (!found)
        return false;
    double *half = found->half_transmissibility;
    mrcm_set_in_series(&half[0], &half[1],
                       pair->value * (pair->keyword == MRCM_EDITNNC ? mrcm_in_series(half[0], half[1]) : 1.0 / unit));
    return true;
}

mrcm_status mrcm_apply_cell_pairs(const mrcm_multipliers *all, mrcm_rock *rock, mrcm_error *error)
{
    const mrcm_grid_file *grid = all->grid;
    const double unit = mrcm_units_of(rock->stated_units).darcy;
    mrcm_rock_file *file = grid->reader.rock;
    int inactive = 0, missing = 0;
    for (int index = 0; index < grid->pair_count; index++) {
        const int *cell = grid->pairs[index].cell;
        if (grid->pairs[index].keyword != MRCM_NNC)
            continue;
        const double half = 2.0 * grid->pairs[index].value / unit * mrcm_region_multiplier_of(all, cell, -1, false);
        inactive += !rock->active[cell[0]] || !rock->active[cell[1]];
        MRCM_TRY(mrcm_add_connection(rock, (mrcm_connection){{cell[0], cell[1]}, {half, half}}, error));
    }
    if (rock->connection_count > 0)
        merge_connections(rock);
    const mrcm_cell_pair *first = NULL;
    for (int index = 0; index < grid->pair_count; index++) {
        const mrcm_cell_pair *pair = &grid->pairs[index];
        if (pair->keyword != MRCM_NNC && rock->active[pair->cell[0]] && rock->active[pair->cell[1]] &&
            !edit_connection(rock, pair, unit) && missing++ == 0)
            first = pair;
    }
    if (inactive > 0)
        mrcm_account_add(&file->account, "Stated connections left out, since a cell is inactive: %d", inactive);
    if (first)
        mrcm_warn(file->monitor,
                  "%s, line %d: EDITNNC%s is ignored, since " MRCM_CELL_FORMAT " and " MRCM_CELL_FORMAT
                  " have no connection but a common face, if any (%d such in all)",
                  first->place.path, first->place.line, first->keyword == MRCM_EDITNNCR ? "R" : "",
                  MRCM_CELL(&rock->grid, first->cell[0]), MRCM_CELL(&rock->grid, first->cell[1]), missing);
    return MRCM_OK;
}
