/* Numbers to and from text, with a decimal point whatever the host's locale. */
#ifndef MRCM_BASE_TEXT_H
#define MRCM_BASE_TEXT_H

#include <stdarg.h>
#include <stddef.h>

/* As snprintf and vsnprintf. */
__attribute__((format(printf, 3, 4))) int mrcm_format(char *buffer, size_t size, const char *format, ...);
int mrcm_format_list(char *buffer, size_t size, const char *format, va_list arguments);

/* As strtod. */
double mrcm_parse_real(const char *text, const char **end);

#endif
