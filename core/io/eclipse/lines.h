/* What single lines of Eclipse input look like, and from that whether a text is Eclipse input at all. */
#ifndef MRCM_IO_ECLIPSE_LINES_H
#define MRCM_IO_ECLIPSE_LINES_H

#include "io/text/span.h"

typedef struct mrcm_keyword_line {
    mrcm_span word;   /* the first, which is the keyword; empty if the line starts with anything else */
    bool has_data;    /* after the word. Eclipse has none there, but people write it */
    bool has_remark;  /* after the word, such as the units and date that some programs add */
    bool is_sentence; /* as "Include files follow": a capital, and then lower case */
} mrcm_keyword_line;

mrcm_span mrcm_without_deck_comment(mrcm_span line);

/* `line` starts with no blank. */
mrcm_keyword_line mrcm_parse_keyword_line(mrcm_span line);

/* Whether some line starts with one of `keywords`, which have spaces between them. */
bool mrcm_mentions_keyword(mrcm_span text, const char *keywords);

/* Whether the text has a keyword and the slash that ends its record, or starts as only an Eclipse file does. */
bool mrcm_is_deck(mrcm_span text);

#endif
