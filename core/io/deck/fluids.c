#include "io/deck/fluids.h"

#include "io/deck/refusals.h"
#include "io/rock/formats/eclipse_arrays.h"

/* In the order of mrcm_rock_array. */
static const char ARRAYS[] =
    "SATNUM PVTNUM ROCKNUM EQLNUM SWAT PRESSURE SWATINIT SWL SWCR SWU SOWCR KRW KRO KRWR KRORW PCW";

static int count_records(const mrcm_runspec *runspec, mrcm_span keyword)
{
    const bool is_rock = mrcm_span_is(keyword, "ROCK");
    if (mrcm_find_word(keyword, "SWOF SWFN SOF2 SOF3 PPCWMAX") >= 0 ||
        (is_rock && runspec->rock_numbering == MRCM_ROCK_BY_SATNUM))
        return runspec->rock_types;
    if (is_rock && runspec->rock_numbering == MRCM_ROCK_BY_ROCKNUM && runspec->rock_regions > 0)
        return runspec->rock_regions;
    if (is_rock || mrcm_find_word(keyword, "PVTW PVCDO PVDO DENSITY GRAVITY") >= 0)
        return runspec->fluid_regions;
    return mrcm_span_is(keyword, "EQUIL") ? runspec->equilibrium_regions : 1;
}

mrcm_status mrcm_read_deck_table(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)items;
    mrcm_deck *deck = file->deck;
    file->tables.units = file->grid.units;
    MRCM_TRY(mrcm_read_table_keyword(deck, count_records(&file->runspec, deck->keyword), &file->tables, error));
    mrcm_list_name(&file->table_keywords, "%.*s", MRCM_EXCERPT(deck->keyword));
    return MRCM_OK;
}

static mrcm_status fill_end_points(mrcm_eclipse_reader *reader, mrcm_deck_array *array, mrcm_error *error)
{
    (void)error;
    const mrcm_deck_file *file = (mrcm_deck_file *)reader;
    const int which = mrcm_find_word(mrcm_span_of(array->keyword), ARRAYS);
    const double *numbers = mrcm_deck_values(reader, "SATNUM");
    for (int cell = 0; cell < file->rock->grid.cell_count && which >= MRCM_ARRAY_SWL; cell++) {
        const double number = numbers ? numbers[cell] : 1.0;
        if (number >= 1.0 && number <= file->rock_type_count)
            array->values[cell] = mrcm_type_end_point(&file->rock_types[(int)number - 1], which);
    }
    return MRCM_OK;
}

mrcm_status mrcm_prepare_end_points(mrcm_deck_file *file, mrcm_error *error)
{
    MRCM_TRY(mrcm_finish_tables(&file->tables, file->grid.reader.rock->path, error));
    file->grid.reader.calculate = fill_end_points;
    if (file->tables.of[MRCM_TABLE_SWOF].count == 0)
        return MRCM_OK;
    return mrcm_make_rock_types(&file->tables, NULL, NULL, file->arena, &file->rock_types, &file->rock_type_count,
                                error);
}

/* `Tables` would fall back on the options for what it lacks. */
static mrcm_status check_tables(const mrcm_deck_file *file, mrcm_error *error)
{
    const mrcm_table_list *of = file->tables.of;
    const char *missing = of[MRCM_TABLE_SWOF].count == 0                                ? "SWOF, or SWFN with SOF2"
                          : of[MRCM_TABLE_PVTW].count == 0                              ? "PVTW"
                          : of[MRCM_TABLE_DENSITY].count == 0                           ? "DENSITY or GRAVITY"
                          : of[MRCM_TABLE_PVDO].count + of[MRCM_TABLE_PVCDO].count == 0 ? "PVDO or PVCDO"
                                                                                        : NULL;
    return missing ? mrcm_fail_at(error, file->grid.reader.rock->path, 0, "expected %s in PROPS, found none", missing)
                   : MRCM_OK;
}

/* NULL if it has no values. */
static const mrcm_deck_array *find_array(const mrcm_deck_file *file, mrcm_span keyword)
{
    const mrcm_eclipse_reader *reader = &file->grid.reader;
    const int array = mrcm_array_of_keyword(reader, keyword);
    return array >= 0 && reader->arrays[array].values ? &reader->arrays[array] : NULL;
}

static mrcm_status complete_initial_state(mrcm_deck_file *file, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &file->grid.reader;
    const mrcm_deck_array *oil = find_array(file, mrcm_span_of("SOIL"));
    if (file->tables.of[MRCM_TABLE_EQUIL].count > 0)
        return MRCM_OK;
    if (!mrcm_deck_values(reader, "PRESSURE") || (!mrcm_deck_values(reader, "SWAT") && !oil))
        return mrcm_fail_at(error, reader->rock->path, 0, "expected EQUIL, or PRESSURE and SWAT, in SOLUTION");
    if (mrcm_deck_values(reader, "SWAT"))
        return MRCM_OK;
    int array;
    MRCM_TRY(mrcm_name_deck_array(reader, mrcm_span_of("SWAT"), &array, error));
    MRCM_TRY(mrcm_open_deck_array(reader, array, mrcm_span_of("SWAT"), error));
    for (int cell = 0; cell < file->rock->grid.cell_count; cell++)
        reader->arrays[array].values[cell] = 1.0 - oil->values[cell];
    return MRCM_OK;
}

/* NULL if the array has an effect. */
static const char *why_unused(const mrcm_deck_file *file, mrcm_rock_array which)
{
    const bool has_equilibrium = file->tables.of[MRCM_TABLE_EQUIL].count > 0;
    if (which >= MRCM_ARRAY_SWL && !file->runspec.scales_end_points)
        return "RUNSPEC has no ENDSCALE";
    if (which == MRCM_ARRAY_SWATINIT && !has_equilibrium)
        return "there is no EQUIL";
    if ((which == MRCM_ARRAY_SATURATION || which == MRCM_ARRAY_PRESSURE) && has_equilibrium)
        return "EQUIL gives the initial state";
    if (which == MRCM_ARRAY_ROCK_REGION && file->runspec.rock_numbering != MRCM_ROCK_BY_ROCKNUM)
        return "ROCKOPTS does not ask for it";
    return NULL;
}

static mrcm_status set_array(mrcm_deck_file *file, mrcm_rock_array which, const mrcm_deck_array *array,
                             mrcm_error *error)
{
    const mrcm_status status = mrcm_rock_set_array(file->rock, which, array->values, error);
    if (status == MRCM_BAD_INPUT) {
        mrcm_add_context(error, "%s", array->keyword);
        mrcm_add_place(error, array->path, 0);
    }
    return status;
}

/* Without an array of its own, the rock's compressibility follows PVTNUM. */
static mrcm_status number_rock_regions(mrcm_deck_file *file, mrcm_error *error)
{
    const int numbering = file->runspec.rock_numbering;
    const mrcm_span keyword = mrcm_span_of(numbering == MRCM_ROCK_BY_SATNUM ? "SATNUM" : "ROCKNUM");
    int array;
    if (numbering == MRCM_ROCK_BY_PVTNUM)
        return MRCM_OK;
    MRCM_TRY(mrcm_name_deck_array(&file->grid.reader, keyword, &array, error));
    MRCM_TRY(mrcm_open_deck_array(&file->grid.reader, array, keyword, error));
    return set_array(file, MRCM_ARRAY_ROCK_REGION, &file->grid.reader.arrays[array], error);
}

mrcm_status mrcm_write_deck_fluids(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error)
{
    MRCM_TRY(check_tables(file, error));
    MRCM_TRY(complete_initial_state(file, error));
    mrcm_span rest = mrcm_span_of(ARRAYS), keyword;
    for (mrcm_rock_array which = 0; mrcm_next_field(&rest, ' ', &keyword); which++) {
        const mrcm_deck_array *array = find_array(file, keyword);
        const char *reason = why_unused(file, which);
        if (array && reason)
            mrcm_note_keyword(file, keyword, mrcm_place_of_array(file, array), reason);
        else if (array)
            MRCM_TRY(set_array(file, which, array, error));
    }
    MRCM_TRY(number_rock_regions(file, error));
    mrcm_account_add(&file->grid.reader.rock->account, "Tables: %s", file->table_keywords.text);
    char *text;
    MRCM_TRY(mrcm_format_tables(&file->tables, &text, error));
    return mrcm_options_set(options, "Tables", text, error);
}
