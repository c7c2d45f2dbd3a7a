/* Rock in Eclipse input: GRDECL and include files, and the grid section of a deck. */
#include "io/rock/formats/eclipse.h"

#include "io/rock/formats/eclipse_arrays.h"
#include "io/rock/formats/eclipse_operations.h"
#include "io/rock/formats/formats.h"

#include <math.h>
#include <string.h>

static mrcm_status read_dimensions(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    mrcm_span items[5];
    MRCM_TRY(mrcm_deck_read_record(deck, items, 5, NULL, error));
    double cells[3];
    for (int axis = 0; axis < 3; axis++) {
        int count;
        if (!mrcm_span_to_count(items[axis], &count))
            return mrcm_deck_fail(deck, error, "expected three numbers of cells, each from 1 to %d, found '%.*s'",
                                  MRCM_MAX_CELLS, MRCM_EXCERPT(items[axis]));
        cells[axis] = count;
    }
    if (mrcm_span_is(items[4], "T"))
        MRCM_TRY(mrcm_pass_over_keyword(reader, mrcm_span_of("RADIAL"), error));
    const char *keyword = mrcm_span_is(deck->keyword, "DIMENS") ? "DIMENS" : "SPECGRID";
    return mrcm_set_file_cells(reader->rock, cells, keyword, deck->source->line, error);
}

static mrcm_status read_grid_unit(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    static const char *const units[] = {"m", "ft", "cm"};
    mrcm_span item;
    MRCM_TRY(mrcm_deck_read_record(&reader->deck, &item, 1, NULL, error));
    const int unit = mrcm_find_word(item, "METRES FEET CM");
    if (unit >= 0)
        reader->rock->length_unit = units[unit];
    else if (!mrcm_is_empty(item))
        mrcm_warn(reader->rock->monitor, "%s, line %d: GRIDUNIT '%.*s' is not known, and lengths are not converted",
                  reader->deck.source->file.path, reader->deck.source->line, MRCM_EXCERPT(item));
    return MRCM_OK;
}

/* A local grid has arrays of its own, which must not replace the main grid's. */
static mrcm_status skip_local_grid(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    MRCM_TRY(mrcm_pass_over_keyword(reader, deck->word, error));
    const char *path = deck->source->file.path;
    const int line = deck->source->line;
    do
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
    while (!mrcm_is_empty(deck->word) && !mrcm_span_is(deck->keyword, "ENDFIN"));
    return mrcm_is_empty(deck->word) ? mrcm_fail_at(error, path, line, "expected ENDFIN after this local grid")
                                     : MRCM_OK;
}

mrcm_status mrcm_read_rock_keyword(mrcm_eclipse_reader *reader, mrcm_eclipse_geometry *geometry, mrcm_error *error)
{
    static const char *const length_units[] = {"m", "m", "m", "ft", "cm"}; /* a deck is metric unless it says not */
    const mrcm_span keyword = reader->deck.keyword;
    const size_t nx = reader->rock->cells[0], ny = reader->rock->cells[1], nz = reader->rock->cells[2];
    const int array = mrcm_array_of_keyword(reader, reader->deck.word), axis = mrcm_find_word(keyword, "DXV DYV DZV");
    const int unit_system = mrcm_find_word(keyword, "RUNSPEC METRIC PVT-M FIELD LAB");

    if (array >= 0)
        return mrcm_read_deck_array(reader, array, error);
    if (axis >= 0)
        return mrcm_read_deck_list(reader, reader->rock->cells[axis], &geometry->axis_size[axis], error);
    if (mrcm_span_is(keyword, "COORD"))
        return mrcm_read_deck_list(reader, 6 * (nx + 1) * (ny + 1), &geometry->pillars, error);
    if (mrcm_span_is(keyword, "ZCORN"))
        return mrcm_read_deck_list(reader, 8 * nx * ny * nz, &geometry->corner_depths, error);
    if (mrcm_span_is(keyword, "DEPTHZ"))
        return mrcm_read_deck_list(reader, (nx + 1) * (ny + 1), &geometry->node_depths, error);
    if (mrcm_find_word(keyword, "DIMENS SPECGRID") >= 0)
        return read_dimensions(reader, error);
    if (mrcm_span_is(keyword, "BOX"))
        return mrcm_read_deck_box(reader, error);
    if (mrcm_is_deck_operation(reader))
        return mrcm_read_deck_operations(reader, error);
    if (mrcm_span_is(keyword, "GRIDUNIT"))
        return read_grid_unit(reader, error);
    if (mrcm_find_word(keyword, "CARFIN RADFIN RADFIN4 REFINE") >= 0)
        return skip_local_grid(reader, error);
    if (mrcm_find_word(keyword, "ENDBOX EDIT") >= 0)
        reader->box = (mrcm_box){0};
    if (unit_system >= 0)
        reader->rock->length_unit = length_units[unit_system];
    if (mrcm_find_word(keyword, "RUNSPEC GRID EDIT") >= 0)
        reader->section = unit_system >= 0 ? MRCM_RUNSPEC_SECTION : MRCM_GRID_SECTION;
    if (unit_system >= 0 || mrcm_find_word(keyword, "GRID EDIT ENDBOX") >= 0)
        return MRCM_OK;
    return mrcm_pass_over_keyword(reader, reader->deck.word, error);
}

static mrcm_status read_keywords(mrcm_eclipse_reader *reader, mrcm_eclipse_geometry *geometry, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    for (;;) {
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
        if (mrcm_is_past_grid(deck))
            break;
        MRCM_TRY(mrcm_read_rock_keyword(reader, geometry, error));
        MRCM_TRY(mrcm_deck_report_progress(deck, error));
    }
    if (!mrcm_is_empty(deck->word))
        mrcm_list_name(&reader->rock->account.passed_over, "all from %.*s on", MRCM_EXCERPT(deck->word));
    else if (!mrcm_deck_is_at_end(deck) || deck->source > deck->sources)
        mrcm_list_name(&reader->rock->account.passed_over, "all after END");
    return MRCM_OK;
}

/* The name must outlast the reader. */
static mrcm_status place(mrcm_eclipse_reader *reader, mrcm_role role, int array, mrcm_error *error)
{
    const mrcm_deck_array *source = &reader->arrays[array];
    const char *name = mrcm_copy_text(reader->rock->arena, source->keyword, strlen(source->keyword), error);
    if (!name)
        return MRCM_NO_MEMORY;
    const mrcm_cell_values values = {.values = source->values,
                                     .lines = source->lines,
                                     .path = source->path,
                                     .name = name,
                                     .meaning = mrcm_meaning_of(mrcm_span_of(name))};
    mrcm_place_values(reader->rock, role, values, 1);
    return MRCM_OK;
}

/* The keyword itself, or else another name for the same property. Negative if the file has neither. */
static int find_wanted(const mrcm_eclipse_reader *reader)
{
    const mrcm_span wanted = mrcm_span_of(reader->rock->wanted);
    const int array = mrcm_array_of_keyword(reader, wanted), role = mrcm_role_of(wanted);
    if (reader->arrays[array].values)
        return array;
    return role <= MRCM_POROSITY && reader->arrays[role].values ? role : -1;
}

/* FileArray makes one keyword the porosity if it is named so, and otherwise the isotropic permeability. */
static mrcm_status place_wanted(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_rock_file *rock = reader->rock;
    const int wanted = find_wanted(reader);
    if (wanted < 0)
        return mrcm_fail_at(error, rock->path, 0, "FileArray is '%s', but the file has no such keyword", rock->wanted);
    const bool is_porosity =
        wanted == MRCM_POROSITY || mrcm_role_resembled(mrcm_span_of(rock->wanted)) == MRCM_POROSITY;
    const bool is_along_x = mrcm_role_of(mrcm_span_of(rock->wanted)) == MRCM_KX;
    for (int role = is_porosity ? MRCM_POROSITY : MRCM_KX; role <= (is_porosity ? MRCM_POROSITY : MRCM_KZ); role++) {
        if (role == wanted || !rock->property[role].values)
            continue;
        rock->property[role].values = NULL;
        mrcm_list_name(&rock->account.passed_over, "%s", rock->property[role].name);
        const size_t size = mrcm_volume(rock->cells) * sizeof(double);
        if (is_along_x && role != MRCM_KX &&
            memcmp(reader->arrays[role].values, reader->arrays[wanted].values, size) != 0)
            mrcm_warn(rock->monitor, "%s: %s is passed over, since FileArray gives one permeability for all directions",
                      rock->path, rock->property[role].name);
    }
    if (!is_porosity && wanted <= MRCM_KZ)
        rock->property[wanted].values = NULL;
    return place(reader, is_porosity ? MRCM_POROSITY : MRCM_KX, wanted, error);
}

static mrcm_status choose_properties(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_rock_file *rock = reader->rock;
    bool has_property = false;
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++)
        has_property |= rock->property[role].values && (!rock->for_porosity || role == MRCM_POROSITY);
    if (*rock->wanted)
        return place_wanted(reader, error);
    if (has_property)
        return MRCM_OK;
    return mrcm_fail_at(error, rock->path, 0, "expected %s, found none%s%s: %s",
                        rock->for_porosity ? "the keyword PORO" : "PERMX, PERMY, PERMZ, PORO, NTG or ACTNUM",
                        rock->account.passed_over.count > 0 ? ", and passed over " : "", rock->account.passed_over.text,
                        rock->for_porosity ? "check PorosityFileName"
                                           : "if the permeability has another keyword, set FileArray to it");
}

/* A layer that TOPS leaves out lies on the one above. */
static void stack_layers(const mrcm_eclipse_geometry *geometry, const int cells[3], double *tops)
{
    const double *by_cell = geometry->size[2], *by_layer = geometry->axis_size[2];
    const int layer = cells[0] * cells[1];
    for (int above = 0; (by_cell || by_layer) && above < layer * (cells[2] - 1); above++)
        if (isnan(tops[above + layer]))
            tops[above + layer] = tops[above] + (by_cell ? by_cell[above] : by_layer[above / layer]);
}

mrcm_status mrcm_place_deck_arrays(mrcm_eclipse_reader *reader, mrcm_eclipse_geometry *geometry, mrcm_error *error)
{
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++)
        MRCM_TRY(place(reader, role, role, error));
    for (int axis = 0; axis < 3; axis++)
        geometry->size[axis] = reader->arrays[MRCM_ARRAY_DX + axis].values;
    geometry->tops = reader->arrays[MRCM_ARRAY_TOPS].values;
    if (geometry->tops)
        stack_layers(geometry, reader->rock->cells, reader->arrays[MRCM_ARRAY_TOPS].values);
    geometry->active = reader->arrays[MRCM_ACTIVE].values;
    return MRCM_OK;
}

static mrcm_status measure_grid(mrcm_rock_file *rock, const mrcm_eclipse_geometry *geometry, mrcm_error *error)
{
    if (!geometry->pillars != !geometry->corner_depths)
        mrcm_warn(rock->monitor, "%s has only one of COORD and ZCORN, which gives no cell size", rock->path);

    mrcm_box window;
    MRCM_TRY(mrcm_file_window(rock, &window, error));
    const mrcm_grid_measure measure = mrcm_measure_eclipse_grid(geometry, rock->cells, &window);
    memcpy(rock->spacing, measure.spacing, sizeof rock->spacing);
    for (int axis = 0; axis < 3; axis++)
        if (isfinite(measure.origin[axis]) && !(axis < 2 && measure.is_turned))
            rock->anchor[axis] = (mrcm_anchor){MRCM_AT_SIDE, measure.origin[axis]};
    if (measure.is_turned && !measure.is_uneven && !measure.is_deformed)
        mrcm_warn(rock->monitor,
                  "%s: the grid is turned or mirrored, and is loaded with x and y along its i and j, from zero: place "
                  "wells by i and j",
                  rock->path);
    if (measure.is_uneven || measure.is_deformed)
        mrcm_warn(rock->monitor, "%s: the %s is loaded on its logical box at mean cell size, %.6g x %.6g x %.6g",
                  rock->path,
                  geometry->corner_depths ? "corner-point grid"
                  : measure.is_uneven     ? "unevenly spaced grid"
                                          : "grid, whose layers are not level,",
                  rock->spacing[0], rock->spacing[1], rock->spacing[2]);
    return MRCM_OK;
}

mrcm_status mrcm_read_eclipse_rock(mrcm_rock_file *rock, const mrcm_input_file *file, mrcm_error *error)
{
    mrcm_eclipse_reader reader = {.rock = rock};
    mrcm_eclipse_geometry geometry = {0};
    rock->format = "Eclipse input";
    mrcm_deck_open(&reader.deck, file, rock->monitor, rock->arena);
    MRCM_TRY(read_keywords(&reader, &geometry, error));
    mrcm_finish_deck_arrays(&reader);
    MRCM_TRY(mrcm_place_deck_arrays(&reader, &geometry, error));
    MRCM_TRY(choose_properties(&reader, error));
    return rock->for_porosity ? MRCM_OK : measure_grid(rock, &geometry, error);
}
