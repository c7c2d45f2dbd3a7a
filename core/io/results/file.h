/* An open result file, as records of its data sets. Its HDF5 metadata is written once and never changes, and records
 * are plain bytes at known places. So a writer may be killed at any moment, and readers need no lock. */
#ifndef MRCM_IO_RESULTS_FILE_H
#define MRCM_IO_RESULTS_FILE_H

#include "base/box.h"
#include "base/memory.h"
#include "io/disk.h"
#include "io/results/datasets.h"

typedef struct mrcm_result_file {
    mrcm_arena arena;
    const char *path;
    mrcm_result_shape shape;
    int frame_count; /* the complete frames that this process knows of */
    int descriptor;
    bool writable;
    int64_t offsets[MRCM_DATA_COUNT];
    hid_t repacked; /* HDF5's handle, kept only if another tool has stored the data sets in some other way */

    /* Another program may change the file at any time. These tell. */
    int64_t seal;          /* a number that no other file has, or zero */
    uint64_t *checksums;   /* of each frame, or zero */
    mrcm_disk_stamp stamp; /* from when it was opened; a new file's has only the size */
} mrcm_result_file;

/* What a run needs to go on from its last frame. A rank has `count` values, which belong at `places` among the `size`
 * that one rank alone would have, and that a file holds. */
typedef struct mrcm_checkpoint {
    int64_t version;
    size_t size, count, *places;
    double *values;
} mrcm_checkpoint;

/* The format version of the file at `path`. Fails, saying why, if it is no result file. */
mrcm_status mrcm_result_file_version(const char *path, int64_t *version, mrcm_error *error);

/* Refuses a version that is too new. */
mrcm_status mrcm_result_check_version(const char *path, int64_t version, mrcm_error *error);

/* For reading. Checks the version, and that the data sets fit together. Close `file` even if this fails. */
mrcm_status mrcm_result_file_open(const char *path, mrcm_result_file **file, mrcm_error *error);

/* A file with no frames, written through `descriptor`, which it takes over. `path` is where it is going to lie.
 * Close `file` even if this fails. */
mrcm_status mrcm_result_file_create(int descriptor, const char *path, const mrcm_result_shape *shape,
                                    mrcm_result_file **file, mrcm_error *error);

void mrcm_result_file_close(mrcm_result_file *file);

/* Whether this very file lies at its path now. */
bool mrcm_result_file_is_in_place(const mrcm_result_file *file);

/* Fails if another program has truncated the file, or put another's bytes in place of it. */
mrcm_status mrcm_result_check_seal(const mrcm_result_file *file, mrcm_error *error);

/* Makes an opened file writable, if it is laid out as a new one would be. */
void mrcm_result_file_reopen(mrcm_result_file *file);

/* `count` records from `first` on. Both do nothing for a data set that is left out. */
mrcm_status mrcm_result_read(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count, void *values,
                             mrcm_error *error);
mrcm_status mrcm_result_write(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count,
                              const void *values, mrcm_error *error);

/* A box of cells in one record of a cell array, x fastest. A checkpoint counts as one row of cells. */
mrcm_status mrcm_result_read_box(const mrcm_result_file *file, mrcm_data data, int64_t record, const mrcm_box *box,
                                 void *values, mrcm_error *error);
mrcm_status mrcm_result_write_box(const mrcm_result_file *file, mrcm_data data, int64_t record, const mrcm_box *box,
                                  const void *values, mrcm_error *error);

/* Waits until all that was written is on the disk, and only then declares `frame_count` frames complete. */
mrcm_status mrcm_result_commit(mrcm_result_file *file, int frame_count, mrcm_error *error);

/* Fails with a message that blames `data` of `file`. */
static inline mrcm_status mrcm_result_damaged(const mrcm_result_file *file, mrcm_data data, mrcm_error *error)
{
    return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is damaged: the data set %s is missing or wrong", file->path,
                     mrcm_result_dataset(&file->shape, data).path);
}

static inline mrcm_status mrcm_result_frame_changed(const mrcm_result_file *file, int index, mrcm_error *error)
{
    return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is damaged or overwritten: frame %d is not the one that was saved",
                     file->path, index);
}

#endif
