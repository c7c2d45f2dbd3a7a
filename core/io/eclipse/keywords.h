/* What is known of Eclipse's keywords, apart from how to read them. */
#ifndef MRCM_IO_ECLIPSE_KEYWORDS_H
#define MRCM_IO_ECLIPSE_KEYWORDS_H

#include "io/text/span.h"

/* The first eight letters, which are all that count in Eclipse. */
static inline mrcm_span mrcm_keyword_letters(mrcm_span word)
{
    return (mrcm_span){word.start, word.end - word.start > 8 ? word.start + 8 : word.end};
}

/* One that some reader here acts on. */
bool mrcm_keyword_is_read(mrcm_span word);

/* Whether one letter more, less or other, or a swap of two, would make it such a keyword. */
bool mrcm_keyword_is_misspelt(mrcm_span word);

/* Of the grid and its properties: those that a box cannot have, although a simulator's answer depends on them. */
bool mrcm_keyword_changes_flow(mrcm_span word);

/* Of the GRID and EDIT sections: those that say nothing about a water flood on a uniform box. */
bool mrcm_keyword_is_harmless(mrcm_span word);

/* One with a value for each cell, besides permeability, porosity and the cells' sizes. */
bool mrcm_keyword_is_cell_array(mrcm_span word);

/* Of those, a multiplier or a region's number. */
bool mrcm_keyword_defaults_to_one(mrcm_span word);

/* End-point scaling, hysteresis, directional curves and a third phase. */
bool mrcm_keyword_changes_curves(mrcm_span word);

/* Their records may start with a bare word, which must not be taken for a keyword. A list ends with an empty one. */
bool mrcm_keyword_has_worded_record(mrcm_span word);
bool mrcm_keyword_has_list_of_records(mrcm_span word);

#endif
