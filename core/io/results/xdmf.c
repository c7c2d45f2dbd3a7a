#include "io/results/xdmf.h"

#include "io/disk.h"
#include "io/text/output.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#define OPENING "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- Written by MRCM, which will overwrite it. -->\n"

static const char *file_name(const mrcm_result_file *file)
{
    return strrchr(file->path, '/') + 1;
}

static void put_dimensions(mrcm_output *out, const mrcm_dataset *dataset, int first)
{
    for (int axis = first; axis < dataset->rank; axis++)
        mrcm_put(out, axis > first ? " %llu" : "%llu", (unsigned long long)dataset->dimensions[axis]);
}

static const char *number_type(const mrcm_dataset *dataset)
{
    return dataset->kind == H5T_FLOAT ? "Float" : dataset->item_size == 1 ? "UChar" : "Int";
}

/* Leaves the element open. */
static void start_item(mrcm_output *out, const mrcm_result_file *file, const mrcm_dataset *dataset, bool is_slab)
{
    mrcm_put(out, "<DataItem %sFormat=\"HDF\" NumberType=\"%s\" Precision=\"%zu\" Dimensions=\"",
             is_slab ? "Type=\"HyperSlab\" " : "", number_type(dataset), dataset->item_size);
    put_dimensions(out, dataset, is_slab);
    mrcm_put(out, "\">./");
    mrcm_put_escaped(out, file_name(file));
    mrcm_put(out, ":%s", dataset->path);
}

static void put_dataset(mrcm_output *out, const mrcm_result_file *file, const mrcm_dataset *dataset)
{
    start_item(out, file, dataset, false);
    mrcm_put(out, "</DataItem>");
}

/* Its start, its stride and its size. */
static void put_slab(mrcm_output *out, const mrcm_dataset *dataset, int record, char separator)
{
    const int others = 2 * (dataset->rank - 1);
    mrcm_put(out, "%d%.*s%c1%.*s%c1 ", record, others, " 0 0 0 0", separator, others, " 1 1 1 1", separator);
    put_dimensions(out, dataset, 1);
}

/* ParaView has readers for XDMF 2 and 3, and neither takes the other's way of selecting a record. So the item has
 * both: version 3 reads its text, and version 2 its `Type` and its children. */
static void put_record(mrcm_output *out, const mrcm_result_file *file, const mrcm_dataset *dataset, int record)
{
    start_item(out, file, dataset, true);
    mrcm_put(out, "|");
    put_slab(out, dataset, record, ':');
    mrcm_put(out, ":");
    put_dimensions(out, dataset, 0);
    mrcm_put(out, "<DataItem Format=\"XML\" NumberType=\"Int\" Dimensions=\"3 %d\">", dataset->rank);
    put_slab(out, dataset, record, ' ');
    mrcm_put(out, "</DataItem>");
    put_dataset(out, file, dataset);
    mrcm_put(out, "</DataItem>");
}

static void put_array(mrcm_output *out, const mrcm_result_file *file, const mrcm_dataset *dataset, int frame)
{
    mrcm_put(out, "    <Attribute Name=\"%s\" Center=\"Cell\" AttributeType=\"%s\">", dataset->name,
             dataset->components == 1   ? "Scalar"
             : dataset->components == 3 ? "Vector"
                                        : "Matrix");
    if (dataset->has_records)
        put_record(out, file, dataset, frame);
    else
        put_dataset(out, file, dataset);
    mrcm_put(out, "</Attribute>\n");
}

/* XDMF lists the axes from z to x. */
static void put_vector(mrcm_output *out, const double vector[3])
{
    mrcm_put(out, "<DataItem Format=\"XML\" NumberType=\"Float\" Precision=\"8\" Dimensions=\"3\">");
    mrcm_put(out, "%.17g %.17g %.17g</DataItem>", vector[2], vector[1], vector[0]);
}

/* One layer is written as a 3D mesh too, since ParaView puts a 2D one in the yz plane. */
static mrcm_status put_box(mrcm_output *out, const mrcm_result_file *file)
{
    double origin[3], spacing[3];
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_ORIGIN, 0, 1, origin, out->error));
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_SPACING, 0, 1, spacing, out->error));
    const int64_t *cells = file->shape.cells;
    mrcm_put(out, "    <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"%" PRId64 " %" PRId64 " %" PRId64 "\"/>\n",
             cells[2] + 1, cells[1] + 1, cells[0] + 1);
    mrcm_put(out, "    <Geometry GeometryType=\"ORIGIN_DXDYDZ\">");
    put_vector(out, origin);
    put_vector(out, spacing);
    mrcm_put(out, "</Geometry>\n");
    return MRCM_OK;
}

static void put_hexahedra(mrcm_output *out, const mrcm_result_file *file)
{
    const mrcm_dataset hexahedra = mrcm_result_dataset(&file->shape, MRCM_DATA_HEXAHEDRA);
    const mrcm_dataset corners = mrcm_result_dataset(&file->shape, MRCM_DATA_CORNERS);
    const int64_t *cells = file->shape.cells;
    mrcm_put(out, "    <Topology TopologyType=\"Hexahedron\" NumberOfElements=\"%" PRId64 "\">",
             cells[0] * cells[1] * cells[2]);
    put_dataset(out, file, &hexahedra);
    mrcm_put(out, "</Topology>\n    <Geometry GeometryType=\"XYZ\">");
    put_dataset(out, file, &corners);
    mrcm_put(out, "</Geometry>\n");
}

static mrcm_status put_frame(mrcm_output *out, const mrcm_result_file *file, int frame)
{
    double time;
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_TIME, frame, 1, &time, out->error));
    mrcm_put(out, "  <Grid Name=\"Fields\" GridType=\"Uniform\">\n    <Time Value=\"%.17g\"/>\n", time);
    if (mrcm_result_has_corners(&file->shape))
        put_hexahedra(out, file);
    else
        MRCM_TRY(put_box(out, file));
    for (int count = 0; count < MRCM_DATA_COUNT; count++) { /* from Saturation, since the first array is shown */
        const mrcm_data data = (MRCM_DATA_SATURATION + count) % MRCM_DATA_COUNT;
        const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
        if (dataset.components > 0 && data != MRCM_DATA_CORNERS && data != MRCM_DATA_HEXAHEDRA)
            put_array(out, file, &dataset, frame);
    }
    mrcm_put(out, "  </Grid>\n");
    return out->status;
}

mrcm_status mrcm_xdmf_write(int descriptor, const char *path, const mrcm_result_file *file, mrcm_error *error)
{
    if (strpbrk(file_name(file), ":|"))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "'%s' is not written: XDMF cannot refer to a file with : or | in its name", path);
    mrcm_output out = {.descriptor = descriptor, .path = path, .error = error};
    mrcm_put(&out, OPENING "<Xdmf Version=\"2.0\"><Domain>\n");
    mrcm_put(&out, "<Grid Name=\"Frames\" GridType=\"Collection\" CollectionType=\"Temporal\">\n");
    for (int frame = 0; frame < file->frame_count; frame++)
        MRCM_TRY(put_frame(&out, file, frame));
    mrcm_put(&out, "</Grid>\n</Domain></Xdmf>\n");
    return mrcm_output_flush(&out);
}

bool mrcm_xdmf_is_ours(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char start[sizeof OPENING - 1];
    const mrcm_status status = mrcm_disk_read(descriptor, path, 0, start, sizeof start, NULL);
    close(descriptor);
    return status == MRCM_OK && memcmp(start, OPENING, sizeof start) == 0;
}
