#include "io/results/datasets.h"

#include "base/text.h"

#include <string.h>

static mrcm_dataset scalar(const char *path, H5T_class_t kind, int64_t item_size)
{
    return (mrcm_dataset){.path = path,
                          .name = strrchr(path, '/') + 1,
                          .kind = kind,
                          .item_size = item_size,
                          .record_count = 1,
                          .record_size = item_size};
}

static mrcm_dataset real(const char *path)
{
    return scalar(path, H5T_FLOAT, sizeof(double));
}

static mrcm_dataset integer(const char *path)
{
    return scalar(path, H5T_INTEGER, sizeof(int64_t));
}

static mrcm_dataset array(int64_t length, mrcm_dataset item)
{
    memmove(item.dimensions + 1, item.dimensions, sizeof *item.dimensions * item.rank++);
    item.dimensions[0] = length;
    item.record_size *= length;
    return item;
}

static mrcm_dataset records(int64_t count, mrcm_dataset record)
{
    mrcm_dataset all = array(count, record);
    all.has_records = true;
    all.record_count = count;
    all.record_size = record.record_size;
    return all;
}

static mrcm_dataset only_if(bool is_there, mrcm_dataset dataset)
{
    dataset.record_size *= is_there;
    return dataset;
}

static mrcm_dataset cell_array(const mrcm_result_shape *shape, int64_t components, mrcm_dataset item)
{
    item.components = (int)components;
    if (components != 1)
        item = array(components, item);
    return array(shape->cells[2], array(shape->cells[1], array(shape->cells[0], item)));
}

static mrcm_dataset frame_array(const mrcm_result_shape *shape, int64_t components, const char *path)
{
    return records(shape->frame_capacity, cell_array(shape, components, real(path)));
}

static mrcm_dataset geometry_array(const mrcm_result_shape *shape, mrcm_data data, int64_t components, const char *path)
{
    return cell_array(shape, shape->has_geometry[data - MRCM_DATA_CELL_SIZE] ? components : 0, real(path));
}

int64_t mrcm_result_geometry_parts(const mrcm_result_shape *shape)
{
    int64_t parts = shape->connection_count > 0;
    for (size_t index = 0; index < sizeof shape->has_geometry / sizeof *shape->has_geometry; index++)
        parts += shape->has_geometry[index];
    return parts;
}

mrcm_dataset mrcm_result_dataset(const mrcm_result_shape *shape, mrcm_data data)
{
    switch (data) {
    case MRCM_DATA_FRAME_COUNT:
        return integer("/frame_count");
    case MRCM_DATA_SETTINGS:
        return scalar("/settings", H5T_STRING, shape->settings_size);
    case MRCM_DATA_SPACING:
        return array(3, real("/grid/spacing"));
    case MRCM_DATA_ORIGIN:
        return array(3, real("/grid/origin"));
    case MRCM_DATA_CURVES:
        return records(3, array(shape->curve_rows, real("/rock/RelativePermeability")));
    case MRCM_DATA_PERMEABILITY:
        return cell_array(shape, shape->permeability_components, real("/rock/Permeability"));
    case MRCM_DATA_POROSITY:
        return cell_array(shape, 1, real("/rock/Porosity"));
    case MRCM_DATA_ACTIVE:
        return cell_array(shape, 1, scalar("/rock/Active", H5T_INTEGER, 1));
    case MRCM_DATA_GEOMETRY_PARTS:
        return only_if(mrcm_result_geometry_parts(shape) > 0, integer("/geometry/parts"));
    case MRCM_DATA_CELL_SIZE:
        return geometry_array(shape, data, 3, "/geometry/CellSize");
    case MRCM_DATA_DEPTH:
        return geometry_array(shape, data, 1, "/geometry/Depth");
    case MRCM_DATA_PORE_VOLUME:
        return geometry_array(shape, data, 1, "/geometry/PoreVolume");
    case MRCM_DATA_HALF_TRANSMISSIBILITY:
        return geometry_array(shape, data, 6, "/geometry/HalfTransmissibility");
    case MRCM_DATA_CORNERS:
        return geometry_array(shape, data, 24, "/geometry/Corners");
    case MRCM_DATA_CONNECTION_CELLS:
        return array(shape->connection_count, array(2, integer("/connections/Cells")));
    case MRCM_DATA_CONNECTION_HALVES:
        return array(shape->connection_count, array(2, real("/connections/HalfTransmissibility")));
    case MRCM_DATA_HEXAHEDRA:
        return cell_array(shape, mrcm_result_has_corners(shape) ? 8 : 0, integer("/geometry/Hexahedra"));
    case MRCM_DATA_SUBDOMAIN:
        return cell_array(shape, shape->subdomain_components, real("/constants/Subdomain"));
    case MRCM_DATA_INTERFACE_CLASS:
        return cell_array(shape, shape->class_components, real("/constants/InterfaceClass"));
    case MRCM_DATA_CHECKPOINT_VERSION:
        return integer("/checkpoint/version");
    case MRCM_DATA_CHECKPOINT:
        return records(2, array(shape->checkpoint_size, real("/checkpoint/values")));
    case MRCM_DATA_COLUMN_NAMES:
        return records(shape->column_count, scalar("/history/names", H5T_STRING, shape->name_size));
    case MRCM_DATA_ROW_COUNTS:
        return records(shape->frame_capacity, integer("/history/row_counts"));
    case MRCM_DATA_HISTORY:
        return records(shape->row_capacity, array(shape->column_count, real("/history/values")));
    case MRCM_DATA_CHECKSUMS:
        return only_if(shape->has_checksums, records(shape->frame_capacity, integer("/integrity/checksums")));
    case MRCM_DATA_SEAL:
        return only_if(shape->has_seal, integer("/integrity/seal"));
    case MRCM_DATA_TIME:
        return records(shape->frame_capacity, real("/frames/Time"));
    case MRCM_DATA_SATURATION:
        return frame_array(shape, 1, "/frames/Saturation");
    case MRCM_DATA_PRESSURE:
        return frame_array(shape, 1, "/frames/Pressure");
    case MRCM_DATA_VELOCITY:
        return frame_array(shape, 3, "/frames/Velocity");
    default:
        return frame_array(shape, shape->face_flux_components, "/frames/FaceFlux");
    }
}

static hid_t text_type(size_t size, H5T_cset_t characters)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    H5Tset_cset(type, characters);
    return type;
}

hid_t mrcm_dataset_type(const mrcm_dataset *dataset, hid_t stored)
{
    if (dataset->kind == H5T_STRING) /* HDF5 does not convert between character sets, even from ASCII to UTF-8 */
        return text_type(dataset->item_size, stored < 0 ? H5T_CSET_UTF8 : H5Tget_cset(stored));
    if (dataset->kind == H5T_FLOAT)
        return H5Tcopy(H5T_NATIVE_DOUBLE);
    return H5Tcopy(dataset->item_size == 1 ? H5T_NATIVE_UINT8 : H5T_NATIVE_INT64);
}

/* HDF5 builds the file in memory, in the caller's head, through these callbacks. It never meets a full disk, after
 * which it could not close the file. The data sets get addresses but no values, so only the head is ever written. */
static void *lend_head(void *previous, size_t size, H5FD_file_image_op_t operation, void *head)
{
    (void)previous, (void)operation;
    return size <= MRCM_RESULT_HEAD_SIZE ? head : NULL;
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

static hid_t create_in_head(void *head)
{
    H5FD_file_image_callbacks_t callbacks = {.image_realloc = lend_head,
                                             .image_free = keep_head,
                                             .udata_copy = share_pointer,
                                             .udata_free = forget_pointer,
                                             .udata = head};
    char name[64]; /* HDF5 first looks for a file of this name, on disk and among those that are open */
    mrcm_format(name, sizeof name, "/dev/null/%p", head);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    const bool ready = H5Pset_fapl_core(access, MRCM_RESULT_HEAD_SIZE, false) >= 0 &&
                       H5Pset_file_image_callbacks(access, &callbacks) >= 0 &&
                       H5Pset_meta_block_size(access, MRCM_RESULT_HEAD_SIZE) >= 0 &&
                       H5Pset_small_data_block_size(access, 0) >= 0 &&
                       H5Pset_alignment(access, 1, sizeof(double)) >= 0 &&
                       H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0; /* with checksums */
    const hid_t file = ready ? H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access) : H5I_INVALID_HID;
    H5Pclose(access);
    return file;
}

/* Closes `type`. */
static bool add_attribute(hid_t file, const char *name, hid_t type, const void *value)
{
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, type, value) >= 0;
    H5Aclose(attribute);
    H5Sclose(space);
    H5Tclose(type);
    return written;
}

static haddr_t add_dataset(hid_t file, const mrcm_dataset *dataset)
{
    const hid_t link = H5Pcreate(H5P_LINK_CREATE), storage = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_create_intermediate_group(link, true);
    H5Pset_alloc_time(storage, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(storage, H5D_FILL_TIME_NEVER);
    const hid_t type = mrcm_dataset_type(dataset, H5I_INVALID_HID),
                space = H5Screate_simple(dataset->rank, dataset->dimensions, NULL);
    const hid_t handle = H5Dcreate2(file, dataset->path, type, space, link, storage, H5P_DEFAULT);
    const haddr_t offset = H5Dget_offset(handle);
    H5Dclose(handle);
    H5Sclose(space);
    H5Tclose(type);
    H5Pclose(storage);
    H5Pclose(link);
    return offset;
}

static bool declare(hid_t file, const mrcm_result_shape *shape, int64_t offsets[MRCM_DATA_COUNT], int64_t *size)
{
    const int version = mrcm_result_geometry_parts(shape) > 0 ? 2 : 1;
    if (!add_attribute(file, "format", text_type(sizeof MRCM_RESULT_FORMAT, H5T_CSET_ASCII), MRCM_RESULT_FORMAT) ||
        !add_attribute(file, "format_version", H5Tcopy(H5T_NATIVE_INT), &version) ||
        !add_attribute(file, "mrcm_version", text_type(strlen(mrcm_version()) + 1, H5T_CSET_ASCII), mrcm_version()))
        return false;
    *size = 0;
    for (mrcm_data data = 0; data < MRCM_DATA_COUNT; data++) {
        const mrcm_dataset dataset = mrcm_result_dataset(shape, data);
        if (dataset.record_size == 0)
            continue;
        const haddr_t offset = add_dataset(file, &dataset);
        if (offset == HADDR_UNDEF)
            return false;
        offsets[data] = (int64_t)offset;
        const int64_t end = offsets[data] + dataset.record_count * dataset.record_size;
        *size = end > *size ? end : *size;
    }
    return true;
}

mrcm_status mrcm_result_lay_out(const mrcm_result_shape *shape, void *head, int64_t offsets[MRCM_DATA_COUNT],
                                int64_t *size, mrcm_error *error)
{
    bool done;
    H5E_BEGIN_TRY
    {
        const hid_t file = create_in_head(head);
        done = declare(file, shape, offsets, size);
        done = H5Fclose(file) >= 0 && done;
    }
    H5E_END_TRY
    return done ? MRCM_OK : mrcm_fail(error, MRCM_FILE_ERROR, "HDF5 could not lay out the result file");
}
