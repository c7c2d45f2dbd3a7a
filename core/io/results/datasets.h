/* The data sets of a result file, as docs/result-files.md describes them, and the HDF5 metadata that declares them. */
#ifndef MRCM_IO_RESULTS_DATASETS_H
#define MRCM_IO_RESULTS_DATASETS_H

#include "base/error.h"
#include "mrcm/rock.h"

#include <hdf5.h>
#include <stdint.h>

#define MRCM_RESULT_FORMAT "MRCM results"

enum {
    MRCM_RESULT_VERSION = 3, /* the newest. A file gets the oldest that can hold it */
    MRCM_RESULT_MAX_RANK = 5,
    MRCM_RESULT_MAX_FRAMES = 1 << 24
};

/* In the order in which they lie in the file. */
typedef enum mrcm_data {
    MRCM_DATA_FRAME_COUNT,
    MRCM_DATA_SETTINGS,
    MRCM_DATA_SPACING,
    MRCM_DATA_ORIGIN,
    MRCM_DATA_CURVES,
    MRCM_DATA_PERMEABILITY,
    MRCM_DATA_POROSITY,
    MRCM_DATA_ACTIVE,
    MRCM_DATA_GEOMETRY_PARTS,
    MRCM_DATA_CELL_SIZE, /* from here to the corners, in the order of mrcm_geometry */
    MRCM_DATA_DEPTH,
    MRCM_DATA_PORE_VOLUME,
    MRCM_DATA_HALF_TRANSMISSIBILITY,
    MRCM_DATA_CORNERS,
    MRCM_DATA_CONNECTION_CELLS,
    MRCM_DATA_CONNECTION_HALVES,
    MRCM_DATA_HEXAHEDRA,
    MRCM_DATA_ARRAY_COUNT,
    MRCM_DATA_FIRST_ARRAY, /* in the order of mrcm_rock_array */
    MRCM_DATA_LAST_ARRAY = MRCM_DATA_FIRST_ARRAY + MRCM_ROCK_ARRAYS - 1,
    MRCM_DATA_SUBDOMAIN,
    MRCM_DATA_INTERFACE_CLASS,
    MRCM_DATA_CHECKPOINT_VERSION,
    MRCM_DATA_CHECKPOINT,
    MRCM_DATA_COLUMN_NAMES,
    MRCM_DATA_ROW_COUNTS,
    MRCM_DATA_HISTORY,
    MRCM_DATA_CHECKSUMS,
    MRCM_DATA_TIME,
    MRCM_DATA_SATURATION, /* from here to the face flux, the arrays of a frame */
    MRCM_DATA_PRESSURE,
    MRCM_DATA_VELOCITY,
    MRCM_DATA_FACE_FLUX,
    MRCM_DATA_SEAL, /* last, and written only once, so that no later write can hide a truncation */
    MRCM_DATA_COUNT
} mrcm_data;

/* All that the sizes of the data sets depend on. A data set whose size comes out as zero is left out. */
typedef struct mrcm_result_shape {
    int64_t cells[3], frame_capacity, row_capacity, column_count, curve_rows, checkpoint_size;
    int64_t permeability_components, subdomain_components, class_components, face_flux_components;
    int64_t settings_size, name_size; /* in bytes */
    int64_t connection_count;
    bool has_geometry[MRCM_DATA_CORNERS - MRCM_DATA_CELL_SIZE + 1];
    bool has_array[MRCM_ROCK_ARRAYS];
    bool has_checksums, has_seal; /* version 1.0 wrote neither */
} mrcm_result_shape;

/* A sequence of records of one size: frames, rows or checkpoints along the first dimension, or a single record. */
typedef struct mrcm_dataset {
    const char *path, *name; /* literals; the name is the path's last part */
    H5T_class_t kind;
    size_t item_size;
    int rank, components; /* the latter of a cell array, and otherwise zero */
    hsize_t dimensions[MRCM_RESULT_MAX_RANK];
    bool has_records;
    int64_t record_count, record_size; /* the size is in bytes, and zero if the data set is left out */
} mrcm_dataset;

mrcm_dataset mrcm_result_dataset(const mrcm_result_shape *shape, mrcm_data data);

static inline bool mrcm_result_has_corners(const mrcm_result_shape *shape)
{
    return shape->has_geometry[MRCM_DATA_CORNERS - MRCM_DATA_CELL_SIZE];
}

/* The geometry's arrays, and its list of connections, that a file has. Zero for a plain box. */
int64_t mrcm_result_geometry_parts(const mrcm_result_shape *shape);

/* How many of mrcm_rock_array it has. */
int64_t mrcm_result_array_count(const mrcm_result_shape *shape);

/* The type of its items in memory, given their `stored` type if they have one yet. Close it with H5Tclose. */
hid_t mrcm_dataset_type(const mrcm_dataset *dataset, hid_t stored);

static inline size_t mrcm_result_head_size(const mrcm_result_shape *shape)
{
    return mrcm_result_array_count(shape) > 0 ? 32768 : 16384;
}

/* Fills `head`, the zeroed first mrcm_result_head_size bytes of a file, with all of its HDF5 metadata. Gives where each
 * data set's plain bytes belong, and the file's size. Touches no disk. */
mrcm_status mrcm_result_lay_out(const mrcm_result_shape *shape, void *head, int64_t offsets[MRCM_DATA_COUNT],
                                int64_t *size, mrcm_error *error);

#endif
