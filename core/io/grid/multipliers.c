#include "io/grid/multipliers.h"

#include "base/text.h"
#include "io/rock/formats/eclipse_arrays.h"
#include "io/rock/formats/eclipse_operations.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

/* By side, and then the pore volume's. */
static const char *const KEYWORDS[7] = {"MULTX-", "MULTX", "MULTY-", "MULTY", "MULTZ-", "MULTZ", "MULTPV"};

static mrcm_multipliers *current_section(mrcm_grid_file *grid)
{
    return grid->has_reached_edit ? &grid->in_edit : &grid->in_grid;
}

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
    mrcm_multipliers *section = current_section(grid);
    mrcm_fault_multiplier record = {.factor = 1.0, .place = mrcm_place_in(&grid->reader.deck)};
    mrcm_format(record.pattern, sizeof record.pattern, "%.*s", MRCM_EXCERPT(items[0]));
    MRCM_TRY(mrcm_item_amount(&grid->reader.deck, items[1], &record.factor, error));
    MRCM_APPEND(grid->reader.rock->arena, section->faults, section->fault_count, record, error);
    return MRCM_OK;
}

mrcm_status mrcm_read_multregt(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    mrcm_multipliers *section = current_section(grid);
    const mrcm_multipliers *last = section->between_count > 0 ? section : &grid->in_grid;
    mrcm_region_multiplier record = {.set = last->between_count > 0 ? last->between[last->between_count - 1].set
                                                                    : MRCM_MULTNUM,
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
    section->has_inner_faces |= record.region[0] >= 0 && record.region[0] == record.region[1];
    MRCM_APPEND(grid->reader.rock->arena, section->between, section->between_count, record, error);
    return MRCM_OK;
}

mrcm_status mrcm_read_multregp(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    mrcm_multipliers *section = current_section(grid);
    mrcm_region_multiplier record = {.set = MRCM_MULTNUM, .factor = 1.0, .place = mrcm_place_in(deck)};
    MRCM_TRY(mrcm_item_region(deck, items[0], &record.region[0], error));
    MRCM_TRY(mrcm_item_amount(deck, items[1], &record.factor, error));
    MRCM_TRY(mrcm_item_region_set(deck, items[2], &record.set, error));
    MRCM_APPEND(grid->reader.rock->arena, section->within, section->within_count, record, error);
    return MRCM_OK;
}

static double **values_of(mrcm_multipliers *section, int kind)
{
    return kind < 6 ? &section->side[kind] : &section->pore_volume;
}

static mrcm_status require_ones(const mrcm_rock_file *file, double **values, mrcm_error *error)
{
    if (*values)
        return MRCM_OK;
    MRCM_NEW(file->arena, *values, mrcm_volume(file->cells), error);
    for (int cell = 0; cell < mrcm_volume(file->cells); cell++)
        (*values)[cell] = 1.0;
    return MRCM_OK;
}

/* An inactive cell may hold anything. */
static mrcm_status take_array(mrcm_eclipse_reader *reader, const char *keyword, double **values, mrcm_error *error)
{
    if (!(*values = mrcm_deck_values(reader, keyword)))
        return MRCM_OK;
    mrcm_deck_array *array = &reader->arrays[mrcm_array_of_keyword(reader, mrcm_span_of(keyword))];
    const double *active = reader->arrays[MRCM_ACTIVE].values;
    int cell = 0;
    MRCM_FOR_BOX (at, reader->rock->cells) {
        double *value = &array->values[cell];
        if (!(*value >= 0.0 && isfinite(*value)) && (!active || active[cell] != 0.0))
            return mrcm_fail_at(error, array->path, array->lines[cell],
                                "%s, " MRCM_CELL_FORMAT ": expected a multiplier of 0 or more, found %g", keyword,
                                at[0] + 1, at[1] + 1, at[2] + 1, *value);
        *value = *value >= 0.0 && isfinite(*value) ? *value : 1.0;
        cell++;
    }
    mrcm_release(reader->rock->arena, array->lines);
    array->values = NULL;
    array->lines = NULL;
    return MRCM_OK;
}

/* Eclipse keeps eight letters of a name, so a deck may use them for a longer one. */
static bool names_fault(const char *pattern, const char *name)
{
    return fnmatch(pattern, name, FNM_CASEFOLD | FNM_NOESCAPE) == 0 || strcmp(pattern, name) == 0 ||
           ((strlen(pattern) == 8 || strlen(name) == 8) && strncmp(pattern, name, 8) == 0 && !strchr(pattern, '*'));
}

/* A fault's last record in a section replaces its others. */
static mrcm_status multiply_faults(mrcm_grid_file *grid, mrcm_multipliers *section, mrcm_error *error)
{
    const mrcm_rock_file *file = grid->reader.rock;
    const mrcm_fault_multiplier **chosen;
    MRCM_NEW(file->arena, chosen, grid->fault_count, error);
    for (int index = 0; index < section->fault_count; index++) {
        const mrcm_fault_multiplier *record = &section->faults[index];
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
        if (!is_known)
            mrcm_warn(file->monitor, "%s, line %d: MULTFLT is ignored for '%s', since FAULTS has no such name",
                      record->place.path, record->place.line, record->pattern);
    }
    for (int index = 0; index < grid->fault_count; index++) {
        const mrcm_fault_part *part = &grid->faults[index];
        if (!chosen[index])
            continue;
        MRCM_TRY(require_ones(file, &section->side[part->side], error));
        MRCM_FOR_BOX (at, part->box.size)
            section->side[part->side][mrcm_cell_in_box(&grid->reader, &part->box, at)] *= chosen[index]->factor;
    }
    return MRCM_OK;
}

static mrcm_status find_regions(const mrcm_grid_file *grid, mrcm_multipliers *section, const char *keyword,
                                const mrcm_region_multiplier *records, int count, mrcm_error *error)
{
    for (int index = 0; index < count; index++) {
        const mrcm_region_multiplier *record = &records[index];
        section->regions[record->set] = mrcm_deck_values(&grid->reader, mrcm_region_keyword(record->set));
        if (!section->regions[record->set])
            return mrcm_fail_at(error, record->place.path, record->place.line,
                                "%s: expected %s in the GRID section, found none", keyword,
                                mrcm_region_keyword(record->set));
    }
    return MRCM_OK;
}

/* A region's last record replaces its others. */
static void multiply_regions(const mrcm_multipliers *section, int cell_count)
{
    for (int cell = 0; cell < cell_count; cell++) {
        double factor[MRCM_REGION_SETS] = {1.0, 1.0, 1.0};
        for (int index = 0; index < section->within_count; index++) {
            const mrcm_region_multiplier *record = &section->within[index];
            if (record->region[0] > 0 && section->regions[record->set][cell] == record->region[0])
                factor[record->set] = record->factor;
        }
        section->pore_volume[cell] *= factor[0] * factor[1] * factor[2];
    }
}

mrcm_status mrcm_close_multipliers(mrcm_grid_file *grid, mrcm_multipliers *section, mrcm_error *error)
{
    for (int kind = 0; kind < 7; kind++)
        MRCM_TRY(take_array(&grid->reader, KEYWORDS[kind], values_of(section, kind), error));
    MRCM_TRY(multiply_faults(grid, section, error));
    MRCM_TRY(find_regions(grid, section, "MULTREGT", section->between, section->between_count, error));
    MRCM_TRY(find_regions(grid, section, "MULTREGP", section->within, section->within_count, error));
    if (section->within_count > 0) {
        MRCM_TRY(require_ones(grid->reader.rock, &section->pore_volume, error));
        multiply_regions(section, mrcm_volume(grid->reader.rock->cells));
    }
    return MRCM_OK;
}

mrcm_status mrcm_return_multipliers(mrcm_grid_file *grid, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    for (int kind = 0; kind < 7; kind++) {
        const double *parts[2] = {*values_of(&grid->in_grid, kind), *values_of(&grid->in_edit, kind)};
        int array;
        if (!parts[0] && !parts[1])
            continue;
        MRCM_TRY(mrcm_name_deck_array(reader, mrcm_span_of(KEYWORDS[kind]), &array, error));
        MRCM_TRY(mrcm_open_deck_array(reader, array, mrcm_span_of(KEYWORDS[kind]), error));
        for (int part = 0; part < 2; part++) {
            for (int cell = 0; parts[part] && cell < mrcm_volume(reader->rock->cells); cell++)
                reader->arrays[array].values[cell] *= parts[part][cell];
            mrcm_release(reader->rock->arena, parts[part]);
        }
    }
    return MRCM_OK;
}

static bool is_between(const mrcm_region_multiplier *record, double first, double second)
{
    const int *region = record->region;
    if (first == second || (region[0] >= 0 && region[0] == region[1]))
        return first == second && region[0] == first && region[1] == first;
    return ((region[0] < 0 || region[0] == first) && (region[1] < 0 || region[1] == second)) ||
           ((region[0] < 0 || region[0] == second) && (region[1] < 0 || region[1] == first));
}

/* The last record for two regions replaces their others, even those for other axes. */
static double factor_between(const mrcm_multipliers *section, mrcm_region_set set, double first, double second,
                             int axis, bool is_face)
{
    for (int index = section->between_count - 1; index >= 0; index--) {
        const mrcm_region_multiplier *record = &section->between[index];
        if (record->set == set && is_between(record, first, second))
            return (axis < 0 || record->on_axis[axis]) && (is_face ? record->on_faces : record->on_others)
                       ? record->factor
                       : 1.0;
    }
    return 1.0;
}

double mrcm_region_multiplier_of(const mrcm_multipliers *section, const int cell[2], int axis, bool is_face)
{
    double factor = 1.0;
    for (mrcm_region_set set = 0; set < MRCM_REGION_SETS; set++) {
        if (!section->regions[set])
            continue;
        const double first = section->regions[set][cell[0]], second = section->regions[set][cell[1]];
        if (first != second)
            factor *= factor_between(section, set, first, second, axis, is_face);
        if (section->has_inner_faces) /* such a record holds within its region and all round it */
            factor *= factor_between(section, set, first, first, axis, is_face) *
                      (first != second ? factor_between(section, set, second, second, axis, is_face) : 1.0);
    }
    return factor;
}

double mrcm_multiplier_of(const mrcm_multipliers *section, const int cell[2], int axis, bool is_face)
{
    return mrcm_side_multiplier(section, cell[0], 2 * axis + 1) * mrcm_side_multiplier(section, cell[1], 2 * axis) *
           mrcm_region_multiplier_of(section, cell, axis, is_face);
}
