/* Reading a whole deck. */
#include "base/options/options.h"
#include "io/eclipse/lines.h"
#include "io/text/input_file.h"
#include "mrcm/deck.h"

mrcm_status mrcm_deck_read(mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock, mrcm_error *error)
{
    (void)monitor;
    *rock = NULL;
    return mrcm_fail_at(error, options->file_name, 0, "a deck's fluids and wells cannot be read yet");
}

bool mrcm_deck_recognises(const char *path)
{
    mrcm_arena arena = {0};
    mrcm_input_file start;
    const bool is_deck = path && mrcm_load_file_start(path, &arena, &start, NULL) == MRCM_OK &&
                         mrcm_decode_text(&start, &arena, NULL) == MRCM_OK &&
                         mrcm_mentions_keyword(mrcm_span_of(start.bytes), "RUNSPEC");
    mrcm_arena_release(&arena);
    return is_deck;
}
