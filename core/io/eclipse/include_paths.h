/* Where a deck's included files are. */
#ifndef MRCM_IO_ECLIPSE_INCLUDE_PATHS_H
#define MRCM_IO_ECLIPSE_INCLUDE_PATHS_H

#include "io/eclipse/deck.h"

/* Reads the records of PATHS, which give folders names such as $GRID. */
mrcm_status mrcm_read_path_aliases(mrcm_deck *deck, mrcm_error *error);

/* Looks from the main file's folder, as Eclipse does, and then from the including file's. A name written on Windows may
 * have backslashes and the wrong case. If there is no such file, `path` is the first place looked in. */
mrcm_status mrcm_find_included_file(mrcm_deck *deck, mrcm_span name, const char **path, mrcm_error *error);

#endif
