/* Pieces of a text: lines, fields, words and numbers. Nothing here depends on the locale. */
#ifndef MRCM_IO_TEXT_SPAN_H
#define MRCM_IO_TEXT_SPAN_H

#include <stdbool.h>

typedef struct mrcm_span {
    const char *start, *end;
} mrcm_span;

/* For messages: mrcm_fail(..., "found '%.*s'", MRCM_EXCERPT(span)). */
#define MRCM_EXCERPT(span) mrcm_excerpt_length(span), (span).start

static inline bool mrcm_is_blank(char character)
{
    return character == ' ' || character == '\t' || character == '\f' || character == '\v';
}

static inline bool mrcm_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline char mrcm_upper(char character)
{
    return (char)(character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character);
}

static inline bool mrcm_is_letter(char character)
{
    return mrcm_upper(character) >= 'A' && mrcm_upper(character) <= 'Z';
}

static inline bool mrcm_is_empty(mrcm_span span)
{
    return span.start == span.end;
}

mrcm_span mrcm_span_of(const char *text);

/* Without blanks at either end. */
mrcm_span mrcm_trim(mrcm_span span);

/* At most 40 bytes, and no part of a character. */
int mrcm_excerpt_length(mrcm_span span);

/* Whatever the case of the letters. `words` has a space between each two; the result is the position among them, or
 * -1. */
bool mrcm_span_is(mrcm_span span, const char *word);
int mrcm_find_word(mrcm_span span, const char *words);

/* Each takes its piece off the front of `rest`, trimmed, and is false when none is left. A separator of ' ' stands for
 * any run of blanks. A field loses its double quotes. */
bool mrcm_next_line(mrcm_span *rest, mrcm_span *line);
bool mrcm_next_field(mrcm_span *rest, char separator, mrcm_span *field);

/* Whether all of `span` is one number, with a decimal point or comma, and an exponent after E or D. NaN and Inf count.
 */
bool mrcm_span_to_number(mrcm_span span, double *value);

/* The usual case, in one pass: takes fields off the front of `line` while they are bare numbers with no comma. Returns
 * how many; `values` must have room for one more than the line has fields. */
int mrcm_take_plain_numbers(mrcm_span *line, char separator, double *values);

/* Whether all of `span` is a whole number from 1 to INT_MAX. */
bool mrcm_span_to_count(mrcm_span span, int *count);

#endif
