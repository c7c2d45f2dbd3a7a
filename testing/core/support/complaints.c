#include "support/complaints.h"

#include <stdio.h>

static void note(void *context, const char *text)
{
    complaints *heard = context;
    const size_t length = strlen(heard->text);
    snprintf(heard->text + length, sizeof heard->text - length, "%s\n", text);
    heard->count++;
}

mrcm_monitor listen_for(complaints *heard)
{
    return (mrcm_monitor){.context = heard, .warning = note};
}
