/* A deck on several ranks. */
#include "base/memory.h"
#include "base/parallel/ranks.h"
#include "mrcm/deck.h"

#include <string.h>

static const int DECKS_GROUPS = MRCM_GROUP_MODEL | MRCM_GROUP_TIME;

/* `settings` are rank 0's, and NULL elsewhere. */
static mrcm_status share_settings(mrcm_ranks *ranks, char *settings, mrcm_options *options, mrcm_arena *scratch,
                                  mrcm_error *error)
{
    size_t size = settings ? strlen(settings) + 1 : 0;
    char *text = settings;
    MRCM_TRY(mrcm_ranks_share(ranks, settings, &size, sizeof size, error));
    if (!settings)
        MRCM_NEW(scratch, text, size, error);
    MRCM_TRY(mrcm_ranks_share(ranks, settings, text, size, error));
    return settings ? MRCM_OK : mrcm_options_parse(options, DECKS_GROUPS, text, error);
}

mrcm_status mrcm_deck_read_part(mrcm_ranks *ranks, mrcm_options *options, const mrcm_monitor *monitor,
                                mrcm_layout **layout, mrcm_rock **rock, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    mrcm_rock *whole = NULL;
    char *settings = NULL;
    *layout = NULL;
    *rock = NULL;
    mrcm_status status = mrcm_rank(ranks) == 0 ? mrcm_deck_read(options, monitor, &whole, error) : MRCM_OK;
    if (whole)
        status = mrcm_options_format(options, DECKS_GROUPS, &settings, error);
    status = mrcm_ranks_agree(ranks, status, error);
    if (status == MRCM_OK)
        status = mrcm_ranks_agree(ranks, share_settings(ranks, settings, options, &scratch, error), error);
    mrcm_text_destroy(settings);
    mrcm_arena_release(&scratch);
    if (status == MRCM_OK)
        return mrcm_rock_hand_out(ranks, whole, options, monitor, layout, rock, error);
    mrcm_rock_destroy(whole);
    return status;
}
