/* Where a deck's included files are. */
#ifndef MRCM_IO_ECLIPSE_INCLUDE_PATHS_H
#define MRCM_IO_ECLIPSE_INCLUDE_PATHS_H

#include "base/memory.h"
#include "io/text/span.h"

/* A list of the names, such as $GRID, that PATHS gives to folders. NULL is empty. */
typedef struct mrcm_path_alias mrcm_path_alias;

mrcm_status mrcm_add_path_alias(const mrcm_path_alias **aliases, mrcm_span name, mrcm_span folder, mrcm_arena *arena,
                                mrcm_error *error);

/* Looks from the main file's folder, as Eclipse does, and then from the including file's. A name written on Windows may
 * have backslashes and the wrong case. If there is no such file, `path` is the first place looked in. */
mrcm_status mrcm_find_included_file(mrcm_span name, const mrcm_path_alias *aliases, const char *main_file,
                                    const char *including_file, mrcm_arena *arena, const char **path,
                                    mrcm_error *error);

#endif
