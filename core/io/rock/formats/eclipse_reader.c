#include "io/rock/formats/eclipse_reader.h"

#include "io/eclipse/keywords.h"

/* By their numbers. */
static const char ARRAYS[] = "PERMX PERMY PERMZ PORO NTG ACTNUM DX DY DZ TOPS";

/* Other programs write longer names, such as PERMEABILITY_Z, whose first eight letters would not tell them apart. */
static mrcm_role role_of_keyword(mrcm_span word)
{
    const mrcm_span stem = {word.start, word.end - word.start > 4 ? word.start + 4 : word.end};
    return mrcm_span_is(word, "PERMEABI")           ? MRCM_KX
           : mrcm_find_word(stem, "PERM PORO") >= 0 ? mrcm_role_of(word)
                                                    : MRCM_NO_ROLE;
}

int mrcm_array_of_keyword(const mrcm_eclipse_reader *reader, mrcm_span word)
{
    const int array = mrcm_find_word(word, ARRAYS);
    if (array >= 0 || mrcm_is_empty(word))
        return array;
    if (mrcm_span_is(word, reader->rock->wanted))
        return MRCM_ARRAY_WANTED;
    for (int further = MRCM_ARRAY_COUNT; further < MRCM_ARRAY_COUNT + reader->further_count; further++)
        if (mrcm_span_is(word, reader->arrays[further].keyword))
            return further;
    const mrcm_role role = role_of_keyword(word);
    return role < MRCM_PROPERTY_COUNT ? (int)role : -1;
}

double *mrcm_deck_values(const mrcm_eclipse_reader *reader, const char *keyword)
{
    const int array = mrcm_array_of_keyword(reader, mrcm_span_of(keyword));
    return array < 0 ? NULL : reader->arrays[array].values;
}

/* NULL if there is no reason to think that it matters. Outside a deck, a file may hold any property of a model. */
static const char *why_it_matters(const mrcm_eclipse_reader *reader, mrcm_span word)
{
    const mrcm_rock_file *rock = reader->rock;
    if (reader->section == MRCM_LATER_SECTION)
        return NULL;
    if (mrcm_keyword_changes_flow(word) || role_of_keyword(word) == MRCM_OFF_DIAGONAL ||
        (rock->in_true_shape && mrcm_find_word(word, "PINCHREG PINCHXY ISOLNUM") >= 0))
        return "although it would change the flow";
    if (mrcm_keyword_is_harmless(word) || mrcm_keyword_is_read(word))
        return NULL;
    const mrcm_role resembled = mrcm_role_resembled(word);
    if (resembled != MRCM_NO_ROLE && rock->in_true_shape)
        return "although it may describe the rock";
    if (resembled != MRCM_NO_ROLE)
        return resembled == MRCM_KX && (*rock->wanted || rock->for_porosity)
                   ? NULL
                   : "although it may describe the rock: FileArray can name it";
    if (mrcm_keyword_is_misspelt(word))
        return "but may be a misspelt keyword";
    return reader->section == MRCM_GRID_SECTION && reader->deck.is_alone ? "since it is not known here" : NULL;
}

mrcm_status mrcm_pass_over_keyword(mrcm_eclipse_reader *reader, mrcm_span word, mrcm_error *error)
{
    const mrcm_deck_source *source = reader->deck.source;
    mrcm_rock_file *rock = reader->rock;
    if (role_of_keyword(word) == MRCM_OFF_DIAGONAL && !rock->for_porosity && !*rock->wanted)
        return mrcm_fail_at(error, source->file.path, source->line, "%.*s: off-diagonal permeability is not supported",
                            MRCM_EXCERPT(word));
    if (rock->in_true_shape && mrcm_find_word(word, "RADIAL SPIDER DUALPORO DUALPERM") >= 0)
        return mrcm_fail_at(error, source->file.path, source->line, "%.*s: %s not supported", MRCM_EXCERPT(word),
                            mrcm_upper(*word.start) == 'D' ? "dual porosity is" : "radial grids are");
    const char *reason = why_it_matters(reader, word);
    const bool is_listed = reason || (reader->section != MRCM_RUNSPEC_SECTION && reader->deck.is_alone &&
                                      mrcm_find_word(word, "ECHO NOECHO") < 0);
    if (is_listed && mrcm_list_name(&rock->account.passed_over, "%.*s", MRCM_EXCERPT(word)) && reason)
        mrcm_warn(rock->monitor, "%s, line %d: %.*s is ignored, %s", source->file.path, source->line,
                  MRCM_EXCERPT(word), reason);
    return MRCM_OK;
}

/* Whether an array that is kept only to be looked at may have been meant to change the flow. */
static bool is_suspect(mrcm_span word)
{
    const mrcm_span stem = {word.start, word.end - word.start > 4 ? word.start + 4 : word.end};
    return !mrcm_keyword_is_cell_array(word) &&
           (mrcm_keyword_changes_flow(word) || mrcm_keyword_is_misspelt(word) || mrcm_span_is(word, "ISOLNUM") ||
            mrcm_find_word(stem, "PERM MULT TRAN") >= 0);
}

mrcm_status mrcm_name_deck_array(mrcm_eclipse_reader *reader, mrcm_span word, int *array, mrcm_error *error)
{
    *array = mrcm_array_of_keyword(reader, word);
    if (*array >= 0 || !reader->rock->in_true_shape)
        return MRCM_OK;
    if (mrcm_is_empty(word) || !mrcm_is_letter(*word.start) || mrcm_excerpt_length(word) < word.end - word.start)
        return mrcm_deck_fail(&reader->deck, error, "expected the name of an array, found '%.*s'", MRCM_EXCERPT(word));
    if (MRCM_ARRAY_COUNT + reader->further_count == MRCM_MOST_ARRAYS)
        return mrcm_deck_fail(&reader->deck, error, "a grid may have at most %d arrays", MRCM_MOST_ARRAYS);
    *array = MRCM_ARRAY_COUNT + reader->further_count++;
    mrcm_deck_array *further = &reader->arrays[*array];
    further->defaults_to_one = mrcm_keyword_defaults_to_one(word);
    for (int letter = 0; word.start + letter < word.end; letter++)
        further->keyword[letter] = mrcm_upper(word.start[letter]);
    return is_suspect(word) ? mrcm_pass_over_keyword(reader, word, error) : MRCM_OK;
}

bool mrcm_comes_too_late(mrcm_eclipse_reader *reader, mrcm_span word)
{
    const mrcm_deck_source *source = reader->deck.source;
    if (reader->section != MRCM_LATER_SECTION || (mrcm_find_word(word, ARRAYS) < 0 && !mrcm_keyword_changes_flow(word)))
        return false;
    if (mrcm_list_name(&reader->rock->account.passed_over, "%.*s after EDIT", MRCM_EXCERPT(word)))
        mrcm_warn(reader->rock->monitor, "%s, line %d: %.*s is ignored, since it belongs in GRID or EDIT",
                  source->file.path, source->line, MRCM_EXCERPT(word));
    return true;
}

bool mrcm_is_past_grid(const mrcm_deck *deck)
{
    return mrcm_is_empty(deck->word) || mrcm_find_word(deck->keyword, "PROPS REGIONS SOLUTION SUMMARY SCHEDULE") >= 0;
}

/* ZCORN has eight values for each cell. */
enum { CORNERS = MRCM_ARRAY_COUNT };

static void note_array(const mrcm_eclipse_reader *reader, mrcm_span word, bool is_made[CORNERS + 1])
{
    const int array = mrcm_span_is(word, "ZCORN") ? CORNERS : mrcm_array_of_keyword(reader, word);
    if (array >= 0 && (array < MRCM_ARRAY_COUNT || mrcm_span_is(word, "ZCORN")))
        is_made[array] = true;
}

static mrcm_status find_arrays(const mrcm_eclipse_reader *reader, mrcm_deck *deck, bool is_made[CORNERS + 1])
{
    for (;;) {
        MRCM_TRY(mrcm_deck_next_keyword(deck, NULL));
        if (mrcm_is_past_grid(deck))
            return MRCM_OK;
        note_array(reader, deck->word, is_made);
        for (mrcm_span target = deck->word; mrcm_keyword_has_list_of_records(deck->word) && !mrcm_is_empty(target);
             note_array(reader, target, is_made))
            MRCM_TRY(mrcm_deck_next_target(deck, &target, NULL));
    }
}

/* Only where the most that a deck could need does not fit is it worth looking through its keywords first. */
mrcm_status mrcm_check_room_for_deck(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    const double cells = mrcm_volume(reader->rock->cells);
    const double for_array = cells * (sizeof(double) + sizeof(int)), for_corners = 8 * cells * sizeof(double);
    if (reader->has_room ||
        mrcm_check_room(reader->rock, MRCM_ARRAY_COUNT * for_array + for_corners, NULL) == MRCM_OK) {
        reader->has_room = true;
        return MRCM_OK;
    }
    mrcm_arena scratch = {0};
    mrcm_deck deck;
    bool is_made[CORNERS + 1] = {false};
    mrcm_deck_open(&deck, &reader->deck.sources[0].file, NULL, &scratch);
    find_arrays(reader, &deck, is_made); /* any fault is met again, and reported then */
    mrcm_arena_release(&scratch);
    double bytes = is_made[CORNERS] * for_corners;
    for (int array = 0; array < MRCM_ARRAY_COUNT; array++)
        bytes += is_made[array] * for_array;
    reader->has_room = true;
    return mrcm_check_room(reader->rock, bytes, error);
}
