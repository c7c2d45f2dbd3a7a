#include "io/rock/recognition.h"

#include "io/eclipse/lines.h"
#include "io/rock/formats/formats.h"
#include "io/text/table_layout.h"

#include <string.h>

static bool is_rock_property(mrcm_span name)
{
    return mrcm_role_of(name) <= MRCM_POROSITY;
}

/* Numbers under no heading, or under one that names rock. */
static bool is_rock_table(mrcm_span text)
{
    bool may_be_decimal;
    const char separator = mrcm_guess_separator(text, &may_be_decimal);
    const mrcm_table_layout layout = mrcm_find_table_layout(text, separator, is_rock_property);
    bool names_rock = is_rock_property(layout.title), has_heading = false;
    for (mrcm_span rest = layout.header, name; mrcm_next_column_name(&rest, layout.header_separator, &name);)
        names_rock |= is_rock_property(name);
    for (mrcm_span rest = {text.start, layout.body.start}, line; mrcm_next_line(&rest, &line);)
        has_heading |= !mrcm_is_empty(mrcm_without_comment(line));
    return layout.columns > 0 && (names_rock || !has_heading);
}

/* ParaView opens these as tables, and a table of numbers may be anything. */
static bool has_extension_of_table(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && mrcm_find_word(mrcm_span_of(dot + 1), "csv tsv txt") >= 0;
}

static bool recognises(const char *path, mrcm_arena *arena)
{
    static const char keywords[] = "RUNSPEC DIMENS SPECGRID COORD ZCORN PERMX PERMY PERMZ PORO NTG ACTNUM";
    mrcm_input_file file;
    if (mrcm_load_file_start(path, arena, &file, NULL) != MRCM_OK)
        return false;
    if (mrcm_is_hdf5(&file))
        return mrcm_hdf5_holds_rock(path);
    if (mrcm_is_npy(&file))
        return true;
    if (mrcm_decode_text(&file, arena, NULL) != MRCM_OK)
        return false;
    const mrcm_span text = mrcm_span_of(file.bytes);
    if (mrcm_is_deck(text))
        return mrcm_mentions_keyword(text, keywords);
    return mrcm_is_gslib(text) || (!has_extension_of_table(path) && (mrcm_is_esri_grid(text) || is_rock_table(text)));
}

bool mrcm_looks_like_rock(const char *path)
{
    mrcm_arena arena = {0};
    const bool is_rock = path && recognises(path, &arena);
    mrcm_arena_release(&arena);
    return is_rock;
}
