#include "io/eclipse/binary.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

/* A record has its length before and after it. An array's heading is a record of its name, count and type. */
enum { MARK = 4, HEADING = 16 };

static uint32_t big_endian(const char *bytes)
{
    const unsigned char *byte = (const unsigned char *)bytes;
    return (uint32_t)byte[0] << 24 | (uint32_t)byte[1] << 16 | (uint32_t)byte[2] << 8 | byte[3];
}

static const char *end_of(const mrcm_binary_file *binary)
{
    return binary->file.bytes + binary->file.size;
}

/* Of one value; negative for a type that is not known. */
static int width_of(const char *type)
{
    static const int widths[] = {4, 4, 4, 8, 8, 0};
    const int known = mrcm_find_word(mrcm_span_of(type), "INTE REAL LOGI DOUB CHAR MESS");
    int width;
    return known >= 0 ? widths[known] : *type == 'C' && mrcm_span_to_count(mrcm_span_of(type + 1), &width) ? width : -1;
}

/* Of a formatted file: the next word, or what lies between quotes. False at the end. */
static bool take_token(const char **at, mrcm_span *token)
{
    const char *start = *at + strspn(*at, " \t\r\n");
    const bool is_quoted = *start == '\'';
    start += is_quoted;
    *token = (mrcm_span){start, start + strcspn(start, is_quoted ? "'" : " \t\r\n")};
    *at = token->end + (is_quoted && *token->end);
    return is_quoted || !mrcm_is_empty(*token);
}

static void copy_word(mrcm_span word, char *text)
{
    word = mrcm_trim(word);
    *(char *)mempcpy(text, word.start, word.end - word.start) = '\0';
    for (; *text; text++)
        if (*text < ' ' || *text > '~')
            *text = '?';
}

static bool take_heading(mrcm_binary_file *binary)
{
    mrcm_span name, type, digits;
    double count = 0.0;
    const char *at = binary->next;
    if (binary->is_formatted) {
        if (!take_token(&at, &name) || !take_token(&at, &digits) || !take_token(&at, &type) ||
            name.end - name.start > 8 || type.end - type.start != 4 || !mrcm_span_to_number(digits, &count))
            return false;
    } else {
        if (end_of(binary) - at < HEADING + 2 * MARK || big_endian(at) != HEADING ||
            big_endian(at + MARK + HEADING) != HEADING)
            return false;
        name = (mrcm_span){at + MARK, at + MARK + 8};
        count = big_endian(name.end);
        type = (mrcm_span){name.end + 4, name.end + 8};
        at = type.end + MARK;
    }
    copy_word(type, binary->type);
    if (!(count >= 0 && count <= INT_MAX) || width_of(binary->type) < 0 || mrcm_is_empty(mrcm_trim(name)) ||
        memchr(name.start, 0, name.end - name.start))
        return false;
    copy_word(name, binary->name);
    binary->count = (int)count;
    binary->data = binary->next = at;
    return true;
}

mrcm_binary_file mrcm_binary_open(const mrcm_input_file *file)
{
    return (mrcm_binary_file){.file = *file, .is_formatted = *file->bytes != 0, .next = file->bytes};
}

bool mrcm_is_binary_eclipse(const mrcm_input_file *start)
{
    mrcm_binary_file binary = mrcm_binary_open(start);
    return (!binary.is_formatted || start->bytes[strspn(start->bytes, " ")] == '\'') && take_heading(&binary);
}

static bool skip_data(mrcm_binary_file *binary)
{
    const size_t width = width_of(binary->type);
    mrcm_span token;
    for (int index = 0; binary->is_formatted && width > 0 && index < binary->count; index++)
        if (!take_token(&binary->next, &token))
            return false;
    for (size_t left = binary->is_formatted ? 0 : width * binary->count, length; left > 0; left -= length) {
        const size_t room = end_of(binary) - binary->next;
        length = room >= MARK ? big_endian(binary->next) : 0;
        if (length == 0 || length > left || length % width != 0 || length + 2 * (size_t)MARK > room ||
            big_endian(binary->next + MARK + length) != length)
            return false;
        binary->next += length + 2 * (size_t)MARK;
    }
    return true;
}

mrcm_status mrcm_binary_next(mrcm_binary_file *binary, mrcm_error *error)
{
    if (binary->is_formatted)
        binary->next += strspn(binary->next, " \t\r\n");
    if (binary->next == end_of(binary)) {
        *binary->name = '\0';
        return MRCM_OK;
    }
    if (!take_heading(binary))
        return mrcm_binary_fail(binary, error,
                                "expected an array's heading at byte %td: the file is damaged or cut short",
                                binary->next - binary->file.bytes);
    return skip_data(binary)
               ? MRCM_OK
               : mrcm_binary_fail(binary, error, "expected %d values: the file is damaged or cut short", binary->count);
}

bool mrcm_binary_has_numbers(const mrcm_binary_file *binary)
{
    return mrcm_find_word(mrcm_span_of(binary->type), "INTE REAL DOUB") >= 0;
}

static double number_at(const char *bytes, char type)
{
    const union {
        uint32_t bits;
        int32_t whole;
        float real;
    } narrow = {big_endian(bytes)};
    if (type != 'D')
        return type == 'I' ? (double)narrow.whole : (double)narrow.real;
    const union {
        uint64_t bits;
        double real;
    } wide = {(uint64_t)narrow.bits << 32 | big_endian(bytes + 4)};
    return wide.real;
}

mrcm_status mrcm_binary_numbers(const mrcm_binary_file *binary, double *values, size_t count, mrcm_error *error)
{
    if (!mrcm_binary_has_numbers(binary) || count > (size_t)binary->count)
        return mrcm_binary_fail(binary, error, "expected %zu numbers, found %d values of type %s", count, binary->count,
                                binary->type);
    const char *at = binary->data;
    const int width = width_of(binary->type);
    for (size_t index = 0; index < count;) {
        mrcm_span token;
        if (!binary->is_formatted) {
            const char *end = at + MARK + big_endian(at);
            for (at += MARK; at < end && index < count; at += width)
                values[index++] = number_at(at, *binary->type);
            at += MARK;
        } else if (!take_token(&at, &token) || !mrcm_span_to_number(token, &values[index++])) {
            return mrcm_binary_fail(binary, error, "expected a number, found '%.*s'", MRCM_EXCERPT(token));
        }
    }
    return MRCM_OK;
}

mrcm_span mrcm_binary_word(const mrcm_binary_file *binary, int index)
{
    const char *at = binary->data;
    const size_t width = width_of(binary->type);
    mrcm_span word = {at, at};
    if (*binary->type != 'C' || index >= binary->count)
        return word;
    if (!binary->is_formatted && (index + 1) * width <= big_endian(at))
        word = (mrcm_span){at + MARK + index * width, at + MARK + (index + 1) * width};
    for (; binary->is_formatted && index >= 0; index--)
        take_token(&at, &word);
    return mrcm_trim(word);
}
