/* Setting and getting options by name. */
#include "base/options/options.h"

#include "base/text.h"

#include <float.h>
#include <math.h>

#include <string.h>

enum { MAX_COUNT = 6 };

static size_t offset_of(const mrcm_option_info *info)
{
    return ((const mrcm_option_row *)info)->offset;
}

static bool holds_text(const mrcm_option_info *info)
{
    return info->type == MRCM_OPTION_TEXT || info->type == MRCM_OPTION_PATH;
}

static mrcm_status find(const char *name, const mrcm_option_info **info, mrcm_error *error)
{
    *info = mrcm_option_named(name);
    return *info ? MRCM_OK : mrcm_fail(error, MRCM_BAD_INPUT, "there is no option named '%s'", name ? name : "");
}

static mrcm_status find_numbers(const char *name, int count, const mrcm_option_info **info, mrcm_error *error)
{
    MRCM_TRY(find(name, info, error));
    if (holds_text(*info))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s holds text, not numbers", name);
    if (count != (*info)->count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected %d value(s), found %d", name, (*info)->count, count);
    return MRCM_OK;
}

static mrcm_status refuse_choice(const mrcm_option_info *info, const char *text, mrcm_error *error)
{
    char list[256];
    size_t length = 0;
    for (const char *const *choice = info->choices; *choice; choice++)
        length += mrcm_format(list + length, sizeof list - length, "%s%s", length ? ", " : "", *choice);
    return mrcm_fail(error, MRCM_BAD_INPUT, "%s: '%s' is not one of %s", info->name, text, list);
}

static mrcm_status check_number(const mrcm_option_info *info, double value, mrcm_error *error)
{
    const bool whole = info->type == MRCM_OPTION_REAL || value == floor(value);
    if (whole && value >= info->minimum && value <= info->maximum)
        return MRCM_OK;
    char text[32];
    mrcm_format(text, sizeof text, "%.12g", value);
    if (info->type == MRCM_OPTION_CHOICE)
        return refuse_choice(info, text, error);
    if (!isfinite(value) || !whole)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: %s is not a %s number", info->name, text,
                         isfinite(value) ? "whole" : "finite");
    if (value > info->maximum)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: %s is above the limit of %.12g", info->name, text, info->maximum);
    if (info->minimum == DBL_MIN)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: %s is not positive", info->name, text);
    return mrcm_fail(error, MRCM_BAD_INPUT, "%s: %s is below the limit of %.12g", info->name, text, info->minimum);
}

mrcm_status mrcm_options_set_numbers(mrcm_options *options, const char *name, const double *values, int count,
                                     mrcm_error *error)
{
    const mrcm_option_info *info;
    MRCM_TRY(find_numbers(name, count, &info, error));
    for (int index = 0; index < count; index++)
        MRCM_TRY(check_number(info, values[index], error));
    void *member = (char *)options + offset_of(info);
    for (int index = 0; index < count; index++) {
        if (info->type == MRCM_OPTION_REAL)
            ((double *)member)[index] = values[index];
        else
            ((int *)member)[index] = (int)values[index];
    }
    return MRCM_OK;
}

mrcm_status mrcm_options_get_numbers(const mrcm_options *options, const char *name, double *values, int count,
                                     mrcm_error *error)
{
    const mrcm_option_info *info;
    MRCM_TRY(find_numbers(name, count, &info, error));
    const void *member = (const char *)options + offset_of(info);
    for (int index = 0; index < count; index++)
        values[index] = info->type == MRCM_OPTION_REAL ? ((const double *)member)[index] : ((const int *)member)[index];
    return MRCM_OK;
}

const char *mrcm_options_get_text(const mrcm_options *options, const char *name)
{
    const mrcm_option_info *info = mrcm_option_named(name);
    if (!info)
        return NULL;
    const void *member = (const char *)options + offset_of(info);
    if (info->type == MRCM_OPTION_CHOICE)
        return info->choices[*(const int *)member];
    return holds_text(info) ? *(const char *const *)member : NULL;
}

static mrcm_status set_text(mrcm_options *options, const mrcm_option_info *info, const char *text, mrcm_error *error)
{
    const char **member = (const char **)((char *)options + offset_of(info));
    const char *copy = mrcm_copy_text(&options->arena, text, strlen(text), error);
    if (!copy)
        return MRCM_NO_MEMORY;
    mrcm_release(&options->arena, *member);
    *member = copy;
    return MRCM_OK;
}

static mrcm_status set_choice(mrcm_options *options, const mrcm_option_info *info, const char *text, mrcm_error *error)
{
    for (int choice = 0; info->choices[choice]; choice++)
        if (strcmp(info->choices[choice], text) == 0)
            return mrcm_options_set_numbers(options, info->name, &(double){choice}, 1, error);
    return refuse_choice(info, text, error);
}

mrcm_status mrcm_options_set(mrcm_options *options, const char *name, const char *text, mrcm_error *error)
{
    const mrcm_option_info *info;
    MRCM_TRY(find(name, &info, error));
    text = text ? text : "";
    if (holds_text(info))
        return set_text(options, info, text, error);
    if (info->type == MRCM_OPTION_CHOICE)
        return set_choice(options, info, text, error);

    double values[MAX_COUNT] = {0};
    int count = 0;
    for (const char *next = text, *end; *(next += strspn(next, " \t\r")); next = end, count++) {
        values[count % MAX_COUNT] = mrcm_parse_real(next, &end);
        if (end == next || (*end && !strchr(" \t\r", *end)))
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected %d number(s), found '%s'", name, info->count, text);
    }
    return mrcm_options_set_numbers(options, name, values, count, error);
}

/* Takes the values of `source`, or the defaults if it is NULL. */
static mrcm_status fill(mrcm_options *options, const mrcm_options *source, mrcm_error *error)
{
    const mrcm_option_info *info;
    for (int index = 0; (info = mrcm_option_at(index)); index++) {
        double values[MAX_COUNT] = {0};
        if (!source) {
            MRCM_TRY(mrcm_options_set(options, info->name, info->default_text, error));
        } else if (holds_text(info)) {
            MRCM_TRY(mrcm_options_set(options, info->name, mrcm_options_get_text(source, info->name), error));
        } else {
            MRCM_TRY(mrcm_options_get_numbers(source, info->name, values, info->count, error));
            MRCM_TRY(mrcm_options_set_numbers(options, info->name, values, info->count, error));
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_options_copy(const mrcm_options *source, mrcm_options **copy, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*copy, error);
    const mrcm_status status = fill(*copy, source, error);
    if (status != MRCM_OK) {
        mrcm_options_destroy(*copy);
        *copy = NULL;
    }
    return status;
}

mrcm_status mrcm_options_create(mrcm_options **options, mrcm_error *error)
{
    return mrcm_options_copy(NULL, options, error);
}

void mrcm_options_destroy(mrcm_options *options)
{
    if (options)
        mrcm_arena_release(&options->arena);
}
