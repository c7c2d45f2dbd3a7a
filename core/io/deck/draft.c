#include "io/deck/draft.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* A few lines with name patterns can stand for a great many. */
enum { MOST_MEGABYTES = 100 };

static mrcm_status make_room(mrcm_draft *draft, size_t length)
{
    char *larger;
    MRCM_NEW(draft->arena, larger, 2 * length + 1, NULL);
    memcpy(larger, mrcm_draft_text(draft), draft->length);
    mrcm_release(draft->arena, draft->text);
    draft->text = larger;
    draft->capacity = 2 * length + 1;
    return MRCM_OK;
}

void mrcm_draft_add(mrcm_draft *draft, const char *format, ...)
{
    while (draft->status == MRCM_OK) {
        va_list arguments;
        va_start(arguments, format);
        const size_t length = draft->length + mrcm_format_list(draft->text ? draft->text + draft->length : NULL,
                                                               draft->capacity - draft->length, format, arguments);
        va_end(arguments);
        if (length > MOST_MEGABYTES * (size_t)1000000) {
            draft->status = MRCM_BAD_INPUT;
        } else if (length >= draft->capacity) {
            draft->status = make_room(draft, length);
        } else {
            draft->length = length;
            return;
        }
    }
}

void mrcm_draft_setting(mrcm_draft *draft, const char *name, double value)
{
    if (!isnan(value))
        mrcm_draft_add(draft, " %s=%.15g", name, value);
}

mrcm_status mrcm_draft_check(const mrcm_draft *draft, const char *option, mrcm_error *error)
{
    if (draft->status == MRCM_BAD_INPUT)
        return mrcm_fail(error, MRCM_BAD_INPUT, "as %s, the deck would be over %d MB of text", option, MOST_MEGABYTES);
    return draft->status == MRCM_OK ? MRCM_OK : mrcm_fail(error, draft->status, "no memory for the deck's %s", option);
}

mrcm_status mrcm_draft_into(const mrcm_draft *draft, mrcm_options *options, const char *option, mrcm_error *error)
{
    MRCM_TRY(mrcm_draft_check(draft, option, error));
    return mrcm_options_set(options, option, mrcm_draft_text(draft), error);
}
