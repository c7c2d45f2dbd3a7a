/* Opening an HDF5 file as a guest: the host program may have it open too, and its file system may have no locks. */
#ifndef MRCM_IO_HDF5_FILE_H
#define MRCM_IO_HDF5_FILE_H

#include "base/error.h"

#include <hdf5.h>

/* For reading. `kind` is for the message that the file "is not" one. Call it after H5E_BEGIN_TRY, or HDF5 prints. */
mrcm_status mrcm_hdf5_open(const char *path, const char *kind, hid_t *file, mrcm_error *error);

#endif
