/* HDF5 files whose metadata all lie in a head of fixed size, with each data set as plain bytes after it.
 *
 * HDF5 builds only the head, and in memory. So it never meets a full disk, after which it could not close the file.
 * Call these after H5E_BEGIN_TRY, or HDF5 prints. */
#ifndef MRCM_IO_HDF5_HEAD_H
#define MRCM_IO_HDF5_HEAD_H

#include <hdf5.h>
#include <stdbool.h>

typedef struct mrcm_hdf5_head {
    void *bytes; /* zeroed; complete once the file is closed */
    size_t size;
} mrcm_hdf5_head;

/* `head` must outlive the file. */
hid_t mrcm_hdf5_create_in(mrcm_hdf5_head *head);

/* Makes the groups on its path too. Returns where its bytes belong in the file, or HADDR_UNDEF. Closes `type`. */
haddr_t mrcm_hdf5_declare(hid_t group, const char *path, hid_t type, int rank, const hsize_t *dimensions);

/* A `count` of zero makes a scalar. Closes `type`. */
bool mrcm_hdf5_add_attribute(hid_t object, const char *name, hid_t type, hsize_t count, const void *values);

hid_t mrcm_hdf5_text_type(size_t size, H5T_cset_t characters);

#endif
