/* The text of an option, while it is being written. */
#ifndef MRCM_IO_DECK_DRAFT_H
#define MRCM_IO_DECK_DRAFT_H

#include "base/memory.h"
#include "mrcm/options.h"

/* Ready once `arena` is set. It remembers its first failure, and takes nothing more after that. */
typedef struct mrcm_draft {
    mrcm_arena *arena;
    char *text;
    size_t length, capacity;
    mrcm_status status;
} mrcm_draft;

__attribute__((format(printf, 2, 3))) void mrcm_draft_add(mrcm_draft *draft, const char *format, ...);

/* Adds " name=value", unless the value is NaN. */
void mrcm_draft_setting(mrcm_draft *draft, const char *name, double value);

/* Reports that failure. `option` is the name of the text. */
mrcm_status mrcm_draft_check(const mrcm_draft *draft, const char *option, mrcm_error *error);

/* The same, and then sets that option to it. */
mrcm_status mrcm_draft_into(const mrcm_draft *draft, mrcm_options *options, const char *option, mrcm_error *error);

static inline const char *mrcm_draft_text(const mrcm_draft *draft)
{
    return draft->text ? draft->text : "";
}

#endif
