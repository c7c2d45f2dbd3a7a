#include "io/deck/refusals.h"

#include <string.h>

static bool is_news(mrcm_deck_file *file, mrcm_span keyword, const char *reason)
{
    return mrcm_list_name(&file->noticed, "%.*s %s", MRCM_EXCERPT(keyword), reason);
}

void mrcm_note_keyword(mrcm_deck_file *file, mrcm_span keyword, mrcm_deck_place place, const char *reason)
{
    if (!is_news(file, keyword, reason))
        return;
    mrcm_list_name(&file->grid.reader.rock->account.passed_over, "%.*s", MRCM_EXCERPT(keyword));
    mrcm_warn(file->monitor, "%s, line %d: %.*s: %s, and the deck runs without it", place.path, place.line,
              MRCM_EXCERPT(keyword), reason);
}

static void add_refusal(mrcm_deck_file *file, mrcm_span keyword, mrcm_deck_place place, const char *reason)
{
    const char *slash = strrchr(place.path, '/');
    if (file->refusal.status == MRCM_OK)
        (void)mrcm_fail_at(&file->refusal, place.path, place.line, "%.*s: %s", MRCM_EXCERPT(keyword), reason);
    else
        mrcm_list_name(&file->refused, "%.*s (%s, line %d)", MRCM_EXCERPT(keyword), slash ? slash + 1 : place.path,
                       place.line);
    file->monitor = file->deck->monitor = NULL;
}

void mrcm_refuse_keyword(mrcm_deck_file *file, mrcm_span keyword, mrcm_deck_place place, const char *reason)
{
    if (file->ignores_unsupported)
        mrcm_note_keyword(file, keyword, place, reason);
    else if (is_news(file, keyword, reason))
        add_refusal(file, keyword, place, reason);
}

void mrcm_refuse_item(mrcm_deck_file *file, const char *reason)
{
    mrcm_refuse_keyword(file, file->deck->word, mrcm_place_in(file->deck), reason);
}

mrcm_status mrcm_refuse_deck(mrcm_deck_file *file, const char *reason, mrcm_error *error)
{
    add_refusal(file, file->deck->word, file->place, reason);
    file->is_beyond_help = true;
    return mrcm_report_refusals(file, MRCM_BAD_INPUT, error);
}

mrcm_status mrcm_report_refusals(const mrcm_deck_file *file, mrcm_status status, mrcm_error *error)
{
    if (file->refusal.status == MRCM_OK || status == MRCM_CANCELLED)
        return status;
    const bool are_several = file->refused.count > 0;
    return mrcm_fail(error, MRCM_BAD_INPUT, "%s%s%s%s", file->refusal.message, are_several ? ". Also refused: " : "",
                     file->refused.text,
                     file->is_beyond_help ? ""
                     : are_several        ? ". Set IgnoreUnsupported to run the deck without them"
                                          : ". Set IgnoreUnsupported to run the deck without it");
}
