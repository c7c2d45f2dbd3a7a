/* The header of a GSLIB (Geo-EAS) file: a title, the number of variables, and a line for each one's name. */
#ifndef MRCM_IO_ROCK_GSLIB_H
#define MRCM_IO_ROCK_GSLIB_H

#include "io/text/span.h"

typedef struct mrcm_gslib_header {
    int variables, lines;
    mrcm_span title, names, body;
    double cells[3], spacing[3]; /* zeros unless they follow the number of variables */
} mrcm_gslib_header;

/* False if the text does not start with one. */
bool mrcm_read_gslib_header(mrcm_span text, mrcm_gslib_header *header);

/* Three whole numbers in a row in a title, as in "grid (60x220x85)", whose product is `count`. */
bool mrcm_find_cells_in_title(mrcm_span title, int count, double cells[3]);

#endif
