/* Temporal VTKHDF, version 2.2. Offsets in the group Steps let every frame use the one mesh and the one rock. */
#include "io/export/formats.h"

#include "base/text.h"
#include "io/disk.h"
#include "io/hdf5_head.h"

#include <string.h>

enum { HEAD_SIZE = 65536, LONGEST_PATH = 128 };

/* Remembers its first failure. */
typedef struct writer {
    mrcm_series *series;
    int descriptor;
    const char *path;
    mrcm_error *error;
    mrcm_status status;
    hid_t root;
    int64_t *addresses; /* of the cell arrays */
    long long *steps;   /* room for a number for each frame */
} writer;

static void check(writer *out, bool is_done)
{
    if (!is_done && out->status == MRCM_OK)
        out->status = mrcm_fail(out->error, MRCM_FILE_ERROR, "HDF5 could not lay out '%s'", out->path);
}

static void put_bytes(writer *out, int64_t address, const void *bytes, size_t count)
{
    if (out->status == MRCM_OK)
        out->status = mrcm_disk_write(out->descriptor, out->path, address, bytes, count, out->error);
}

static hid_t type_of(mrcm_item item)
{
    return H5Tcopy(item == MRCM_ITEM_REAL      ? H5T_NATIVE_DOUBLE
                   : item == MRCM_ITEM_INTEGER ? H5T_NATIVE_LLONG
                                               : H5T_NATIVE_UCHAR);
}

static int64_t declare(writer *out, const char *path, mrcm_item item, int rank, const hsize_t *dimensions)
{
    const haddr_t address = mrcm_hdf5_declare(out->root, path, type_of(item), rank, dimensions);
    check(out, address != HADDR_UNDEF);
    return (int64_t)address;
}

static void put_list(writer *out, const char *path, mrcm_item item, hsize_t count, const void *values)
{
    put_bytes(out, declare(out, path, item, 1, &count), values, count * mrcm_item_size(item));
}

/* For each frame, `first` plus its number times `stride`. */
static void put_steps(writer *out, const char *path, long long first, long long stride)
{
    for (int frame = 0; frame < out->series->frame_count; frame++)
        out->steps[frame] = first + frame * stride;
    put_list(out, path, MRCM_ITEM_INTEGER, out->series->frame_count, out->steps);
}

static void put_attribute(writer *out, const char *name, mrcm_item item, int count, const void *values)
{
    check(out, mrcm_hdf5_add_attribute(out->root, name, type_of(item), count, values));
}

static void put_kind(writer *out, const char *kind)
{
    const hid_t type = mrcm_hdf5_text_type(strlen(kind), H5T_CSET_ASCII);
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    check(out, mrcm_hdf5_add_attribute(out->root, "Type", type, 0, kind));
    put_attribute(out, "Version", MRCM_ITEM_INTEGER, 2, (long long[]){2, 2});
}

/* One layer keeps its thickness, since VTK's releases differ on the shape of a flat image's arrays. */
static void put_image(writer *out)
{
    const mrcm_series *series = out->series;
    const int *cells = series->cells;
    put_kind(out, "ImageData");
    put_attribute(out, "WholeExtent", MRCM_ITEM_INTEGER, 6, (long long[]){0, cells[0], 0, cells[1], 0, cells[2]});
    put_attribute(out, "Origin", MRCM_ITEM_REAL, 3, series->origin);
    put_attribute(out, "Spacing", MRCM_ITEM_REAL, 3, series->spacing);
    put_attribute(out, "Direction", MRCM_ITEM_REAL, 9, (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1});
}

static void put_mesh(writer *out)
{
    const mrcm_series *series = out->series;
    const mrcm_mesh *mesh = series->mesh;
    const long long vertex_count = 8 * mesh->cell_count;
    put_kind(out, "UnstructuredGrid");
    put_list(out, "NumberOfPoints", MRCM_ITEM_INTEGER, 1, &mesh->point_count);
    put_list(out, "NumberOfCells", MRCM_ITEM_INTEGER, 1, &mesh->cell_count);
    put_list(out, "NumberOfConnectivityIds", MRCM_ITEM_INTEGER, 1, &vertex_count);
    put_bytes(out, declare(out, "Points", MRCM_ITEM_REAL, 2, (hsize_t[]){mesh->point_count, 3}), mesh->points,
              3 * sizeof(double) * mesh->point_count);
    put_list(out, "Connectivity", MRCM_ITEM_INTEGER, vertex_count, mesh->vertices);
    put_list(out, "Offsets", MRCM_ITEM_INTEGER, mesh->cell_count + 1, series->offsets);
    put_list(out, "Types", MRCM_ITEM_BYTE, mesh->cell_count, series->types);

    put_steps(out, "Steps/NumberOfParts", 1, 0);
    put_steps(out, "Steps/PartOffsets", 0, 0);
    put_steps(out, "Steps/PointOffsets", 0, 0);
    put_steps(out, "Steps/CellOffsets", 0, 0);
    put_steps(out, "Steps/ConnectivityIdOffsets", 0, 0);
}

/* An image's arrays have an axis of frames, even those that have only one. A mesh's frames lie end to end. */
static int64_t declare_array(writer *out, const mrcm_series_array *array)
{
    const mrcm_series *series = out->series;
    char path[LONGEST_PATH];
    mrcm_format(path, sizeof path, "Steps/CellDataOffsets/%s", array->name);
    put_steps(out, path, 0, !array->varies ? 0 : series->mesh ? series->mesh->cell_count : 1);

    const hsize_t frames = array->varies ? series->frame_count : 1;
    const hsize_t in_mesh[] = {frames * series->cell_count, array->components};
    const hsize_t in_image[] = {frames, series->cells[2], series->cells[1], series->cells[0], array->components};
    mrcm_format(path, sizeof path, "CellData/%s", array->name);
    return declare(out, path, array->item, (series->mesh ? 1 : 4) + (array->components > 1),
                   series->mesh ? in_mesh : in_image);
}

static void put_times(writer *out)
{
    const long long count = out->series->frame_count;
    const int64_t address = declare(out, "Steps/Values", MRCM_ITEM_REAL, 1, (hsize_t[]){count});
    for (int frame = 0; frame < count; frame++) {
        const double time = mrcm_results_frame_time(out->series->results, frame);
        put_bytes(out, address + frame * (int64_t)sizeof time, &time, sizeof time);
    }
    const hid_t steps = H5Gopen2(out->root, "Steps", H5P_DEFAULT);
    check(out, mrcm_hdf5_add_attribute(steps, "NSteps", type_of(MRCM_ITEM_INTEGER), 0, &count));
    H5Gclose(steps);
}

/* Writes all but the head and the cell arrays' values. */
static void lay_out(writer *out, mrcm_hdf5_head *head)
{
    const hid_t file = mrcm_hdf5_create_in(head);
    out->root = H5Gcreate2(file, "VTKHDF", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    (out->series->mesh ? put_mesh : put_image)(out);
    put_times(out);
    for (int index = 0; index < out->series->array_count; index++)
        out->addresses[index] = declare_array(out, &out->series->arrays[index]);
    H5Gclose(out->root);
    check(out, H5Fclose(file) >= 0);
}

mrcm_status mrcm_write_vtkhdf(mrcm_series *series, int descriptor, const char *path, mrcm_error *error)
{
    writer out = {.series = series, .descriptor = descriptor, .path = path, .error = error};
    char *bytes;
    MRCM_NEW(&series->arena, bytes, HEAD_SIZE, error);
    MRCM_NEW(&series->arena, out.addresses, series->array_count, error);
    MRCM_NEW(&series->arena, out.steps, series->frame_count, error);
    H5E_BEGIN_TRY
    {
        lay_out(&out, &(mrcm_hdf5_head){bytes, HEAD_SIZE});
    }
    H5E_END_TRY
    put_bytes(&out, 0, bytes, HEAD_SIZE);

    for (int frame = 0; frame < series->frame_count && out.status == MRCM_OK; frame++) {
        MRCM_TRY(mrcm_series_load(series, frame, error));
        for (int index = 0; index < series->array_count; index++) {
            const mrcm_series_array *array = &series->arrays[index];
            const size_t size = series->cell_count * array->components * mrcm_item_size(array->item);
            if (array->varies || frame == 0)
                put_bytes(&out, out.addresses[index] + frame * (int64_t)size, array->values, size);
        }
    }
    return out.status;
}
