#include "base/error.h"

#include "base/text.h"

#include <string.h>

enum { MESSAGE_SIZE = sizeof((mrcm_error *)0)->message };

const char *mrcm_version(void)
{
    return MRCM_VERSION;
}

void mrcm_set_error(mrcm_error *error, mrcm_status status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    mrcm_format_list(error->message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
}

void mrcm_add_context(mrcm_error *error, const char *format, ...)
{
    if (!error)
        return;
    char context[MESSAGE_SIZE], cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    mrcm_format_list(context, sizeof context, format, arguments);
    va_end(arguments);
    memcpy(cause, error->message, sizeof cause);
    mrcm_format(error->message, MESSAGE_SIZE, "%s: %s", context, cause);
}

void mrcm_warn(const mrcm_monitor *monitor, const char *format, ...)
{
    if (!monitor || !monitor->warning)
        return;
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    mrcm_format_list(text, sizeof text, format, arguments);
    va_end(arguments);
    monitor->warning(monitor->context, text);
}

mrcm_status mrcm_report_progress(const mrcm_monitor *monitor, double fraction, const char *text, mrcm_error *error)
{
    if (monitor && monitor->progress && !monitor->progress(monitor->context, fraction, text))
        return mrcm_fail(error, MRCM_CANCELLED, "cancelled");
    return MRCM_OK;
}
