#include "flow/fine/matrix.h"

/* Adds a conductance from `row` to `other`, with a head that drives fluid that way. Only counts while the matrix has
 * no values. */
static void add_half(mrcm_matrix *matrix, int row, int other, double conductance, double head)
{
    const int start = matrix->row_start[row], place = start + matrix->row_length[row]++;
    if (!matrix->value)
        return;
    matrix->column[place] = other;
    matrix->value[place] = -conductance;
    matrix->value[start] += conductance;
    matrix->right_side[row] -= conductance * head;
}

static void connect(mrcm_matrix *matrix, int from, int to, double conductance, double head)
{
    add_half(matrix, from, to, conductance, head);
    add_half(matrix, to, from, conductance, -head);
}

static void connect_all(mrcm_matrix *matrix, const mrcm_darcy *darcy)
{
    const mrcm_grid *grid = &darcy->model->grid;
    for (int row = 0; row < matrix->size; row++)
        matrix->row_length[row] = 1;
    int cell = 0;
    MRCM_FOR_BOX (at, grid->cells) {
        for (int axis = 0; axis < 3; axis++)
            if (at[axis] + 1 < grid->cells[axis] && mrcm_model_is_open(darcy->model, axis, cell))
                connect(matrix, cell, cell + grid->stride[axis], darcy->transmissibility[axis][cell],
                        mrcm_darcy_head(darcy, axis, cell));
        cell++;
    }
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++)
        if (link->well >= 0)
            connect(matrix, grid->cell_count + link->well, link->cell,
                    mrcm_darcy_has_bore(darcy, link->well) ? link->conductance : 0.0, link->pressure);
}

mrcm_status mrcm_matrix_init(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error)
{
    const int size = darcy->model->grid.cell_count + darcy->model->wells->count;
    *matrix = (mrcm_matrix){.size = size};
    MRCM_NEW(arena, matrix->row_start, size + 1, error);
    MRCM_NEW(arena, matrix->row_length, size, error);
    MRCM_NEW(arena, matrix->right_side, size, error);
    connect_all(matrix, darcy);
    for (int row = 0; row < size; row++)
        matrix->row_start[row + 1] = matrix->row_start[row] + matrix->row_length[row];
    MRCM_NEW(arena, matrix->column, matrix->row_start[size], error);
    MRCM_NEW(arena, matrix->value, matrix->row_start[size], error);
    return MRCM_OK;
}

void mrcm_matrix_assemble(mrcm_matrix *matrix, const mrcm_darcy *darcy)
{
    const int cell_count = darcy->model->grid.cell_count;
    for (int row = 0; row < matrix->size; row++) {
        const int well = row - cell_count;
        matrix->column[matrix->row_start[row]] = row;
        matrix->value[matrix->row_start[row]] = 0.0;
        matrix->right_side[row] = mrcm_darcy_has_bore(darcy, well) ? darcy->drive.value[MRCM_SIDES + well] : 0.0;
    }
    connect_all(matrix, darcy);
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++) {
        if (mrcm_darcy_has_bore(darcy, link->well))
            continue;
        matrix->value[matrix->row_start[link->cell]] += link->conductance;
        matrix->right_side[link->cell] += link->rate + link->conductance * link->pressure;
    }
    /* Inactive cells, and wells with no unknown, get the equation p = 0. */
    for (int row = 0; row < matrix->size; row++)
        if (matrix->value[matrix->row_start[row]] == 0.0)
            matrix->value[matrix->row_start[row]] = 1.0;
}
