#include "io/results/rank_parts.h"

#include <math.h>

enum { SLAB_CELLS = 1 << 18 };

/* Steps `slab`, which starts zeroed, through a grid in the order of its cells. Returns false past the last. */
static bool next_slab(const int cells[3], mrcm_box *slab)
{
    if (slab->size[0] > 0) {
        int axis = 0;
        while (axis < 3 && (slab->start[axis] += slab->size[axis]) == cells[axis])
            slab->start[axis++] = 0;
        if (axis == 3)
            return false;
    }
    for (int axis = 0, room = SLAB_CELLS; axis < 3; room /= cells[axis++]) {
        const int left = cells[axis] - slab->start[axis];
        slab->size[axis] = room < 1 ? 1 : room < left ? room : left;
    }
    return true;
}

static mrcm_status new_slab(mrcm_arena *scratch, const int cells[3], int components, double **buffer, mrcm_error *error)
{
    MRCM_NEW(scratch, *buffer, components * (size_t)fmin(SLAB_CELLS, (double)cells[0] * cells[1] * cells[2]), error);
    return MRCM_OK;
}

/* Converts the values in place, if the data set holds bytes or integers. */
static mrcm_status write_slab(const mrcm_result_file *file, mrcm_data data, int record, const mrcm_box *slab,
                              double *values, mrcm_error *error)
{
    for (int cell = 0; data == MRCM_DATA_ACTIVE && cell < mrcm_volume(slab->size); cell++)
        ((unsigned char *)values)[cell] = values[cell] != 0.0;
    for (int index = 0; data == MRCM_DATA_HEXAHEDRA && index < 8 * mrcm_volume(slab->size); index++)
        memcpy(&values[index], &(int64_t){(int64_t)values[index]}, sizeof *values);
    return mrcm_result_write_box(file, data, record, slab, values, error);
}

mrcm_status mrcm_write_cells(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_data data, int record,
                             const double *values, int components, mrcm_checksum *checksum, mrcm_error *error)
{
    const mrcm_box held = mrcm_grid_held(grid), nothing = {0};
    if (!grid->ranks && checksum)
        mrcm_checksum_add(checksum, values, (size_t)components * grid->cell_count);
    if (!grid->ranks && data != MRCM_DATA_ACTIVE && data != MRCM_DATA_HEXAHEDRA)
        return mrcm_result_write_box(file, data, record, &held, values, error);
    mrcm_arena scratch = {0};
    double *buffer = NULL;
    mrcm_status status = file ? new_slab(&scratch, grid->whole, components, &buffer, error) : MRCM_OK;
    for (mrcm_box slab = {0}; status == MRCM_OK && next_slab(grid->whole, &slab);) {
        status = mrcm_ranks_move(grid->ranks, &held, values, file ? &slab : &nothing, buffer, components, error);
        if (status == MRCM_OK && file && checksum)
            mrcm_checksum_add(checksum, buffer, (size_t)components * mrcm_volume(slab.size));
        if (status == MRCM_OK && file)
            status = write_slab(file, data, record, &slab, buffer, error);
    }
    mrcm_arena_release(&scratch);
    return status;
}

static mrcm_status pass_through(const mrcm_result_file *file, int index, const mrcm_result_file *copy,
                                mrcm_arena *scratch, mrcm_checksum *checksum, mrcm_error *error)
{
    const int cells[3] = {(int)file->shape.cells[0], (int)file->shape.cells[1], (int)file->shape.cells[2]};
    for (mrcm_data data = MRCM_DATA_SATURATION; data <= MRCM_DATA_FACE_FLUX; data++) {
        const int components = mrcm_result_dataset(&file->shape, data).components;
        double *buffer;
        MRCM_TRY(new_slab(scratch, cells, components, &buffer, error));
        for (mrcm_box slab = {0}; next_slab(cells, &slab);) {
            MRCM_TRY(mrcm_result_read_box(file, data, index, &slab, buffer, error));
            mrcm_checksum_add(checksum, buffer, (size_t)components * mrcm_volume(slab.size));
            if (copy)
                MRCM_TRY(mrcm_result_write_box(copy, data, index, &slab, buffer, error));
        }
        mrcm_release(scratch, buffer);
    }
    return MRCM_OK;
}

mrcm_status mrcm_check_frame(const mrcm_result_file *file, int index, mrcm_result_file *copy, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    mrcm_checksum checksum = {0};
    const mrcm_status status = pass_through(file, index, copy, &scratch, &checksum, error);
    mrcm_arena_release(&scratch);
    MRCM_TRY(status);
    if (!file->checksums[index] && mrcm_disk_has_changed(file->descriptor, &file->stamp))
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' has been written to since it was opened: open it again",
                         file->path);
    if (file->checksums[index] && file->checksums[index] != checksum.sum)
        return mrcm_result_frame_changed(file, index, error);
    if (copy)
        copy->checksums[index] = checksum.sum;
    return MRCM_OK;
}

static bool lies_in(const mrcm_box *slab, size_t place)
{
    return place - slab->start[0] < (size_t)slab->size[0];
}

/* Ranks that share a place have the same value there, and the others offer less. */
mrcm_status mrcm_write_checkpoint(const mrcm_result_file *file, mrcm_ranks *ranks, int record,
                                  const mrcm_checkpoint *checkpoint, mrcm_error *error)
{
    const size_t size = checkpoint->size, *places = checkpoint->places;
    if (size > INT32_MAX)
        return mrcm_fail(error, MRCM_FILE_ERROR, "the informed spaces have %zu values, too many for a checkpoint",
                         size);
    const int row[3] = {(int)size, 1, 1};
    mrcm_arena scratch = {0};
    double *buffer;
    mrcm_status status = new_slab(&scratch, row, 1, &buffer, error);
    for (mrcm_box slab = {0}; status == MRCM_OK && next_slab(row, &slab);) {
        for (int index = 0; index < slab.size[0]; index++)
            buffer[index] = -INFINITY;
        for (size_t index = 0; index < checkpoint->count; index++)
            if (lies_in(&slab, places[index]))
                buffer[places[index] - slab.start[0]] = checkpoint->values[index];
        status = mrcm_ranks_reduce(ranks, MRCM_GREATEST, buffer, slab.size[0], error);
        if (status == MRCM_OK && file)
            status = mrcm_result_write_box(file, MRCM_DATA_CHECKPOINT, record, &slab, buffer, error);
    }
    mrcm_arena_release(&scratch);
    return status;
}

mrcm_status mrcm_read_checkpoint(const mrcm_result_file *file, int record, const size_t *places, size_t count,
                                 double *values, mrcm_error *error)
{
    const int row[3] = {(int)file->shape.checkpoint_size, 1, 1};
    mrcm_arena scratch = {0};
    double *buffer;
    mrcm_status status = new_slab(&scratch, row, 1, &buffer, error);
    for (mrcm_box slab = {0}; status == MRCM_OK && next_slab(row, &slab);) {
        status = mrcm_result_read_box(file, MRCM_DATA_CHECKPOINT, record, &slab, buffer, error);
        for (size_t index = 0; index < count; index++)
            if (lies_in(&slab, places[index]))
                values[index] = buffer[places[index] - slab.start[0]];
    }
    mrcm_arena_release(&scratch);
    return status;
}
