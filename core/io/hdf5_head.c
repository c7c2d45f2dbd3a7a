#include "io/hdf5_head.h"

#include "base/text.h"

/* The data sets get addresses but no values, so HDF5 never asks for more than the head. */
static void *lend_head(void *previous, size_t size, H5FD_file_image_op_t operation, void *context)
{
    (void)previous, (void)operation;
    const mrcm_hdf5_head *head = context;
    return size <= head->size ? head->bytes : NULL;
}

static herr_t keep_head(void *image, H5FD_file_image_op_t operation, void *head)
{
    (void)image, (void)operation, (void)head;
    return 0;
}

static void *share_pointer(void *head)
{
    return head;
}

static herr_t forget_pointer(void *head)
{
    (void)head;
    return 0;
}

hid_t mrcm_hdf5_create_in(mrcm_hdf5_head *head)
{
    H5FD_file_image_callbacks_t callbacks = {.image_realloc = lend_head,
                                             .image_free = keep_head,
                                             .udata_copy = share_pointer,
                                             .udata_free = forget_pointer,
                                             .udata = head};
    char name[64]; /* HDF5 first looks for a file of this name, on disk and among those that are open */
    mrcm_format(name, sizeof name, "/dev/null/%p", head->bytes);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    const bool ready =
        H5Pset_fapl_core(access, head->size, false) >= 0 && H5Pset_file_image_callbacks(access, &callbacks) >= 0 &&
        H5Pset_meta_block_size(access, head->size) >= 0 && H5Pset_small_data_block_size(access, 0) >= 0 &&
        H5Pset_alignment(access, 1, sizeof(double)) >= 0 &&
        H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0; /* with checksums */
    const hid_t file = ready ? H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access) : H5I_INVALID_HID;
    H5Pclose(access);
    return file;
}

haddr_t mrcm_hdf5_declare(hid_t group, const char *path, hid_t type, int rank, const hsize_t *dimensions)
{
    const hid_t link = H5Pcreate(H5P_LINK_CREATE), storage = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_create_intermediate_group(link, true);
    H5Pset_alloc_time(storage, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(storage, H5D_FILL_TIME_NEVER);
    const hid_t space = H5Screate_simple(rank, dimensions, NULL);
    const hid_t handle = H5Dcreate2(group, path, type, space, link, storage, H5P_DEFAULT);
    const haddr_t offset = H5Dget_offset(handle);
    H5Dclose(handle);
    H5Sclose(space);
    H5Tclose(type);
    H5Pclose(storage);
    H5Pclose(link);
    return offset;
}

bool mrcm_hdf5_add_attribute(hid_t object, const char *name, hid_t type, hsize_t count, const void *values)
{
    const hid_t space = H5Screate_simple(count > 0, &count, NULL);
    const hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, type, values) >= 0;
    H5Aclose(attribute);
    H5Sclose(space);
    H5Tclose(type);
    return written;
}

hid_t mrcm_hdf5_text_type(size_t size, H5T_cset_t characters)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    H5Tset_cset(type, characters);
    return type;
}
