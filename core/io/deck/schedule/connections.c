#include "io/deck/schedule/connections.h"

#include "io/deck/items.h"
#include "io/deck/schedule/controls.h"
#include "model/units.h"
#include "model/wells/wells.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Half a foot, in metres, as in OPM. */
static const double USUAL_RADIUS = 0.1524;

/* Items 6 to 14 of COMPDAT. NaN is for what is to be computed. */
typedef struct connection_data {
    bool is_open;
    int rock_type, axis;
    double factor, radius, kh, skin, equivalent_radius;
} connection_data;

/* Connections by their cells and their completions' numbers. */
typedef struct connection_range {
    int first[4], last[4];
} connection_range;

static mrcm_status read_positive(const mrcm_deck *deck, mrcm_span item, double *value, mrcm_error *error)
{
    double given = 0.0;
    MRCM_TRY(mrcm_item_number(deck, item, &given, error));
    *value = given > 0.0 ? given : NAN;
    return MRCM_OK;
}

static mrcm_status read_data(const mrcm_deck_file *file, const mrcm_span *items, connection_data *data,
                             mrcm_error *error)
{
    const mrcm_deck *deck = file->deck;
    int status = 0;
    double diameter;
    *data = (connection_data){.axis = 2};
    MRCM_TRY(mrcm_item_choice(deck, items[5], "OPEN SHUT STOP AUTO", &status, error));
    MRCM_TRY(mrcm_item_index(deck, items[6], "a saturation table", file->runspec.rock_types, &data->rock_type, error));
    MRCM_TRY(read_positive(deck, items[7], &data->factor, error));
    MRCM_TRY(read_positive(deck, items[8], &diameter, error));
    MRCM_TRY(read_positive(deck, items[9], &data->kh, error));
    MRCM_TRY(mrcm_item_number(deck, items[10], &data->skin, error));
    MRCM_TRY(mrcm_item_choice(deck, items[12], "X Y Z", &data->axis, error));
    MRCM_TRY(read_positive(deck, items[13], &data->equivalent_radius, error));
    data->is_open = status == 0;
    data->radius = isnan(diameter) ? USUAL_RADIUS / mrcm_units_of(file->grid.units).metres : 0.5 * diameter;
    return MRCM_OK;
}

static mrcm_draft *begin_change(mrcm_deck_schedule *schedule, const mrcm_deck_well *well, const char *verb,
                                const int at[3])
{
    mrcm_draft *line = mrcm_begin_event(schedule, well, verb);
    mrcm_draft_add(line, " i=%d j=%d k=%d", at[0], at[1], at[2]);
    return line;
}

/* Net-to-gross is in the rock's Kx and Ky, which is all that a vertical well needs of it. */
static void write_data(mrcm_draft *line, const connection_data *data, double net_to_gross)
{
    mrcm_draft_setting(line, "factor", data->factor);
    if (isnan(data->factor)) {
        mrcm_draft_setting(line, "radius", data->radius);
        mrcm_draft_setting(line, "skin", data->skin != 0.0 ? data->skin : NAN);
        mrcm_draft_setting(line, "kh", data->kh);
        mrcm_draft_setting(line, "r0", data->equivalent_radius);
        if (data->axis < 2)
            mrcm_draft_add(line, " direction=%c", 'x' + data->axis);
        if (data->axis < 2 && net_to_gross > 0.0 && net_to_gross != 1.0)
            mrcm_draft_setting(line, "ntg", net_to_gross);
    }
    if (data->rock_type > 0)
        mrcm_draft_add(line, " table=%d", data->rock_type);
    mrcm_draft_add(line, "%s\n", data->is_open ? "" : " status=shut");
}

static mrcm_status connect_cell(mrcm_deck_file *file, mrcm_deck_well *well, const int at[3],
                                const connection_data *data, mrcm_error *error)
{
    const int cell = mrcm_grid_cell(&file->rock->grid, (int[]){at[0] - 1, at[1] - 1, at[2] - 1});
    const double *net_to_gross = file->grid.reader.arrays[MRCM_NET_TO_GROSS].values;
    const double *rock_types = mrcm_deck_values(&file->grid.reader, "SATNUM");
    if (!mrcm_rock_is_active(file->rock, cell)) {
        file->schedule->inactive_connections++;
        return MRCM_OK;
    }
    int index = 0;
    while (index < well->connection_count && memcmp(well->connections[index].at, at, 3 * sizeof *at) != 0)
        index++;
    if (index == MRCM_MAX_WELL_CELLS)
        return mrcm_deck_fail(file->deck, error, "a well may have at most %d connections", MRCM_MAX_WELL_CELLS);
    if (index == well->connection_count) {
        const mrcm_deck_connection fresh = {.at = {at[0], at[1], at[2]}, .completion = index + 1};
        MRCM_APPEND(file->arena, well->connections, well->connection_count, fresh, error);
    }
    well->connections[index].is_open = data->is_open;
    connection_data own = *data;
    if (own.rock_type == (rock_types ? rock_types[cell] : 1.0))
        own.rock_type = 0;
    write_data(begin_change(file->schedule, well, "connect", at), &own, net_to_gross ? net_to_gross[cell] : 1.0);
    return MRCM_OK;
}

mrcm_status mrcm_read_compdat(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    const int *cells = file->rock->grid.cells;
    int at[3] = {well->head[0], well->head[1]}, last;
    connection_data data;
    MRCM_TRY(mrcm_item_index(file->deck, items[1], "I", cells[0], &at[0], error));
    MRCM_TRY(mrcm_item_index(file->deck, items[2], "J", cells[1], &at[1], error));
    MRCM_TRY(mrcm_needed_index(file->deck, items[3], "K1", cells[2], &at[2], error));
    MRCM_TRY(mrcm_needed_index(file->deck, items[4], "K2", cells[2], &last, error));
    if (last < at[2])
        return mrcm_deck_fail(file->deck, error, "expected K2 of at least K1, %d, found %d", at[2], last);
    MRCM_TRY(read_data(file, items, &data, error));
    for (; at[2] <= last; at[2]++)
        MRCM_TRY(connect_cell(file, well, at, &data, error));
    return MRCM_OK;
}

mrcm_status mrcm_read_compord(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    static const char *const orders[] = {"track", "depth", "input"};
    int order = 0;
    MRCM_TRY(mrcm_item_choice(file->deck, items[1], "TRACK DEPTH INPUT", &order, error));
    well->order = orders[order];
    return MRCM_OK;
}

/* From the items of the least and the greatest I, J, K and completion. Those that are defaulted match all. */
static mrcm_status read_range(const mrcm_deck_file *file, const mrcm_span items[8], connection_range *range,
                              mrcm_error *error)
{
    static const char *const names[] = {"I", "J", "K", "a completion"};
    for (int part = 0; part < 4; part++) {
        const int most = part < 3 ? file->rock->grid.cells[part] : INT_MAX;
        range->first[part] = 1;
        range->last[part] = most;
        MRCM_TRY(mrcm_item_index(file->deck, items[2 * part], names[part], most, &range->first[part], error));
        MRCM_TRY(mrcm_item_index(file->deck, items[2 * part + 1], names[part], most, &range->last[part], error));
    }
    return MRCM_OK;
}

static bool is_in_range(const mrcm_deck_connection *connection, const connection_range *range)
{
    for (int part = 0; part < 4; part++) {
        const int number = part < 3 ? connection->at[part] : connection->completion;
        if (number < range->first[part] || number > range->last[part])
            return false;
    }
    return true;
}

mrcm_status mrcm_read_complump(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    connection_range range;
    int completion;
    MRCM_TRY(
        read_range(file, (mrcm_span[8]){items[1], items[1], items[2], items[2], items[3], items[4]}, &range, error));
    MRCM_TRY(mrcm_needed_index(file->deck, items[5], "a completion", INT_MAX, &completion, error));
    for (int index = 0; index < well->connection_count; index++)
        if (is_in_range(&well->connections[index], &range))
            well->connections[index].completion = completion;
    return MRCM_OK;
}

/* Items 3 to 7 of WELOPEN and WPIMULT. A zero there means all connections, but still not the well itself. */
static mrcm_status read_choice(const mrcm_deck_file *file, const mrcm_span *items, connection_range *range,
                               bool *is_whole_well, mrcm_error *error)
{
    *is_whole_well = true;
    for (int item = 2; item < 7; item++)
        *is_whole_well &= mrcm_is_empty(items[item]) || *items[item].start == '-';
    return read_range(file,
                      (mrcm_span[]){items[2], items[2], items[3], items[3], items[4], items[4], items[5], items[6]},
                      range, error);
}

mrcm_status mrcm_read_welopen(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    connection_range range;
    bool is_whole_well;
    mrcm_deck_status status;
    MRCM_TRY(read_choice(file, items, &range, &is_whole_well, error));
    MRCM_TRY(mrcm_item_status(file, items[1], &status, error));
    if (is_whole_well)
        mrcm_set_well_status(file, well, status);
    for (int index = 0; index < well->connection_count && !is_whole_well; index++) {
        mrcm_deck_connection *connection = &well->connections[index];
        if (!is_in_range(connection, &range))
            continue;
        connection->is_open = status == MRCM_DECK_OPEN;
        mrcm_draft_add(begin_change(file->schedule, well, connection->is_open ? "open" : "close", connection->at),
                       "\n");
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_wpimult(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    connection_range range;
    bool is_whole_well;
    double factor = 1.0;
    MRCM_TRY(read_choice(file, items, &range, &is_whole_well, error));
    MRCM_TRY(mrcm_item_amount(file->deck, items[1], &factor, error));
    if (is_whole_well)
        well->multiplier = factor;
    for (int index = 0; index < well->connection_count && !is_whole_well; index++)
        if (is_in_range(&well->connections[index], &range))
            mrcm_draft_add(begin_change(file->schedule, well, "scale", well->connections[index].at), " by=%.15g\n",
                           factor);
    return MRCM_OK;
}

/* A well whose connections are all shut is shut itself, and stays so when they open again. */
void mrcm_settle_connections(mrcm_deck_schedule *schedule, mrcm_deck_well *well)
{
    if (well->multiplier != 1.0 && well->connection_count > 0)
        mrcm_draft_add(mrcm_begin_event(schedule, well, "scale"), " by=%.15g\n", well->multiplier);
    well->multiplier = 1.0;
    for (int index = 0; index < well->connection_count; index++)
        if (well->connections[index].is_open)
            return;
    well->has_changed |= well->status != MRCM_DECK_SHUT;
    well->status = MRCM_DECK_SHUT;
}
