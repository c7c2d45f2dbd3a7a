/* The account of a rock that was read: its grid, where each array came from, and what was passed over. */
#ifndef MRCM_IO_ROCK_ROCK_ACCOUNT_H
#define MRCM_IO_ROCK_ROCK_ACCOUNT_H

#include "io/rock/arrays/file.h"
#include "model/rock/rock.h"

/* `second` is the file of porosity, or NULL. */
mrcm_status mrcm_write_rock_account(const mrcm_rock_file *file, const mrcm_rock_file *second, mrcm_rock *rock,
                                    mrcm_error *error);

#endif
