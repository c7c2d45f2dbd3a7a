/* From a file's arrays to a rock: window, swap, transform, scale, net-to-gross, and the checks of every value. */
#ifndef MRCM_IO_ROCK_ASSEMBLY_H
#define MRCM_IO_ROCK_ASSEMBLY_H

#include "base/options/options.h"
#include "io/rock/arrays/file.h"
#include "mrcm/rock.h"

/* The caller destroys `rock`, after a failure too. */
mrcm_status mrcm_assemble_rock(const mrcm_options *options, const mrcm_rock_file *file, const mrcm_box *window,
                               mrcm_rock **rock, mrcm_error *error);

#endif
