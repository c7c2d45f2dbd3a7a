/* Creating a result file, and moving records in and out. file_open.c opens an existing one. */
#include "io/results/file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static int64_t new_seal(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (now.tv_sec * 1000000000 + now.tv_nsec) ^ (int64_t)getpid() << 32;
}

static mrcm_status write_head(mrcm_result_file *file, mrcm_error *error)
{
    char *head;
    int64_t size;
    MRCM_NEW(&file->arena, head, mrcm_result_head_size(&file->shape), error);
    MRCM_TRY(mrcm_result_lay_out(&file->shape, head, file->offsets, &size, error));
    MRCM_TRY(mrcm_disk_check_size(file->path, size, error));
    MRCM_TRY(mrcm_disk_write(file->descriptor, file->path, 0, head, mrcm_result_head_size(&file->shape), error));
    mrcm_release(&file->arena, head);
    MRCM_NEW(&file->arena, file->checksums, file->shape.frame_capacity, error);
    file->stamp.size = size;
    file->seal = new_seal();
    return mrcm_result_write(file, MRCM_DATA_SEAL, 0, 1, &file->seal, error); /* which gives the file its size */
}

mrcm_status mrcm_result_file_create(int descriptor, const char *path, const mrcm_result_shape *shape,
                                    mrcm_result_file **file, mrcm_error *error)
{
    mrcm_arena arena = {0};
    *file = mrcm_allocate(&arena, 1, sizeof **file, error);
    if (!*file) {
        close(descriptor);
        return MRCM_NO_MEMORY;
    }
    **file = (mrcm_result_file){
        .arena = arena, .shape = *shape, .descriptor = descriptor, .writable = true, .repacked = H5I_INVALID_HID};
    (*file)->path = mrcm_copy_text(&(*file)->arena, path, strlen(path), error);
    return (*file)->path ? write_head(*file, error) : MRCM_NO_MEMORY;
}

void mrcm_result_file_close(mrcm_result_file *file)
{
    if (!file)
        return;
    if (file->repacked >= 0) {
        H5E_BEGIN_TRY
        {
            H5Fclose(file->repacked);
        }
        H5E_END_TRY
    }
    if (file->descriptor >= 0)
        close(file->descriptor);
    mrcm_arena_release(&file->arena);
}

bool mrcm_result_file_is_in_place(const mrcm_result_file *file)
{
    return mrcm_disk_lies_at(file->descriptor, file->path);
}

mrcm_status mrcm_result_check_seal(const mrcm_result_file *file, mrcm_error *error)
{
    const int64_t size = mrcm_disk_stamp_of(file->descriptor).size;
    if (size < 0)
        return mrcm_disk_failure("read", file->path, error);
    if (size < file->stamp.size)
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is truncated: another program has shortened or overwritten it",
                         file->path);
    int64_t seal = 0;
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_SEAL, 0, 1, &seal, error));
    if (seal != file->seal)
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' has been overwritten by another program", file->path);
    return MRCM_OK;
}

static bool can_be_extended(const mrcm_result_file *file)
{
    for (int index = 0; index < file->frame_count; index++)
        if (!file->checksums[index])
            return false;
    return file->repacked < 0 && file->offsets[MRCM_DATA_SEAL] + (int64_t)sizeof file->seal == file->stamp.size;
}

void mrcm_result_file_reopen(mrcm_result_file *file)
{
    if (!can_be_extended(file) || !mrcm_result_file_is_in_place(file))
        return;
    const int descriptor = open(file->path, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return;
    close(file->descriptor);
    file->descriptor = descriptor;
    file->writable = true;
}

/* `box` is NULL for whole records. */
static bool read_hyperslab(hid_t file, const mrcm_dataset *dataset, int64_t first, int64_t count, const mrcm_box *box,
                           void *values)
{
    hsize_t start[MRCM_RESULT_MAX_RANK] = {first}, size[MRCM_RESULT_MAX_RANK];
    memcpy(size, dataset->dimensions, sizeof size);
    if (dataset->has_records)
        size[0] = count;
    const int axes = !box ? 0 : dataset->components > 0 ? 3 : 1;
    for (int axis = 0; axis < axes; axis++) {
        start[dataset->has_records + axes - 1 - axis] = box->start[axis];
        size[dataset->has_records + axes - 1 - axis] = box->size[axis];
    }
    const hid_t handle = H5Dopen2(file, dataset->path, H5P_DEFAULT), stored = H5Dget_space(handle);
    if (dataset->rank > 0)
        H5Sselect_hyperslab(stored, H5S_SELECT_SET, start, NULL, size, NULL);
    const hid_t stored_type = H5Dget_type(handle), type = mrcm_dataset_type(dataset, stored_type);
    const hid_t wanted = H5Screate_simple(dataset->rank, size, NULL);
    const bool done = H5Dread(handle, type, wanted, stored, H5P_DEFAULT, values) >= 0;
    H5Sclose(wanted);
    H5Tclose(type);
    H5Tclose(stored_type);
    H5Sclose(stored);
    H5Dclose(handle);
    return done;
}

static mrcm_status read_through_hdf5(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count,
                                     const mrcm_box *box, void *values, mrcm_error *error)
{
    const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
    bool done;
    H5E_BEGIN_TRY
    {
        done = read_hyperslab(file->repacked, &dataset, first, count, box, values);
        H5Eclear2(H5E_DEFAULT);
    }
    H5E_END_TRY
    return done ? MRCM_OK : mrcm_result_damaged(file, data, error);
}

mrcm_status mrcm_result_read(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count, void *values,
                             mrcm_error *error)
{
    const int64_t size = mrcm_result_dataset(&file->shape, data).record_size;
    if (file->repacked >= 0 && count * size > 0)
        return read_through_hdf5(file, data, first, count, NULL, values, error);
    return mrcm_disk_read(file->descriptor, file->path, file->offsets[data] + first * size, values, count * size,
                          error);
}

mrcm_status mrcm_result_write(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count,
                              const void *values, mrcm_error *error)
{
    const int64_t size = mrcm_result_dataset(&file->shape, data).record_size;
    return mrcm_disk_write(file->descriptor, file->path, file->offsets[data] + first * size, values, count * size,
                           error);
}

/* Takes the box in as few runs of bytes as it lies in. */
static mrcm_status transfer_box(const mrcm_result_file *file, mrcm_data data, int64_t record, const mrcm_box *box,
                                char *values, bool writing, mrcm_error *error)
{
    const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
    const int64_t *cells = dataset.components > 0 ? file->shape.cells : (int64_t[]){file->shape.checkpoint_size, 1, 1};
    const int64_t cell_size = dataset.record_size / (cells[0] * cells[1] * cells[2]);
    const bool whole_rows = box->size[0] == cells[0], whole_layers = whole_rows && box->size[1] == cells[1];
    const int runs[3] = {1, whole_rows ? 1 : box->size[1], whole_layers ? 1 : box->size[2]};
    const size_t length = cell_size * mrcm_volume(box->size) / mrcm_volume(runs);
    MRCM_FOR_BOX (at, runs) {
        const int64_t cell = box->start[0] + cells[0] * (box->start[1] + at[1] + cells[1] * (box->start[2] + at[2]));
        const int64_t offset = file->offsets[data] + record * dataset.record_size + cell * cell_size;
        MRCM_TRY(writing ? mrcm_disk_write(file->descriptor, file->path, offset, values, length, error)
                         : mrcm_disk_read(file->descriptor, file->path, offset, values, length, error));
        values += length;
    }
    return MRCM_OK;
}

mrcm_status mrcm_result_read_box(const mrcm_result_file *file, mrcm_data data, int64_t record, const mrcm_box *box,
                                 void *values, mrcm_error *error)
{
    if (mrcm_result_dataset(&file->shape, data).record_size == 0)
        return MRCM_OK;
    if (file->repacked >= 0)
        return read_through_hdf5(file, data, record, 1, box, values, error);
    return transfer_box(file, data, record, box, values, false, error);
}

mrcm_status mrcm_result_write_box(const mrcm_result_file *file, mrcm_data data, int64_t record, const mrcm_box *box,
                                  const void *values, mrcm_error *error)
{
    if (mrcm_result_dataset(&file->shape, data).record_size == 0)
        return MRCM_OK;
    return transfer_box(file, data, record, box, (char *)values, true, error);
}

static mrcm_status flush(const mrcm_result_file *file, mrcm_error *error)
{
    return fdatasync(file->descriptor) == 0 ? MRCM_OK : mrcm_disk_failure("write", file->path, error);
}

/* The count is one aligned word, so its write cannot be torn. The second flush keeps the next frame from overwriting
 * the checkpoint that an older count on the disk would still point to. */
mrcm_status mrcm_result_commit(mrcm_result_file *file, int frame_count, mrcm_error *error)
{
    MRCM_TRY(flush(file, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_FRAME_COUNT, 0, 1, &(int64_t){frame_count}, error));
    MRCM_TRY(flush(file, error));
    file->frame_count = frame_count;
    return MRCM_OK;
}
