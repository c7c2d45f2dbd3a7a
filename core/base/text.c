#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* Affects the calling thread alone. The C locale is built in, so asking for it allocates nothing. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    freelocale(uselocale(previous));
}

int mrcm_format_list(char *buffer, size_t size, const char *format, va_list arguments)
{
    locale_t previous = enter_c_locale();
    const int length = vsnprintf(buffer, size, format, arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
    leave_c_locale(previous);
    return length;
}

int mrcm_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = mrcm_format_list(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

double mrcm_parse_real(const char *text, const char **end)
{
    locale_t previous = enter_c_locale();
    char *stop;
    const double value = strtod(text, &stop);
    leave_c_locale(previous);
    *end = stop;
    return value;
}
