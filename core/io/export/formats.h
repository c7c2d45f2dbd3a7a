/* The writers. Each fills the empty file `descriptor`, which is to become `path`. */
#ifndef MRCM_IO_EXPORT_FORMATS_H
#define MRCM_IO_EXPORT_FORMATS_H

#include "io/export/series.h"

mrcm_status mrcm_write_vtkhdf(mrcm_series *series, int descriptor, const char *path, mrcm_error *error);

/* Also writes the frames, into a folder beside it. */
mrcm_status mrcm_write_pvd(mrcm_series *series, int descriptor, const char *path, mrcm_error *error);

#endif
