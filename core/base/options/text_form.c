/* Options as lines of `Name = value`: the form in which frames and result files carry them. */
#include "base/options/options.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* Counts what is written, and stores what fits. */
typedef struct writer {
    char *text;
    size_t size, length;
} writer;

__attribute__((format(printf, 2, 3))) static void put(writer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const bool fits = out->length < out->size;
    out->length +=
        mrcm_format_list(fits ? out->text + out->length : NULL, fits ? out->size - out->length : 0, format, arguments);
    va_end(arguments);
}

/* With the fewest digits, from 15, that read back exactly. */
static void put_number(writer *out, double value)
{
    char text[32];
    const char *end;
    for (int digits = 15; digits <= 17; digits++) {
        mrcm_format(text, sizeof text, "%.*g", digits, value);
        if (mrcm_parse_real(text, &end) == value)
            break;
    }
    put(out, " %s", text);
}

static void put_option(writer *out, const mrcm_options *options, const mrcm_option_info *info)
{
    const char *text = mrcm_options_get_text(options, info->name);
    double values[6];
    put(out, "%s =", info->name);
    if (text) {
        put(out, " ");
        for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++)
            put(out, *byte < ' ' || *byte > '~' || *byte == '\\' ? "\\x%02x" : "%c", *byte);
    } else if (mrcm_options_get_numbers(options, info->name, values, info->count, NULL) == MRCM_OK) {
        for (int index = 0; index < info->count; index++)
            put_number(out, values[index]);
    }
    put(out, "\n");
}

static void put_groups(writer *out, const mrcm_options *options, int groups)
{
    const mrcm_option_info *info;
    for (int index = 0; (info = mrcm_option_at(index)); index++)
        if (info->group & groups)
            put_option(out, options, info);
}

mrcm_status mrcm_options_format(const mrcm_options *options, int groups, char **text, mrcm_error *error)
{
    writer measure = {0};
    put_groups(&measure, options, groups);
    *text = calloc(measure.length + 1, 1);
    if (!*text)
        return mrcm_fail(error, MRCM_NO_MEMORY, "out of memory while writing the settings");
    put_groups(&(writer){*text, measure.length + 1, 0}, options, groups);
    return MRCM_OK;
}

void mrcm_text_destroy(char *text)
{
    free(text);
}

static void unescape(char *text)
{
    char *out = text;
    while (*text) {
        if (text[0] == '\\' && text[1] == 'x' && strspn(text + 2, "0123456789abcdefABCDEF") >= 2) {
            *out++ = (char)strtol((char[]){text[2], text[3], '\0'}, NULL, 16);
            text += 4;
        } else {
            *out++ = *text++;
        }
    }
    *out = '\0';
}

static mrcm_status parse_line(mrcm_options *options, int groups, char *line, mrcm_error *error)
{
    line += strspn(line, " \t");
    if (!*line)
        return MRCM_OK;
    char *value = strchr(line, '=');
    if (!value)
        return mrcm_fail(error, MRCM_BAD_INPUT, "settings: expected 'Name = value', found '%s'", line);
    value += value[1] == ' ' ? 2 : 1;
    line[strcspn(line, " \t=")] = '\0';
    const mrcm_option_info *info = mrcm_option_named(line);
    if (info && !(info->group & groups))
        return MRCM_OK;
    unescape(value);
    return mrcm_options_set(options, line, value, error);
}

mrcm_status mrcm_options_parse(mrcm_options *options, int groups, const char *text, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    char *rest = mrcm_copy_text(&scratch, text, strlen(text), error);
    mrcm_status status = rest ? MRCM_OK : MRCM_NO_MEMORY;
    while (status == MRCM_OK && rest)
        status = parse_line(options, groups, strsep(&rest, "\r\n"), error);
    mrcm_arena_release(&scratch);
    return status;
}
