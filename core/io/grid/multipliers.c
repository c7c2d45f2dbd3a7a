#include "io/grid/multipliers.h"

#include "base/text.h"
#include "io/rock/formats/eclipse_arrays.h"
#include "io/rock/formats/eclipse_operations.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

mrcm_status mrcm_read_fault(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_eclipse_reader *reader = &grid->reader;
    mrcm_fault_part part = {.side = -1};
    mrcm_format(part.name, sizeof part.name, "%.*s", MRCM_EXCERPT(items[0]));
    MRCM_TRY(mrcm_read_deck_limits(reader, items + 1, &part.box, error));
    MRCM_TRY(mrcm_item_choice(&reader->deck, items[7], "X Y Z I J K X+ Y+ Z+ I+ J+ K+ X- Y- Z- I- J- K-", &part.side,
                              error));
    if (part.side < 0 || mrcm_box_is_empty(&part.box))
        return mrcm_deck_fail(&reader->deck, error, "expected a name, six cell indices and a face");
    part.side = 2 * (part.side % 3) + (part.side < 12);
    MRCM_APPEND(reader->rock->arena, grid->faults, grid->fault_count, part, error);
    return MRCM_OK;
}

mrcm_status mrcm_read_multflt(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    mrcm_fault_multiplier record = {.factor = 1.0, .place = mrcm_place_in(&grid->reader.deck)};
    mrcm_format(record.pattern, sizeof record.pattern, "%.*s", MRCM_EXCERPT(items[0]));
    MRCM_TRY(mrcm_item_amount(&grid->reader.deck, items[1], &record.factor, error));
    MRCM_APPEND(grid->reader.rock->arena, grid->multflt, grid->multflt_count, record, error);
    return MRCM_OK;
}

mrcm_status mrcm_read_multregt(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    mrcm_region_multiplier record = {.set = grid->multregt_count > 0 ? grid->multregt[grid->multregt_count - 1].set
                                                                     : grid->usual_regions,
                                     .region = {-1, -1},
                                     .factor = 1.0,
                                     .place = mrcm_place_in(deck)};
    int axes = 6, kinds = 0;
    MRCM_TRY(mrcm_item_region(deck, items[0], &record.region[0], error));
    MRCM_TRY(mrcm_item_region(deck, items[1], &record.region[1], error));
    MRCM_TRY(mrcm_item_amount(deck, items[2], &record.factor, error));
    MRCM_TRY(mrcm_item_choice(deck, items[3], "X Y XY Z XZ YZ XYZ", &axes, error));
    MRCM_TRY(mrcm_item_choice(deck, items[4], "ALL NNC NONNC NOAQUNNC", &kinds, error));
    MRCM_TRY(mrcm_item_region_set(deck, items[5], &record.set, error));
    for (int axis = 0; axis < 3; axis++)
        record.on_axis[axis] = (axes + 1) >> axis & 1;
    record.on_faces = kinds != 1;
    record.on_others = kinds != 2;
    MRCM_APPEND(grid->reader.rock->arena, grid->multregt, grid->multregt_count, record, error);
    return MRCM_OK;
}

mrcm_status mrcm_read_multregp(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    mrcm_region_multiplier record = {
        .set = MRCM_MULTNUM, .region = {0, -1}, .factor = 1.0, .place = mrcm_place_in(deck)};
    MRCM_TRY(mrcm_item_region(deck, items[0], &record.region[0], error));
    MRCM_TRY(mrcm_item_amount(deck, items[1], &record.factor, error));
    MRCM_TRY(mrcm_item_region_set(deck, items[2], &record.set, error));
    MRCM_APPEND(grid->reader.rock->arena, grid->multregp, grid->multregp_count, record, error);
    return MRCM_OK;
}

static mrcm_status require_ones(const mrcm_grid_file *grid, mrcm_arena *arena, double **values, mrcm_error *error)
{
    const int count = mrcm_volume(grid->reader.rock->cells);
    if (*values)
        return MRCM_OK;
    MRCM_NEW(arena, *values, count, error);
    for (int cell = 0; cell < count; cell++)
        (*values)[cell] = 1.0;
    return MRCM_OK;
}

/* An inactive cell may hold anything. */
static mrcm_status copy_array(const mrcm_grid_file *grid, const char *keyword, mrcm_arena *arena, double **values,
                              mrcm_error *error)
{
    const mrcm_eclipse_reader *reader = &grid->reader;
    if (!mrcm_deck_values(reader, keyword))
        return MRCM_OK;
    MRCM_TRY(require_ones(grid, arena, values, error));
    const mrcm_deck_array *array = &reader->arrays[mrcm_array_of_keyword(reader, mrcm_span_of(keyword))];
    const double *active = reader->arrays[MRCM_ACTIVE].values;
    int cell = 0;
    MRCM_FOR_BOX (at, reader->rock->cells) {
        const double value = array->values[cell];
        if (value >= 0.0 && isfinite(value))
            (*values)[cell] = value;
        else if (!active || active[cell] != 0.0)
            return mrcm_fail_at(error, array->path, array->lines[cell],
                                "%s, " MRCM_CELL_FORMAT ": expected a multiplier of 0 or more, found %g", keyword,
                                at[0] + 1, at[1] + 1, at[2] + 1, value);
        cell++;
    }
    return MRCM_OK;
}

/* Eclipse keeps eight letters of a name, so a deck may use them for a longer one. */
static bool names_fault(const char *pattern, const char *name)
{
    return fnmatch(pattern, name, FNM_CASEFOLD | FNM_NOESCAPE) == 0 || strcmp(pattern, name) == 0 ||
           ((strlen(pattern) == 8 || strlen(name) == 8) && strncmp(pattern, name, 8) == 0 && !strchr(pattern, '*'));
}

/* Makes it the record of each part that it names. False if there is none. */
static bool choose_faults(const mrcm_grid_file *grid, const mrcm_fault_multiplier *record,
                          const mrcm_fault_multiplier **chosen)
{
    bool is_exact = false, is_known = false;
    for (int part = 0; part < grid->fault_count && !is_exact; part++)
        is_exact = strcmp(record->pattern, grid->faults[part].name) == 0;
    for (int part = 0; part < grid->fault_count; part++) {
        const char *name = grid->faults[part].name;
        if (is_exact ? strcmp(record->pattern, name) == 0 : names_fault(record->pattern, name)) {
            chosen[part] = record;
            is_known = true;
        }
    }
    return is_known;
}

/* A fault's last record replaces its others. */
static mrcm_status multiply_faults(mrcm_multipliers *all, const mrcm_monitor *monitor, mrcm_arena *arena,
                                   mrcm_error *error)
{
    const mrcm_grid_file *grid = all->grid;
    const mrcm_fault_multiplier **chosen;
    MRCM_NEW(arena, chosen, grid->fault_count, error);
    for (int index = 0; index < grid->multflt_count; index++) {
        const mrcm_fault_multiplier *record = &grid->multflt[index];
        if (!choose_faults(grid, record, chosen))
            mrcm_warn(monitor, "%s, line %d: MULTFLT is ignored for '%s', since FAULTS has no such name",
                      record->place.path, record->place.line, record->pattern);
    }
    for (int index = 0; index < grid->fault_count; index++) {
        const mrcm_fault_part *part = &grid->faults[index];
        if (!chosen[index])
            continue;
        MRCM_TRY(require_ones(grid, arena, &all->side[part->side], error));
        MRCM_FOR_BOX (at, part->box.size)
            all->side[part->side][mrcm_cell_in_box(&grid->reader, &part->box, at)] *= chosen[index]->factor;
    }
    return MRCM_OK;
}

static mrcm_status find_regions(mrcm_multipliers *all, const char *keyword, const mrcm_region_multiplier *records,
                                int count, mrcm_error *error)
{
    for (int index = 0; index < count; index++) {
        const mrcm_region_multiplier *record = &records[index];
        all->regions[record->set] = mrcm_deck_values(&all->grid->reader, mrcm_region_keyword(record->set));
        all->has_inner_faces |= record->region[0] >= 0 && record->region[0] == record->region[1];
        if (!all->regions[record->set])
            return mrcm_fail_at(error, record->place.path, record->place.line,
                                "%s: expected %s in the GRID section, found none", keyword,
                                mrcm_region_keyword(record->set));
    }
    return MRCM_OK;
}

/* A region's last record replaces its others. */
static mrcm_status multiply_regions(mrcm_multipliers *all, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid_file *grid = all->grid;
    MRCM_TRY(require_ones(grid, arena, &all->pore_volume, error));
    for (int cell = 0; cell < mrcm_volume(grid->reader.rock->cells); cell++) {
        double factor[MRCM_REGION_SETS] = {1.0, 1.0, 1.0};
        for (int index = 0; index < grid->multregp_count; index++) {
            const mrcm_region_multiplier *record = &grid->multregp[index];
            if (record->region[0] > 0 && all->regions[record->set][cell] == record->region[0])
                factor[record->set] = record->factor;
        }
        all->pore_volume[cell] *= factor[0] * factor[1] * factor[2];
    }
    return MRCM_OK;
}

mrcm_status mrcm_gather_multipliers(const mrcm_grid_file *grid, const mrcm_monitor *monitor, mrcm_arena *arena,
                                    mrcm_multipliers *all, mrcm_error *error)
{
    static const char *const keywords[6] = {"MULTX-", "MULTX", "MULTY-", "MULTY", "MULTZ-", "MULTZ"};
    *all = (mrcm_multipliers){.grid = grid};
    for (int side = 0; side < 6; side++)
        MRCM_TRY(copy_array(grid, keywords[side], arena, &all->side[side], error));
    MRCM_TRY(copy_array(grid, "MULTPV", arena, &all->pore_volume, error));
    MRCM_TRY(multiply_faults(all, monitor, arena, error));
    MRCM_TRY(find_regions(all, "MULTREGT", grid->multregt, grid->multregt_count, error));
    MRCM_TRY(find_regions(all, "MULTREGP", grid->multregp, grid->multregp_count, error));
    return grid->multregp_count > 0 ? multiply_regions(all, arena, error) : MRCM_OK;
}

static bool is_between(const mrcm_region_multiplier *record, double first, double second)
{
    const int *region = record->region;
    if (first == second || (region[0] >= 0 && region[0] == region[1]))
        return first == second && region[0] == first && region[1] == first;
    return ((region[0] < 0 || region[0] == first) && (region[1] < 0 || region[1] == second)) ||
           ((region[0] < 0 || region[0] == second) && (region[1] < 0 || region[1] == first));
}

/* The last record for two regions replaces their others, even those for other axes. False if none holds. */
static bool multiply_between(const mrcm_grid_file *grid, mrcm_region_set set, double first, double second, int axis,
                             bool is_face, double *factor)
{
    for (int index = grid->multregt_count - 1; index >= 0; index--) {
        const mrcm_region_multiplier *record = &grid->multregt[index];
        if (record->set != set || !is_between(record, first, second))
            continue;
        const bool holds = (axis < 0 || record->on_axis[axis]) && (is_face ? record->on_faces : record->on_others);
        *factor *= holds ? record->factor : 1.0;
        return holds;
    }
    return false;
}

/* As in OPM, only the first set of regions with a record for the two cells counts. A record that names one region twice
 * holds within it and all round it. */
double mrcm_region_multiplier_of(const mrcm_multipliers *all, const int cell[2], int axis, bool is_face)
{
    double factor = 1.0;
    bool is_found = false;
    for (mrcm_region_set set = 0; set < MRCM_REGION_SETS; set++) {
        if (!all->regions[set])
            continue;
        const double region[2] = {all->regions[set][cell[0]], all->regions[set][cell[1]]};
        const bool differ = region[0] != region[1];
        if (differ && !is_found)
            is_found = multiply_between(all->grid, set, region[0], region[1], axis, is_face, &factor);
        for (int end = 0; end <= differ && all->has_inner_faces; end++)
            multiply_between(all->grid, set, region[end], region[end], axis, is_face, &factor);
    }
    return factor;
}

double mrcm_multiplier_of(const mrcm_multipliers *all, const int cell[2], int axis, bool is_face)
{
    return mrcm_side_multiplier(all, cell[0], 2 * axis + 1) * mrcm_side_multiplier(all, cell[1], 2 * axis) *
           mrcm_region_multiplier_of(all, cell, axis, is_face);
}
