/* Opening a result file: what it is, what sizes it has, and where its records lie. */
#include "io/results/file.h"

#include "io/hdf5_file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* No dimension and no text is longer, so that no size overflows. */
static const int64_t LONGEST = INT32_MAX;
static const double MOST_CELLS = 1e10;

/* A data set as the file has it. */
typedef struct stored_dataset {
    int rank; /* negative if it is missing or unusable */
    hsize_t dimensions[MRCM_RESULT_MAX_RANK];
    H5T_class_t kind;
    int64_t item_size;
    haddr_t offset; /* undefined unless its bytes lie together, as they would in memory */
} stored_dataset;

static bool read_attribute(hid_t handle, const char *name, H5T_class_t kind, void *value, size_t size)
{
    const hid_t attribute = H5Aopen(handle, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    const hid_t stored = H5Aget_type(attribute);
    const hid_t type = mrcm_dataset_type(&(mrcm_dataset){.kind = kind, .item_size = size}, stored);
    const bool done = H5Sget_simple_extent_npoints(space) == 1 && H5Aread(attribute, type, value) >= 0;
    H5Tclose(type);
    H5Tclose(stored);
    H5Sclose(space);
    H5Aclose(attribute);
    return done;
}

static mrcm_status identify(const char *path, hid_t *handle, int64_t *version, mrcm_error *error)
{
    MRCM_TRY(mrcm_hdf5_open(path, "an MRCM result file", handle, error));
    char format[32] = "";
    if (read_attribute(*handle, "format", H5T_STRING, format, sizeof format) &&
        strncmp(format, MRCM_RESULT_FORMAT, sizeof format) == 0 &&
        read_attribute(*handle, "format_version", H5T_INTEGER, version, sizeof *version) && *version >= 1)
        return MRCM_OK;
    return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is not an MRCM result file, but some other HDF5 file", path);
}

mrcm_status mrcm_result_file_version(const char *path, int64_t *version, mrcm_error *error)
{
    mrcm_status status;
    H5E_BEGIN_TRY
    {
        hid_t handle = H5I_INVALID_HID;
        status = identify(path, &handle, version, error);
        H5Fclose(handle);
        H5Eclear2(H5E_DEFAULT); /* of a thread that ends with errors on its stack, HDF5 complains at exit */
    }
    H5E_END_TRY
    return status;
}

mrcm_status mrcm_result_check_version(const char *path, int64_t version, mrcm_error *error)
{
    if (version <= MRCM_RESULT_VERSION)
        return MRCM_OK;
    return mrcm_fail(error, MRCM_FILE_ERROR,
                     "'%s' has format version %lld, from a newer MRCM; this one, %s, reads versions up to %d", path,
                     (long long)version, mrcm_version(), MRCM_RESULT_VERSION);
}

static stored_dataset inspect(hid_t file, mrcm_data data)
{
    mrcm_dataset dataset = mrcm_result_dataset(&(mrcm_result_shape){0}, data);
    const hid_t handle = H5Dopen2(file, dataset.path, H5P_DEFAULT);
    const hid_t space = H5Dget_space(handle), type = H5Dget_type(handle);
    stored_dataset stored = {.rank = H5Sget_simple_extent_ndims(space),
                             .kind = H5Tget_class(type),
                             .item_size = (int64_t)H5Tget_size(type),
                             .offset = HADDR_UNDEF};
    bool usable = stored.rank >= 0 && stored.rank <= MRCM_RESULT_MAX_RANK && stored.item_size <= LONGEST &&
                  H5Tis_variable_str(type) == 0 && H5Sget_simple_extent_dims(space, stored.dimensions, NULL) >= 0;
    for (int axis = 0; usable && axis < stored.rank; axis++)
        usable = stored.dimensions[axis] >= 1 && stored.dimensions[axis] <= (hsize_t)LONGEST;

    if (dataset.kind == H5T_STRING)
        dataset.item_size = stored.item_size;
    const hid_t in_memory = mrcm_dataset_type(&dataset, type);
    if (H5Tequal(type, in_memory) > 0)
        stored.offset = H5Dget_offset(handle);
    H5Tclose(in_memory);
    H5Tclose(type);
    H5Sclose(space);
    H5Dclose(handle);
    return usable ? stored : (stored_dataset){.rank = -1};
}

/* Of a constant cell array; zero if it is missing. */
static int64_t components_of(const stored_dataset *stored)
{
    return stored->rank == 4 && stored->dimensions[3] <= 6 ? (int64_t)stored->dimensions[3] : stored->rank == 3;
}

/* A copy in single precision has other bits. */
static bool has_usable_checksums(const stored_dataset *stored)
{
    for (mrcm_data data = MRCM_DATA_SATURATION; data <= MRCM_DATA_FACE_FLUX; data++)
        if (stored[data].rank >= 0 && stored[data].item_size != sizeof(double))
            return false;
    return stored[MRCM_DATA_CHECKSUMS].rank >= 0;
}

static mrcm_result_shape infer_shape(const stored_dataset *stored)
{
    const hsize_t *cells = stored[MRCM_DATA_POROSITY].dimensions;
    mrcm_result_shape shape = {
        .cells = {(int64_t)cells[2], (int64_t)cells[1], (int64_t)cells[0]},
        .frame_capacity = (int64_t)stored[MRCM_DATA_TIME].dimensions[0],
        .row_capacity = (int64_t)stored[MRCM_DATA_HISTORY].dimensions[0],
        .column_count = (int64_t)stored[MRCM_DATA_HISTORY].dimensions[1],
        .curve_rows = (int64_t)stored[MRCM_DATA_CURVES].dimensions[1],
        .checkpoint_size = (int64_t)stored[MRCM_DATA_CHECKPOINT].dimensions[1],
        .permeability_components = components_of(&stored[MRCM_DATA_PERMEABILITY]),
        .subdomain_components = components_of(&stored[MRCM_DATA_SUBDOMAIN]),
        .class_components = components_of(&stored[MRCM_DATA_INTERFACE_CLASS]),
        .face_flux_components = stored[MRCM_DATA_FACE_FLUX].rank < 0 ? 0 : 6,
        .settings_size = stored[MRCM_DATA_SETTINGS].item_size,
        .name_size = stored[MRCM_DATA_COLUMN_NAMES].item_size,
        .connection_count = (int64_t)stored[MRCM_DATA_CONNECTION_CELLS].dimensions[0],
        .has_checksums = has_usable_checksums(stored),
        .has_seal = stored[MRCM_DATA_SEAL].rank >= 0,
    };
    for (mrcm_data data = MRCM_DATA_CELL_SIZE; data <= MRCM_DATA_CORNERS; data++)
        shape.has_geometry[data - MRCM_DATA_CELL_SIZE] = stored[data].rank >= 0;
    for (mrcm_data data = MRCM_DATA_FIRST_ARRAY; data <= MRCM_DATA_LAST_ARRAY; data++)
        shape.has_array[data - MRCM_DATA_FIRST_ARRAY] = stored[data].rank >= 0;
    return shape;
}

static bool may_be_left_out(mrcm_data data)
{
    return data == MRCM_DATA_CURVES || (data >= MRCM_DATA_GEOMETRY_PARTS && data <= MRCM_DATA_INTERFACE_CLASS) ||
           data == MRCM_DATA_CHECKPOINT || data == MRCM_DATA_FACE_FLUX || data == MRCM_DATA_CHECKSUMS ||
           data == MRCM_DATA_SEAL;
}

static bool fits(const stored_dataset *stored, const mrcm_dataset *expected)
{
    return stored->rank == expected->rank && stored->kind == expected->kind &&
           memcmp(stored->dimensions, expected->dimensions, sizeof stored->dimensions) == 0;
}

/* Sets the shape and the offsets, and tells whether all the data sets are plain bytes. */
static mrcm_status survey(mrcm_result_file *file, bool *plain, mrcm_error *error)
{
    stored_dataset stored[MRCM_DATA_COUNT];
    for (mrcm_data data = 0; data < MRCM_DATA_COUNT; data++) {
        stored[data] = inspect(file->repacked, data);
        if (stored[data].rank < 0 && !may_be_left_out(data))
            return mrcm_result_damaged(file, data, error);
    }
    const mrcm_result_shape shape = infer_shape(stored);
    const double cell_count = (double)shape.cells[0] * (double)shape.cells[1] * (double)shape.cells[2];
    if (cell_count < 1 || cell_count > MOST_CELLS)
        return mrcm_result_damaged(file, MRCM_DATA_POROSITY, error);
    if (shape.frame_capacity > MRCM_RESULT_MAX_FRAMES)
        return mrcm_result_damaged(file, MRCM_DATA_TIME, error);
    if ((double)shape.column_count * (double)(shape.row_capacity + shape.name_size) > 1e15)
        return mrcm_result_damaged(file, MRCM_DATA_HISTORY, error);
    file->shape = shape;

    *plain = true;
    for (mrcm_data data = 0; data < MRCM_DATA_COUNT; data++) {
        const mrcm_dataset expected = mrcm_result_dataset(&shape, data);
        if (stored[data].rank < 0 && expected.record_size == 0)
            continue;
        if (!fits(&stored[data], &expected))
            return mrcm_result_damaged(file, data, error);
        if (stored[data].offset == HADDR_UNDEF)
            *plain = false;
        else
            file->offsets[data] = (int64_t)stored[data].offset;
    }
    return MRCM_OK;
}

static bool is_same_file(hid_t handle, int descriptor)
{
    void *theirs;
    struct stat first, second;
    return H5Fget_vfd_handle(handle, H5P_DEFAULT, &theirs) >= 0 && fstat(*(int *)theirs, &first) == 0 &&
           fstat(descriptor, &second) == 0 && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* For HDF5, and for plain reading. A run may put a larger copy at the path between the two. */
static mrcm_status open_twice(mrcm_result_file *file, int64_t *version, mrcm_error *error)
{
    for (int attempt = 0; attempt < 3; attempt++) {
        MRCM_TRY(identify(file->path, &file->repacked, version, error));
        file->descriptor = open(file->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
        if (file->descriptor < 0)
            return mrcm_disk_failure("read", file->path, error);
        file->stamp = mrcm_disk_stamp_of(file->descriptor);
        if (is_same_file(file->repacked, file->descriptor))
            return MRCM_OK;
        H5Fclose(file->repacked);
        close(file->descriptor);
        file->repacked = H5I_INVALID_HID;
        file->descriptor = -1;
    }
    return mrcm_fail(error, MRCM_FILE_ERROR, "cannot read '%s': another program keeps replacing it", file->path);
}

/* A part that has been lost would otherwise pass for one that the rock never had. */
static mrcm_status check_parts(const mrcm_result_file *file, int64_t version, mrcm_error *error)
{
    int64_t parts = 0, arrays = 0;
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_GEOMETRY_PARTS, 0, 1, &parts, error));
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_ARRAY_COUNT, 0, 1, &arrays, error));
    if (parts != mrcm_result_geometry_parts(&file->shape) || (parts == 0 && version == 2))
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is damaged: a part of its geometry is missing", file->path);
    if (arrays != mrcm_result_array_count(&file->shape) || (arrays == 0 && version == 3))
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is damaged: one of its cell arrays is missing", file->path);
    return MRCM_OK;
}

static mrcm_status read_state(mrcm_result_file *file, mrcm_error *error)
{
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_SEAL, 0, 1, &file->seal, error));
    if (file->shape.has_seal && file->seal == 0)
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is truncated: its end has been replaced by zeros", file->path);
    int64_t frame_count;
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_FRAME_COUNT, 0, 1, &frame_count, error));
    if (frame_count < 1 || frame_count > file->shape.frame_capacity)
        return mrcm_result_damaged(file, MRCM_DATA_FRAME_COUNT, error);
    file->frame_count = (int)frame_count;
    MRCM_NEW(&file->arena, file->checksums, file->shape.frame_capacity, error);
    return mrcm_result_read(file, MRCM_DATA_CHECKSUMS, 0, frame_count, file->checksums, error);
}

static mrcm_status open_and_survey(mrcm_result_file *file, mrcm_error *error)
{
    int64_t version;
    bool plain = false;
    MRCM_TRY(open_twice(file, &version, error));
    MRCM_TRY(mrcm_result_check_version(file->path, version, error));
    MRCM_TRY(survey(file, &plain, error));
    if (plain) {
        H5Fclose(file->repacked);
        file->repacked = H5I_INVALID_HID;
    }
    MRCM_TRY(check_parts(file, version, error));
    return read_state(file, error);
}

mrcm_status mrcm_result_file_open(const char *path, mrcm_result_file **file, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*file, error);
    (*file)->descriptor = -1;
    (*file)->repacked = H5I_INVALID_HID;
    (*file)->path = mrcm_copy_text(&(*file)->arena, path, strlen(path), error);
    if (!(*file)->path)
        return MRCM_NO_MEMORY;
    mrcm_status status;
    H5E_BEGIN_TRY
    {
        status = open_and_survey(*file, error);
        H5Eclear2(H5E_DEFAULT);
    }
    H5E_END_TRY
    return status;
}
