#include "io/results/datasets.h"

#include "io/hdf5_head.h"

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

int64_t mrcm_result_array_count(const mrcm_result_shape *shape)
{
    int64_t count = 0;
    for (int which = 0; which < MRCM_ROCK_ARRAYS; which++)
        count += shape->has_array[which];
    return count;
}

static mrcm_dataset rock_array(const mrcm_result_shape *shape, mrcm_rock_array which)
{
#define IN(name) "/arrays/" #name
    static const char *const paths[MRCM_ROCK_ARRAYS] = {IN(RockType),
                                                        IN(FluidRegion),
                                                        IN(RockRegion),
                                                        IN(EquilibriumRegion),
                                                        IN(InitialSaturation),
                                                        IN(InitialPressure),
                                                        IN(SWATINIT),
                                                        IN(SWL),
                                                        IN(SWCR),
                                                        IN(SWU),
                                                        IN(SOWCR),
                                                        IN(KRW),
                                                        IN(KRO),
                                                        IN(KRWR),
                                                        IN(KRORW),
                                                        IN(PCW)};
#undef IN
    return cell_array(shape, shape->has_array[which], real(paths[which]));
}

mrcm_dataset mrcm_result_dataset(const mrcm_result_shape *shape, mrcm_data data)
{
    if (data >= MRCM_DATA_FIRST_ARRAY && data <= MRCM_DATA_LAST_ARRAY)
        return rock_array(shape, data - MRCM_DATA_FIRST_ARRAY);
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
        return only_if(mrcm_result_geometry_parts(shape) + mrcm_result_array_count(shape) > 0,
                       integer("/geometry/parts"));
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
    case MRCM_DATA_ARRAY_COUNT:
        return only_if(mrcm_result_array_count(shape) > 0, integer("/arrays/count"));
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

hid_t mrcm_dataset_type(const mrcm_dataset *dataset, hid_t stored)
{
    if (dataset->kind == H5T_STRING) /* HDF5 does not convert between character sets, even from ASCII to UTF-8 */
        return mrcm_hdf5_text_type(dataset->item_size, stored < 0 ? H5T_CSET_UTF8 : H5Tget_cset(stored));
    if (dataset->kind == H5T_FLOAT)
        return H5Tcopy(H5T_NATIVE_DOUBLE);
    return H5Tcopy(dataset->item_size == 1 ? H5T_NATIVE_UINT8 : H5T_NATIVE_INT64);
}

static bool add_text(hid_t file, const char *name, const char *text)
{
    return mrcm_hdf5_add_attribute(file, name, mrcm_hdf5_text_type(strlen(text) + 1, H5T_CSET_ASCII), 0, text);
}

static bool declare(hid_t file, const mrcm_result_shape *shape, int64_t offsets[MRCM_DATA_COUNT], int64_t *size)
{
    const int version = mrcm_result_array_count(shape) > 0 ? 3 : mrcm_result_geometry_parts(shape) > 0 ? 2 : 1;
    if (!add_text(file, "format", MRCM_RESULT_FORMAT) ||
        !mrcm_hdf5_add_attribute(file, "format_version", H5Tcopy(H5T_NATIVE_INT), 0, &version) ||
        !add_text(file, "mrcm_version", mrcm_version()))
        return false;
    *size = 0;
    for (mrcm_data data = 0; data < MRCM_DATA_COUNT; data++) {
        const mrcm_dataset dataset = mrcm_result_dataset(shape, data);
        if (dataset.record_size == 0)
            continue;
        const haddr_t offset = mrcm_hdf5_declare(file, dataset.path, mrcm_dataset_type(&dataset, H5I_INVALID_HID),
                                                 dataset.rank, dataset.dimensions);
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
    mrcm_hdf5_head memory = {head, mrcm_result_head_size(shape)};
    bool done;
    H5E_BEGIN_TRY
    {
        const hid_t file = mrcm_hdf5_create_in(&memory);
        done = declare(file, shape, offsets, size);
        done = H5Fclose(file) >= 0 && done;
    }
    H5E_END_TRY
    return done ? MRCM_OK : mrcm_fail(error, MRCM_FILE_ERROR, "HDF5 could not lay out the result file");
}
