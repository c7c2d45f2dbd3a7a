/* A .pvd list of .vti or .vtu files. Their data are inline, which ParaView 5.11 can read with any libexpat. */
#include "io/export/formats.h"

#include "base/text.h"
#include "io/disk.h"
#include "io/text/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void put_base64(mrcm_output *out, const unsigned char *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char text[4096];
    for (size_t at = 0, length = 0; at < count; at += 3) {
        const size_t left = count - at;
        const unsigned bits = bytes[at] << 16 | (left > 1 ? bytes[at + 1] << 8 : 0) | (left > 2 ? bytes[at + 2] : 0);
        for (size_t digit = 0; digit < 4; digit++)
            text[length++] = (char)(digit <= left ? digits[bits >> (18 - 6 * digit) & 63] : '=');
        if (length == sizeof text || left <= 3) {
            mrcm_put_bytes(out, text, length);
            length = 0;
        }
    }
}

/* The size and the values are one stream, so the first value's byte fills the size's last group of three. */
static void put_array(mrcm_output *out, const char *name, mrcm_item item, int components, size_t tuples,
                      const void *values)
{
    static const char *const types[] = {"Float64", "Int64", "UInt8"};
    const uint64_t size = tuples * components * mrcm_item_size(item);
    unsigned char start[sizeof size + 1];
    memcpy(start, &size, sizeof size);
    memcpy(start + sizeof size, values, 1);
    mrcm_put(out, "<DataArray Name=\"%s\" type=\"%s\" NumberOfComponents=\"%d\" NumberOfTuples=\"%zu\" ", name,
             types[item], components, tuples);
    mrcm_put(out, "format=\"binary\">\n");
    put_base64(out, start, sizeof start);
    put_base64(out, (const unsigned char *)values + 1, size - 1);
    mrcm_put(out, "\n</DataArray>\n");
}

static void start_file(mrcm_output *out, const char *type)
{
    mrcm_put(out, "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" ", type);
    mrcm_put(out, "byte_order=\"%s\" header_type=\"UInt64\">\n<%s",
             __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", type);
}

static void put_time(mrcm_output *out, double time)
{
    mrcm_put(out, "<FieldData>\n");
    put_array(out, "TimeValue", MRCM_ITEM_REAL, 1, 1, &time);
    mrcm_put(out, "</FieldData>\n");
}

/* One layer gives a flat image, as in the plugin. */
static void start_image(mrcm_output *out, const mrcm_series *series, double time)
{
    const int *cells = series->cells;
    const double *origin = series->origin, *spacing = series->spacing;
    char extent[64];
    mrcm_format(extent, sizeof extent, "0 %d 0 %d 0 %d", cells[0], cells[1], cells[2] > 1 ? cells[2] : 0);
    mrcm_put(out, " WholeExtent=\"%s\" Origin=\"%.17g %.17g %.17g\" Spacing=\"%.17g %.17g %.17g\">\n", extent,
             origin[0], origin[1], origin[2], spacing[0], spacing[1], spacing[2]);
    put_time(out, time);
    mrcm_put(out, "<Piece Extent=\"%s\">\n", extent);
}

static void start_mesh(mrcm_output *out, const mrcm_series *series, double time)
{
    const mrcm_mesh *mesh = series->mesh;
    mrcm_put(out, ">\n");
    put_time(out, time);
    mrcm_put(out, "<Piece NumberOfPoints=\"%lld\" NumberOfCells=\"%lld\">\n<Points>\n", mesh->point_count,
             mesh->cell_count);
    put_array(out, "Points", MRCM_ITEM_REAL, 3, mesh->point_count, mesh->points);
    mrcm_put(out, "</Points>\n<Cells>\n");
    put_array(out, "connectivity", MRCM_ITEM_INTEGER, 1, 8 * series->cell_count, mesh->vertices);
    put_array(out, "offsets", MRCM_ITEM_INTEGER, 1, series->cell_count, series->offsets + 1);
    put_array(out, "types", MRCM_ITEM_BYTE, 1, series->cell_count, series->types);
    mrcm_put(out, "</Cells>\n");
}

static mrcm_status write_frame(const mrcm_series *series, double time, const char *path, mrcm_error *error)
{
    mrcm_output out = {.path = path, .error = error};
    out.descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NONBLOCK | O_CLOEXEC, 0666);
    if (out.descriptor < 0)
        return mrcm_disk_failure("write", path, error);
    const char *type = series->mesh ? "UnstructuredGrid" : "ImageData";
    start_file(&out, type);
    (series->mesh ? start_mesh : start_image)(&out, series, time);
    mrcm_put(&out, "<CellData Scalars=\"Saturation\" Vectors=\"Velocity\">\n");
    for (const mrcm_series_array *array = series->arrays; array < series->arrays + series->array_count; array++)
        put_array(&out, array->name, array->item, array->components, series->cell_count, array->values);
    mrcm_put(&out, "</CellData>\n</Piece>\n</%s>\n</VTKFile>\n", type);
    const mrcm_status status = mrcm_output_flush(&out);
    return close(out.descriptor) != 0 && status == MRCM_OK ? mrcm_disk_failure("write", path, error) : status;
}

mrcm_status mrcm_write_pvd(mrcm_series *series, int descriptor, const char *path, mrcm_error *error)
{
    char folder[PATH_MAX], frame_path[2 * PATH_MAX];
    mrcm_format(folder, sizeof folder, "%.*s", (int)(strrchr(path, '.') - path), path);
    const char *slash = strrchr(folder, '/'), *name = slash ? slash + 1 : folder;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return mrcm_disk_failure("make the folder", folder, error);
    unlink(path); /* or a failure would leave it listing the frames of two runs */

    mrcm_output out = {.descriptor = descriptor, .path = path, .error = error};
    start_file(&out, "Collection");
    mrcm_put(&out, ">\n");
    for (int frame = 0; frame < series->frame_count; frame++) {
        const double time = mrcm_results_frame_time(series->results, frame);
        mrcm_format(frame_path, sizeof frame_path, "%s/%s_%d.%s", folder, name, frame, series->mesh ? "vtu" : "vti");
        MRCM_TRY(mrcm_series_load(series, frame, error));
        MRCM_TRY(write_frame(series, time, frame_path, error));
        mrcm_put(&out, "<DataSet timestep=\"%.17g\" part=\"0\" file=\"", time);
        mrcm_put_escaped(&out, frame_path + (name - folder));
        mrcm_put(&out, "\"/>\n");
    }
    mrcm_put(&out, "</Collection>\n</VTKFile>\n");
    return mrcm_output_flush(&out);
}
