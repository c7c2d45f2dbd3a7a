/* Creating a result file, and moving records in and out. result_open.c opens an existing one. */
#include "io/result_file.h"

#include "io/result_disk.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static mrcm_status write_head(mrcm_result_file *file, mrcm_error *error)
{
    char *head;
    int64_t size;
    MRCM_NEW(&file->arena, head, MRCM_RESULT_HEAD_SIZE, error);
    MRCM_TRY(mrcm_result_lay_out(&file->shape, head, file->offsets, &size, error));
    MRCM_TRY(mrcm_disk_check_size(file->path, size, error));
    MRCM_TRY(mrcm_disk_write(file->descriptor, file->path, 0, head, MRCM_RESULT_HEAD_SIZE, error));
    mrcm_release(&file->arena, head);
    return ftruncate(file->descriptor, size) == 0 ? MRCM_OK : mrcm_disk_failure("write", file->path, error);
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

void mrcm_result_file_reopen(mrcm_result_file *file)
{
    if (file->repacked >= 0 || !mrcm_result_file_is_in_place(file))
        return;
    const int descriptor = open(file->path, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return;
    close(file->descriptor);
    file->descriptor = descriptor;
    file->writable = true;
}

static bool read_through_hdf5(hid_t file, const mrcm_dataset *dataset, int64_t first, int64_t count, void *values)
{
    hsize_t start[MRCM_RESULT_MAX_RANK] = {first}, size[MRCM_RESULT_MAX_RANK];
    memcpy(size, dataset->dimensions, sizeof size);
    const hid_t handle = H5Dopen2(file, dataset->path, H5P_DEFAULT), stored = H5Dget_space(handle);
    if (dataset->has_records) {
        size[0] = count;
        H5Sselect_hyperslab(stored, H5S_SELECT_SET, start, NULL, size, NULL);
    }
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

mrcm_status mrcm_result_read(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count, void *values,
                             mrcm_error *error)
{
    const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
    if (file->repacked < 0 || count * dataset.record_size == 0)
        return mrcm_disk_read(file->descriptor, file->path, file->offsets[data] + first * dataset.record_size, values,
                              count * dataset.record_size, error);
    bool done;
    H5E_BEGIN_TRY
    {
        done = read_through_hdf5(file->repacked, &dataset, first, count, values);
    }
    H5E_END_TRY
    return done ? MRCM_OK : mrcm_result_damaged(file, data, error);
}

mrcm_status mrcm_result_write(const mrcm_result_file *file, mrcm_data data, int64_t first, int64_t count,
                              const void *values, mrcm_error *error)
{
    const int64_t size = mrcm_result_dataset(&file->shape, data).record_size;
    return mrcm_disk_write(file->descriptor, file->path, file->offsets[data] + first * size, values, count * size,
                           error);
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
