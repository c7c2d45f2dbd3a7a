#include "io/text/span.h"

#include "base/text.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

mrcm_span mrcm_span_of(const char *text)
{
    return (mrcm_span){text, text + strlen(text)};
}

static mrcm_span without_leading_blanks(mrcm_span span)
{
    while (span.start < span.end && mrcm_is_blank(*span.start))
        span.start++;
    return span;
}

mrcm_span mrcm_trim(mrcm_span span)
{
    span = without_leading_blanks(span);
    while (span.start < span.end && mrcm_is_blank(span.end[-1]))
        span.end--;
    return span;
}

int mrcm_excerpt_length(mrcm_span span)
{
    int length = 40;
    if (span.end - span.start <= length)
        return (int)(span.end - span.start);
    while (length > 0 && (span.start[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static bool are_alike(mrcm_span first, mrcm_span second)
{
    if (first.end - first.start != second.end - second.start)
        return false;
    while (first.start < first.end)
        if (mrcm_upper(*first.start++) != mrcm_upper(*second.start++))
            return false;
    return true;
}

bool mrcm_span_is(mrcm_span span, const char *word)
{
    return are_alike(span, mrcm_span_of(word));
}

int mrcm_find_word(mrcm_span span, const char *words)
{
    mrcm_span rest = mrcm_span_of(words), word;
    for (int position = 0; mrcm_next_field(&rest, ' ', &word); position++)
        if (are_alike(span, word))
            return position;
    return -1;
}

bool mrcm_next_line(mrcm_span *rest, mrcm_span *line)
{
    if (mrcm_is_empty(*rest))
        return false;
    const char *end = memchr(rest->start, '\n', rest->end - rest->start);
    *line = mrcm_trim((mrcm_span){rest->start, end ? end : rest->end});
    rest->start = end ? end + 1 : rest->end;
    return true;
}

bool mrcm_next_field(mrcm_span *rest, char separator, mrcm_span *field)
{
    const char *at = without_leading_blanks(*rest).start, *end = rest->end;
    if (at == end)
        return false;
    const char *start = at, *closing = *at == '"' ? memchr(at + 1, '"', end - at - 1) : NULL;
    if (closing)
        at = closing;
    if (separator == ' ')
        while (at < end && !mrcm_is_blank(*at))
            at++;
    else
        while (at < end && *at != separator)
            at++;
    *field = mrcm_trim((mrcm_span){start, at});
    if (closing && field->end[-1] == '"')
        *field = mrcm_trim((mrcm_span){start + 1, field->end - 1});
    rest->start = at < end ? at + 1 : end;
    return true;
}

static bool take_sign(mrcm_span *rest)
{
    const bool is_signed = rest->start < rest->end && (*rest->start == '-' || *rest->start == '+');
    return is_signed && *rest->start++ == '-';
}

/* Appends to `number`, which wraps round past 19 digits. Returns how many there were. */
static int take_digits(mrcm_span *rest, uint64_t *number)
{
    const char *at = rest->start;
    uint64_t value = *number;
    for (; at < rest->end && mrcm_is_digit(*at); at++)
        value = 10 * value + (uint64_t)(*at - '0');
    const int count = (int)(at - rest->start);
    *number = value;
    rest->start = at;
    return count;
}

static bool take_exponent(mrcm_span *rest, int *exponent)
{
    const char letter = mrcm_upper(*rest->start++);
    const bool is_negative = take_sign(rest);
    uint64_t size = 0;
    const int digits = take_digits(rest, &size);
    *exponent += (is_negative ? -1 : 1) * (digits > 5 ? 99999 : (int)size);
    return (letter == 'E' || letter == 'D') && digits > 0;
}

static bool convert_with_library(mrcm_span span, double *value)
{
    char text[400]; /* holds the largest double written out in full */
    if (span.end - span.start >= (int)sizeof text)
        return false;
    char *to = text;
    for (const char *from = span.start; from < span.end; from++)
        *to++ = (char)(*from == ',' ? '.' : mrcm_upper(*from) == 'D' ? 'e' : *from);
    *to = '\0';
    const char *end;
    *value = mrcm_parse_real(text, &end);
    return true;
}

/* Takes a number in digits off the front of `rest`. After a failure `rest` is of no use. */
static inline bool take_number(mrcm_span *rest, bool allows_comma, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char *start = rest->start;
    const double sign = take_sign(rest) ? -1.0 : 1.0;
    uint64_t mantissa = 0;
    int digits = take_digits(rest, &mantissa), exponent = 0;
    if (rest->start < rest->end && (*rest->start == '.' || (allows_comma && *rest->start == ','))) {
        rest->start++;
        exponent = -take_digits(rest, &mantissa);
        digits -= exponent;
    }
    if (digits == 0 || (rest->start < rest->end && mrcm_is_letter(*rest->start) && !take_exponent(rest, &exponent)))
        return false;

    /* Clinger's fast path: where both operands are exact, one operation rounds correctly. */
    if (digits > 19 || mantissa > (uint64_t)1 << 53 || exponent < -22 || exponent > 22)
        return convert_with_library((mrcm_span){start, rest->start}, value);
    *value = sign * (exponent < 0 ? (double)mantissa / powers[-exponent] : (double)mantissa * powers[exponent]);
    return true;
}

bool mrcm_span_to_number(mrcm_span span, double *value)
{
    mrcm_span rest = span;
    if (take_number(&rest, true, value))
        return mrcm_is_empty(rest);
    const double sign = take_sign(&span) ? -1.0 : 1.0;
    const int word = mrcm_find_word(span, "NaN Inf Infinity");
    *value = word == 0 ? NAN : sign * INFINITY;
    return word >= 0;
}

int mrcm_take_plain_numbers(mrcm_span *line, char separator, double *values)
{
    int count = 0;
    for (mrcm_span rest = *line; take_number(&rest, false, &values[count]); line->start = rest.start, count++) {
        const char *end = rest.start;
        rest = without_leading_blanks(rest);
        if (mrcm_is_empty(rest))
            continue;
        if (separator == ' ' ? rest.start == end : *rest.start++ != separator)
            break;
        rest = without_leading_blanks(rest);
    }
    return count;
}

bool mrcm_span_to_count(mrcm_span span, int *count)
{
    uint64_t number = 0;
    if (take_digits(&span, &number) > 18 || !mrcm_is_empty(span) || number < 1 || number > INT_MAX)
        return false;
    *count = (int)number;
    return true;
}
